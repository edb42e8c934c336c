import type { Definition } from '../definition.ts';
import { type Attributes, bool, choice, double, doubleArray, int, variable } from '../fields.ts';
import { NO_EFFECT, when } from '../plots/common-fields.ts';
import { distinctEnds } from './regions.ts';

const MOST_GRID_SAMPLES = 2 ** 30;
export const MOST_LINE_SAMPLES = 1_000_000;

const inUse = (axis: string, a: Attributes): boolean => axis !== 'Z' || a.is3D === true;
const end = (axis: string, word: string): object => ({
  label: `${axis} ${word}`,
  group: 'Extents',
  shownWhen: (a: Attributes) => a.useExtents === false && inUse(axis, a),
});
const samples = (axis: string): object => ({
  label: `Along ${axis}`,
  group: 'Samples',
  min: 1,
  shownWhen: (a: Attributes) => inUse(axis, a),
});

const resampleFields = {
  useExtents: bool(true, { label: 'The whole mesh', group: 'Extents' }),
  startX: double(0, end('X', 'from')),
  endX: double(1, end('X', 'to')),
  samplesX: int(10, samples('X')),
  startY: double(0, end('Y', 'from')),
  endY: double(1, end('Y', 'to')),
  samplesY: int(10, samples('Y')),
  is3D: bool(true, { label: 'In 3D', group: 'Samples' }),
  startZ: double(0, end('Z', 'from')),
  endZ: double(1, end('Z', 'to')),
  samplesZ: int(10, samples('Z')),
  tieResolver: choice(['random', 'largest', 'smallest'], 'random', {
    label: 'Where domains overlap',
    help: 'random takes the first domain.',
    group: 'Values',
  }),
  tieResolverVariable: variable('default', 'scalar', {
    label: 'Judged by',
    group: 'Values',
    shownWhen: when('tieResolver', 'largest', 'smallest'),
  }),
  defaultValue: double(0, { label: 'Outside the mesh', group: 'Values' }),
  distributedResample: bool(true, NO_EFFECT),
  cellCenteredOutput: bool(false, { label: 'Zonal', group: 'Values' }),
};

export const Resample: Definition<typeof resampleFields> = {
  name: 'Resample',
  summary: 'Samples the mesh on a regular grid.',
  fields: resampleFields,
  problem(a) {
    const axes = ['X', 'Y', 'Z'].filter((axis) => inUse(axis, a));
    const total = axes.reduce((product, axis) => product * Number(a[`samples${axis}`]), 1);
    if (total > MOST_GRID_SAMPLES) return `${total} samples are too many; the limit is ${MOST_GRID_SAMPLES}.`;
    const backwards = axes.find((axis) => !a.useExtents && Number(a[`start${axis}`]) > Number(a[`end${axis}`]));
    return backwards && `start${backwards} must not be above end${backwards}.`;
  },
  interactiveDefaults: { samplesX: 64, samplesY: 64, samplesZ: 64 },
};

const lineoutFields = {
  point1: doubleArray([0, 0, 0], { label: 'From' }),
  point2: doubleArray([1, 1, 0], { label: 'To' }),
  interactive: bool(false, NO_EFFECT),
  ignoreGlobal: bool(false, NO_EFFECT),
  samplingOn: bool(false, {
    label: 'Even samples',
    help: 'Otherwise the points follow the zones that the line crosses.',
  }),
  numberOfSamplePoints: int(50, {
    label: 'Samples',
    min: 2,
    max: MOST_LINE_SAMPLES,
    shownWhen: when('samplingOn', true),
  }),
  reflineLabels: bool(false, NO_EFFECT),
};

export const Lineout: Definition<typeof lineoutFields> = {
  name: 'Lineout',
  summary: 'Makes a curve of a scalar against the distance along a line.',
  fields: lineoutFields,
  problem: distinctEnds,
};
