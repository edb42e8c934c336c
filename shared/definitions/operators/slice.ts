import type { Vec3 } from '../../values.ts';
import type { Definition } from '../definition.ts';
import { type Attributes, bool, choice, double, doubleArray, int, string } from '../fields.ts';

const origin = (type: string): { group: string; shownWhen: (a: Attributes) => boolean } => ({
  group: 'Origin',
  shownWhen: (a) => a.originType === type,
});
const axis = (type: string): { group: string; shownWhen: (a: Attributes) => boolean } => ({
  group: 'Plane',
  shownWhen: (a) => a.axisType === type,
});

const fields = {
  originType: choice(['Point', 'Intercept', 'Percent', 'Zone', 'Node'], 'Intercept', {
    label: 'Placed by',
    group: 'Origin',
  }),
  originPoint: doubleArray([0, 0, 0], { label: 'Point', ...origin('Point') }),
  originIntercept: double(0, { label: 'Intercept', ...origin('Intercept') }),
  originPercent: double(0, { label: 'Percent', min: 0, max: 100, ...origin('Percent') }),
  originZone: int(0, { label: 'Zone', ...origin('Zone') }),
  originNode: int(0, { label: 'Node', ...origin('Node') }),
  normal: doubleArray([0, -1, 0], { label: 'Normal', ...axis('Arbitrary') }),
  axisType: choice(['XAxis', 'YAxis', 'ZAxis', 'Arbitrary', 'ThetaPhi'], 'YAxis', {
    label: 'Normal along',
    group: 'Plane',
  }),
  upAxis: doubleArray([0, 0, 1], { label: 'Up', ...axis('Arbitrary') }),
  project2d: bool(true, { label: 'Project to 2D', group: 'Plane' }),
  interactive: bool(true, { effect: 'view' }),
  flip: bool(false, { label: 'Flip', group: 'Plane', shownWhen: (a) => String(a.axisType).endsWith('Axis') }),
  originZoneDomain: int(0, { label: 'Domain', ...origin('Zone') }),
  originNodeDomain: int(0, { label: 'Domain', ...origin('Node') }),
  meshName: string('default', { effect: 'none' }),
  theta: double(0, { label: 'Theta (degrees)', ...axis('ThetaPhi') }),
  phi: double(0, { label: 'Phi (degrees)', ...axis('ThetaPhi') }),
};

type Frame = { normal: Vec3; upAxis: Vec3 };
const AXIS_FRAMES: Record<string, [plain: Frame, flipped: Frame]> = {
  XAxis: [
    { normal: [-1, 0, 0], upAxis: [0, 1, 0] },
    { normal: [1, 0, 0], upAxis: [0, 0, 1] },
  ],
  YAxis: [
    { normal: [0, -1, 0], upAxis: [0, 0, 1] },
    { normal: [0, 1, 0], upAxis: [1, 0, 0] },
  ],
  ZAxis: [
    { normal: [0, 0, 1], upAxis: [0, 1, 0] },
    { normal: [0, 0, -1], upAxis: [1, 0, 0] },
  ],
};

export const Slice: Definition<typeof fields> = {
  name: 'Slice',
  summary: 'Cuts the mesh with a plane.',
  fields,
  onAssign: (name, a) =>
    name === 'axisType' || name === 'flip' ? AXIS_FRAMES[String(a.axisType)]?.[a.flip ? 1 : 0] : undefined,
  problem: (a) =>
    a.axisType !== 'ThetaPhi' && (a.normal as number[]).every((part) => part === 0)
      ? 'The normal must not be zero.'
      : undefined,
  interactiveDefaults: { originType: 'Percent', originPercent: 50, axisType: 'ZAxis' },
};
