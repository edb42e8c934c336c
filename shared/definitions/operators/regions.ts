import type { Definition } from '../definition.ts';
import { type Attributes, type AttributesOf, bool, choice, double, doubleArray, variable } from '../fields.ts';
import { NO_EFFECT, when } from '../plots/common-fields.ts';

export const UNBOUNDED = 1e37;
export const isZero = (vector: unknown): boolean => (vector as number[]).every((part) => part === 0);

const threeSliceFields = {
  x: double(0, { label: 'X', group: 'Crossing point' }),
  y: double(0, { label: 'Y', group: 'Crossing point' }),
  z: double(0, { label: 'Z', group: 'Crossing point' }),
  interactive: bool(true, { effect: 'view' }),
};

export const ThreeSlice: Definition<typeof threeSliceFields> = {
  name: 'ThreeSlice',
  summary: 'Cuts the mesh with the three axis planes through a point.',
  fields: threeSliceFields,
};

const isovolumeFields = {
  lbound: double(-UNBOUNDED, { label: 'Lower bound' }),
  ubound: double(UNBOUNDED, { label: 'Upper bound' }),
  variable: variable('default', 'scalar', { label: 'Variable' }),
};

export const Isovolume: Definition<typeof isovolumeFields> = {
  name: 'Isovolume',
  summary: 'Keeps the region where a scalar lies between two bounds, cutting zones.',
  fields: isovolumeFields,
  problem: (a) => (Number(a.lbound) > Number(a.ubound) ? 'The lower bound must not be above the upper.' : undefined),
};

const byPlanes = when('funcType', 'Plane');
const SPHERE = { group: 'Sphere', shownWhen: when('funcType', 'Sphere') };
const planeSwitch = (number: number): object => ({ label: 'On', group: `Plane ${number}`, shownWhen: byPlanes });
const ofPlane = (number: number, label: string): object => ({
  label,
  group: `Plane ${number}`,
  shownWhen: (a: Attributes) => byPlanes(a) && a[`plane${number}Status`] === true,
});

const clipFields = {
  quality: choice(['Fast', 'Accurate'], 'Fast', NO_EFFECT),
  funcType: choice(['Plane', 'Sphere'], 'Plane', { label: 'Clip with' }),
  plane1Status: bool(true, planeSwitch(1)),
  plane2Status: bool(false, planeSwitch(2)),
  plane3Status: bool(false, planeSwitch(3)),
  plane1Origin: doubleArray([0, 0, 0], ofPlane(1, 'Origin')),
  plane2Origin: doubleArray([0, 0, 0], ofPlane(2, 'Origin')),
  plane3Origin: doubleArray([0, 0, 0], ofPlane(3, 'Origin')),
  plane1Normal: doubleArray([1, 0, 0], ofPlane(1, 'Normal')),
  plane2Normal: doubleArray([0, 1, 0], ofPlane(2, 'Normal')),
  plane3Normal: doubleArray([0, 0, 1], ofPlane(3, 'Normal')),
  planeInverse: bool(false, { label: 'Keep the other part', shownWhen: byPlanes }),
  planeToolControlledClipPlane: choice(['None', 'Plane1', 'Plane2', 'Plane3'], 'Plane1', NO_EFFECT),
  center: doubleArray([0, 0, 0], { label: 'Centre', ...SPHERE }),
  radius: double(1, { label: 'Radius', min: 0, ...SPHERE }),
  sphereInverse: bool(false, { label: 'Keep the inside', ...SPHERE }),
  crinkleClip: bool(false, { label: 'Keep zones whole' }),
};

export type ClipAttributes = AttributesOf<typeof clipFields>;
export const CLIP_PLANES = ['plane1', 'plane2', 'plane3'] as const;

export const Clip: Definition<typeof clipFields> = {
  name: 'Clip',
  summary: 'Removes what lies in front of up to three planes, or inside a sphere.',
  fields: clipFields,
  problem: (a) =>
    byPlanes(a) && CLIP_PLANES.some((plane) => a[`${plane}Status`] && isZero(a[`${plane}Normal`]))
      ? 'The normal of a plane must not be zero.'
      : undefined,
};

const group = 'Extents';
const boxFields = {
  amount: choice(['Some', 'All'], 'Some', {
    label: 'Of a zone inside',
    help: 'How much of a zone must lie in the box.',
  }),
  minx: double(0, { label: 'X from', group }),
  maxx: double(1, { label: 'X to', group }),
  miny: double(0, { label: 'Y from', group }),
  maxy: double(1, { label: 'Y to', group }),
  minz: double(0, { label: 'Z from', group }),
  maxz: double(1, { label: 'Z to', group }),
  inverse: bool(false, { label: 'Keep the other zones' }),
};

export const Box: Definition<typeof boxFields> = {
  name: 'Box',
  summary: 'Keeps the zones in a box, whole.',
  fields: boxFields,
  problem(a) {
    const axis = ['x', 'y', 'z'].find((name) => Number(a[`min${name}`]) > Number(a[`max${name}`]));
    return axis && `min${axis} must not be above max${axis}.`;
  },
};

const cylinderFields = {
  point1: doubleArray([0, 0, 0], { label: 'From' }),
  point2: doubleArray([1, 0, 0], { label: 'To' }),
  radius: double(1, { label: 'Radius', min: 0 }),
  inverse: bool(false, { label: 'Keep the outside' }),
};

export const distinctEnds = (a: Attributes): string | undefined =>
  String(a.point1) === String(a.point2) ? 'The two points must differ.' : undefined;

export const Cylinder: Definition<typeof cylinderFields> = {
  name: 'Cylinder',
  summary: 'Keeps the inside of a cylinder, cutting zones.',
  fields: cylinderFields,
  problem: distinctEnds,
};
