import type { PlotDefinition } from '../definition.ts';
import { bool, choice, color, colorTable, double, int } from '../fields.ts';
import * as common from './common-fields.ts';

const { COLOUR, DATA, NO_EFFECT, when } = common;
const group = 'Placement';
const ARROWS = { group: 'Arrows', effect: 'view' } as const;
const byMagnitude = { ...COLOUR, shownWhen: when('colorByMagnitude', true) };

const fields = {
  glyphLocation: choice(['AdaptsToMeshResolution', 'UniformInSpace'], 'AdaptsToMeshResolution', {
    label: 'Placement',
    group,
  }),
  useStride: bool(false, { label: 'By stride', group, shownWhen: when('glyphLocation', 'AdaptsToMeshResolution') }),
  nVectors: int(400, {
    label: 'Number',
    group,
    min: 1,
    shownWhen: (a) => !a.useStride || a.glyphLocation === 'UniformInSpace',
  }),
  stride: int(1, {
    label: 'Stride',
    group,
    min: 1,
    shownWhen: (a) => a.useStride === true && a.glyphLocation !== 'UniformInSpace',
  }),
  origOnly: bool(true, {
    label: 'One arrow per cut zone',
    group,
    shownWhen: when('glyphLocation', 'AdaptsToMeshResolution'),
  }),
  limitsMode: choice(['OriginalData', 'CurrentPlot'], 'OriginalData', { label: 'Limits from', ...DATA }),
  minFlag: common.minFlag,
  min: common.min,
  maxFlag: common.maxFlag,
  max: common.max,
  colorByMagnitude: bool(true, { label: 'Colour by magnitude', ...COLOUR }),
  colorTableName: colorTable('Default', { label: 'Colour table', ...byMagnitude }),
  invertColorTable: bool(false, { label: 'Invert', ...byMagnitude }),
  vectorColor: color([0, 0, 0, 255], { label: 'Colour', ...COLOUR, shownWhen: when('colorByMagnitude', false) }),
  useLegend: common.legendFlag,
  scale: double(0.25, { label: 'Scale', ...ARROWS }),
  scaleByMagnitude: bool(true, { label: 'Scale by magnitude', ...ARROWS }),
  autoScale: bool(true, { label: 'Scale to the mesh', ...ARROWS }),
  glyphType: choice(['Arrow', 'Ellipsoid'], 'Arrow', { label: 'Shape', ...ARROWS }),
  headOn: bool(true, { label: 'Head', ...ARROWS }),
  headSize: double(0.25, { label: 'Head size', ...ARROWS, min: 0, shownWhen: when('headOn', true) }),
  lineStem: choice(['Cylinder', 'Line'], 'Line', { label: 'Stem', ...ARROWS }),
  lineWidth: { ...common.lineWidth, ...ARROWS, shownWhen: when('lineStem', 'Line') },
  stemWidth: double(0.08, { label: 'Stem width', ...ARROWS, min: 0, shownWhen: when('lineStem', 'Cylinder') }),
  vectorOrigin: choice(['Head', 'Middle', 'Tail'], 'Tail', { label: 'Anchored at', ...ARROWS }),
  geometryQuality: choice(['Fast', 'High'], 'Fast', { label: 'Quality', ...ARROWS }),
  animationStep: int(0, NO_EFFECT),
};

export const Vector: PlotDefinition<typeof fields> = {
  name: 'Vector',
  summary: 'Draws a vector field as arrows.',
  accepts: ['vector'],
  fields,
  interactiveDefaults: { colorTableName: 'plasma', lineStem: 'Cylinder', headSize: 0.35, nVectors: 1000 },
  problem: common.limitsProblem,
};
