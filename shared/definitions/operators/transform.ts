import type { Definition } from '../definition.ts';
import { type Attributes, bool, choice, double, doubleArray } from '../fields.ts';
import { NO_EFFECT, when } from '../plots/common-fields.ts';
import { isZero } from './regions.ts';

const SYSTEMS = ['Cartesian', 'Cylindrical', 'Spherical'] as const;
const similarity = when('transformType', 'Similarity');
const COORDINATE = { group: 'Coordinates', shownWhen: when('transformType', 'Coordinate') };
const LINEAR = { group: 'Matrix', shownWhen: when('transformType', 'Linear') };

const step = (group: string): object => ({ label: group, group, shownWhen: similarity });
const partOf = (group: string, label: string): object => ({
  label,
  group,
  shownWhen: (a: Attributes) => similarity(a) && a[`do${group}`] === true,
});
const entry = (row: number, column: number): object => ({ label: `Row ${row}, column ${column}`, ...LINEAR });

const fields = {
  doRotate: bool(false, step('Rotate')),
  rotateOrigin: doubleArray([0, 0, 0], partOf('Rotate', 'About')),
  rotateAxis: doubleArray([0, 0, 1], partOf('Rotate', 'Axis')),
  rotateAmount: double(0, partOf('Rotate', 'Angle')),
  rotateType: choice(['Deg', 'Rad'], 'Deg', partOf('Rotate', 'Angle in')),
  doScale: bool(false, step('Scale')),
  scaleOrigin: doubleArray([0, 0, 0], partOf('Scale', 'About')),
  scaleX: double(1, partOf('Scale', 'X')),
  scaleY: double(1, partOf('Scale', 'Y')),
  scaleZ: double(1, partOf('Scale', 'Z')),
  doTranslate: bool(false, step('Translate')),
  translateX: double(0, partOf('Translate', 'X')),
  translateY: double(0, partOf('Translate', 'Y')),
  translateZ: double(0, partOf('Translate', 'Z')),
  transformType: choice(['Similarity', 'Coordinate', 'Linear'], 'Similarity', { label: 'Kind' }),
  inputCoordSys: choice(SYSTEMS, 'Cartesian', { label: 'From', ...COORDINATE }),
  outputCoordSys: choice(SYSTEMS, 'Spherical', { label: 'To', ...COORDINATE }),
  continuousPhi: bool(false, NO_EFFECT),
  m00: double(1, entry(0, 0)),
  m01: double(0, entry(0, 1)),
  m02: double(0, entry(0, 2)),
  m03: double(0, entry(0, 3)),
  m10: double(0, entry(1, 0)),
  m11: double(1, entry(1, 1)),
  m12: double(0, entry(1, 2)),
  m13: double(0, entry(1, 3)),
  m20: double(0, entry(2, 0)),
  m21: double(0, entry(2, 1)),
  m22: double(1, entry(2, 2)),
  m23: double(0, entry(2, 3)),
  m30: double(0, entry(3, 0)),
  m31: double(0, entry(3, 1)),
  m32: double(0, entry(3, 2)),
  m33: double(1, entry(3, 3)),
  invertLinearTransform: bool(false, { label: 'Invert', ...LINEAR }),
  vectorTransformMethod: choice(['None', 'AsPoint', 'AsDisplacement', 'AsDirection'], 'AsDirection', {
    label: 'Vectors',
    ...COORDINATE,
  }),
  transformVectors: bool(true, { label: 'Vectors too', shownWhen: when('transformType', 'Similarity', 'Linear') }),
};

export const Transform: Definition<typeof fields> = {
  name: 'Transform',
  summary: 'Rotates, scales and moves the mesh, applies a matrix, or changes its coordinate system.',
  fields,
  problem: (a) =>
    similarity(a) && a.doRotate && isZero(a.rotateAxis) ? 'The axis of rotation must not be zero.' : undefined,
};
