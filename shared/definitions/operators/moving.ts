import type { Definition } from '../definition.ts';
import { type Attributes, bool, choice, double, doubleArray, int, intArray, variable } from '../fields.ts';
import { limitsProblem, NO_EFFECT, when } from '../plots/common-fields.ts';
import { isZero } from './regions.ts';

const byAxes = when('reflectType', 'Axis');
const MIRRORS = { group: 'Mirrors', shownWhen: byAxes };
const PLANE = { group: 'Mirrors', shownWhen: when('reflectType', 'Plane') };
const mirrorAt = (axis: string): object => ({
  label: `${axis} mirror at`,
  group: 'Mirrors',
  shownWhen: (a: Attributes) => byAxes(a) && a[`use${axis}Boundary`] === false,
});

const reflectFields = {
  octant: choice(['PXPYPZ', 'NXPYPZ', 'PXNYPZ', 'NXNYPZ', 'PXPYNZ', 'NXPYNZ', 'PXNYNZ', 'NXNYNZ'], 'PXPYPZ', {
    label: 'Data lie in',
    help: 'On the positive (P) or negative (N) side of each mirror.',
    ...MIRRORS,
  }),
  useXBoundary: bool(true, { label: 'X mirror at the edge', ...MIRRORS }),
  specifiedX: double(0, mirrorAt('X')),
  useYBoundary: bool(true, { label: 'Y mirror at the edge', ...MIRRORS }),
  specifiedY: double(0, mirrorAt('Y')),
  useZBoundary: bool(true, { label: 'Z mirror at the edge', ...MIRRORS }),
  specifiedZ: double(0, mirrorAt('Z')),
  reflections: intArray([1, 0, 1, 0, 0, 0, 0, 0], {
    label: 'Copies',
    help: '1 or 0 for each of: the original, and its mirror images in x, y, xy, z, xz, yz and xyz.',
    ...MIRRORS,
  }),
  planePoint: doubleArray([0, 0, 0], { label: 'Point', ...PLANE }),
  planeNormal: doubleArray([0, 0, 0], { label: 'Normal', ...PLANE }),
  reflectType: choice(['Plane', 'Axis'], 'Axis', { label: 'Mirror in', group: 'Mirrors' }),
};

export const Reflection: Definition<typeof reflectFields> = {
  name: 'Reflect',
  summary: 'Adds mirror images, to show the whole of a symmetric run.',
  fields: reflectFields,
  problem: (a) => (!byAxes(a) && isZero(a.planeNormal) ? 'The normal must not be zero.' : undefined),
  interactiveDefaults: { planeNormal: [0, 0, 1] },
};

const displaceFields = {
  factor: double(1, { label: 'Factor' }),
  variable: variable('default', 'vector', { label: 'Vector' }),
};

export const Displace: Definition<typeof displaceFields> = {
  name: 'Displace',
  summary: 'Moves each node by a multiple of a vector.',
  fields: displaceFields,
};

const elevateFields = {
  useXYLimits: choice(['Never', 'Auto', 'Always'], 'Auto', { label: 'Scale to the mesh' }),
  limitsMode: choice(['OriginalData', 'CurrentPlot'], 'OriginalData', { label: 'Limits from' }),
  scaling: choice(['Linear', 'Log', 'Skew'], 'Linear', { label: 'Scale' }),
  skewFactor: double(1, { label: 'Skew factor', shownWhen: when('scaling', 'Skew') }),
  minFlag: bool(false, { label: 'Fix minimum' }),
  min: double(0, { label: 'Minimum', shownWhen: when('minFlag', true) }),
  maxFlag: bool(false, { label: 'Fix maximum' }),
  max: double(1, { label: 'Maximum', shownWhen: when('maxFlag', true) }),
  zeroFlag: bool(false, { label: 'Leave flat, in 3D' }),
  variable: variable('default', 'scalar', { label: 'Height from' }),
};

export const Elevate: Definition<typeof elevateFields> = {
  name: 'Elevate',
  summary: 'Lifts a 2D mesh into 3D, to the height of a scalar.',
  fields: elevateFields,
  problem: limitsProblem,
  interactiveDefaults: { useXYLimits: 'Always' },
};

const MOST_REPLICAS = 4096;

const replicateFields = {
  useUnitCellVectors: bool(false, NO_EFFECT),
  xVector: doubleArray([1, 0, 0], { label: 'First shift' }),
  yVector: doubleArray([0, 1, 0], { label: 'Second shift' }),
  zVector: doubleArray([0, 0, 1], { label: 'Third shift' }),
  xReplications: int(1, { label: 'Copies along the first', min: 1 }),
  yReplications: int(1, { label: 'Along the second', min: 1 }),
  zReplications: int(1, { label: 'Along the third', min: 1 }),
  mergeResults: bool(true, NO_EFFECT),
  replicateUnitCellAtoms: bool(false, NO_EFFECT),
  shiftPeriodicAtomOrigin: bool(false, NO_EFFECT),
  newPeriodicOrigin: doubleArray([0, 0, 0], NO_EFFECT),
};

export const Replicate: Definition<typeof replicateFields> = {
  name: 'Replicate',
  summary: 'Sets shifted copies side by side, to show a periodic run.',
  fields: replicateFields,
  problem: (a) =>
    Number(a.xReplications) * Number(a.yReplications) * Number(a.zReplications) > MOST_REPLICAS
      ? `There can be at most ${MOST_REPLICAS} copies.`
      : undefined,
};
