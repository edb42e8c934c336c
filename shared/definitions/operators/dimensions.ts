import type { Definition } from '../definition.ts';
import { bool, choice, double, doubleArray, int, variable } from '../fields.ts';
import { NO_EFFECT, when } from '../plots/common-fields.ts';
import { isZero } from './regions.ts';

const MOST_STEPS = 3600;

const projectFields = {
  projectionType: choice(
    ['ZYCartesian', 'XZCartesian', 'XYCartesian', 'XRCylindrical', 'YRCylindrical', 'ZRCylindrical'],
    'XYCartesian',
    { label: 'Onto' },
  ),
  vectorTransformMethod: choice(['None', 'AsPoint', 'AsDisplacement', 'AsDirection'], 'AsDirection', {
    label: 'Vectors',
    unsupported: ['AsPoint', 'AsDisplacement'],
  }),
};

export const Project: Definition<typeof projectFields> = {
  name: 'Project',
  summary: 'Flattens a mesh in 3D onto a plane, or onto an axis and the distance from it.',
  fields: projectFields,
};

const revolveFields = {
  meshType: choice(['Auto', 'XY', 'RZ', 'ZR'], 'Auto', {
    label: 'Axes of the mesh',
    help: 'ZR turns about the y axis, and the others about the x axis.',
    shownWhen: when('autoAxis', true),
  }),
  autoAxis: bool(true, { label: 'Axis from the mesh' }),
  axis: doubleArray([1, 0, 0], { label: 'Axis', shownWhen: when('autoAxis', false) }),
  startAngle: double(0, { label: 'From (degrees)' }),
  stopAngle: double(360, { label: 'To (degrees)' }),
  steps: int(30, { label: 'Steps', min: 2, max: MOST_STEPS }),
};

export const Revolve: Definition<typeof revolveFields> = {
  name: 'Revolve',
  summary: 'Turns a flat mesh about an axis into a solid, to show an axisymmetric run in 3D.',
  fields: revolveFields,
  problem: (a) => (!a.autoAxis && isZero(a.axis) ? 'The axis must not be zero.' : undefined),
};

const extrudeFields = {
  axis: doubleArray([0, 0, 1], { label: 'Direction' }),
  byVariable: bool(false, NO_EFFECT),
  variable: variable('default', 'scalar', NO_EFFECT),
  length: double(1, { label: 'Length' }),
  steps: int(1, { label: 'Layers', min: 1, max: MOST_STEPS }),
  preserveOriginalCellNumbers: bool(true, NO_EFFECT),
};

export const Extrude: Definition<typeof extrudeFields> = {
  name: 'Extrude',
  summary: 'Draws a flat mesh out into a solid.',
  fields: extrudeFields,
  problem: (a) => (isZero(a.axis) ? 'The direction must not be zero.' : undefined),
};
