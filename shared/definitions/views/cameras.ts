import type { Definition } from '../definition.ts';
import { type AttributesOf, bool, choice, double, doubleArray } from '../fields.ts';
import { NO_EFFECT } from '../plots/common-fields.ts';

const CAMERA = { group: 'Camera', effect: 'view' } as const;
const SCALES = ['LINEAR', 'LOG'] as const;

const view3DFields = {
  viewNormal: doubleArray([0, 0, 1], { label: 'Towards the camera', ...CAMERA }),
  focus: doubleArray([0, 0, 0], { label: 'Focus', ...CAMERA }),
  viewUp: doubleArray([0, 1, 0], { label: 'Up', ...CAMERA }),
  viewAngle: double(30, { label: 'View angle', ...CAMERA, min: 0.001, max: 179 }),
  parallelScale: double(1, { label: 'Half height', ...CAMERA, min: 0 }),
  nearPlane: double(0.001, { label: 'Near plane', ...CAMERA }),
  farPlane: double(100, { label: 'Far plane', ...CAMERA }),
  imagePan: doubleArray([0, 0], { label: 'Pan', ...CAMERA }),
  imageZoom: double(1, { label: 'Zoom', ...CAMERA, min: 0 }),
  perspective: bool(true, { label: 'Perspective', ...CAMERA }),
  eyeAngle: double(2, NO_EFFECT),
  centerOfRotationSet: bool(false, { effect: 'view' }),
  centerOfRotation: doubleArray([0, 0, 0], { effect: 'view' }),
  axis3DScaleFlag: bool(false, { label: 'Stretch the axes', ...CAMERA }),
  axis3DScales: doubleArray([1, 1, 1], { label: 'Stretch', ...CAMERA, shownWhen: (a) => a.axis3DScaleFlag === true }),
  shear: doubleArray([0, 0, 1], NO_EFFECT),
  windowValid: bool(false, { effect: 'view' }),
};

const viewportCoords = doubleArray([0.2, 0.95, 0.15, 0.95], {
  label: 'Viewport',
  help: 'Left, right, bottom and top, as fractions of the view.',
  ...CAMERA,
});

const view2DFields = {
  windowCoords: doubleArray([0, 0, 1, 1], { label: 'Window', help: 'xmin, xmax, ymin, ymax', ...CAMERA }),
  viewportCoords,
  fullFrameActivationMode: choice(['On', 'Off', 'Auto'], 'Auto', { label: 'Stretch to fill', ...CAMERA }),
  fullFrameAutoThreshold: double(100, { effect: 'view' }),
  xScale: choice(SCALES, 'LINEAR', NO_EFFECT),
  yScale: choice(SCALES, 'LINEAR', NO_EFFECT),
  windowValid: bool(false, { effect: 'view' }),
};

const viewCurveFields = {
  domainCoords: doubleArray([0, 1], { label: 'x range', ...CAMERA }),
  rangeCoords: doubleArray([0, 1], { label: 'y range', ...CAMERA }),
  viewportCoords,
  domainScale: choice(SCALES, 'LINEAR', { label: 'x scale', ...CAMERA }),
  rangeScale: choice(SCALES, 'LINEAR', { label: 'y scale', ...CAMERA }),
};

export type View3DAttributes = AttributesOf<typeof view3DFields>;
export type View2DAttributes = AttributesOf<typeof view2DFields>;
export type ViewCurveAttributes = AttributesOf<typeof viewCurveFields>;

export const View3D: Definition<typeof view3DFields> = {
  name: 'View3D',
  summary: 'The camera of a 3D view.',
  fields: view3DFields,
};

export const View2D: Definition<typeof view2DFields> = {
  name: 'View2D',
  summary: 'The part of the plane that a 2D view shows.',
  fields: view2DFields,
};

export const ViewCurve: Definition<typeof viewCurveFields> = {
  name: 'ViewCurve',
  summary: 'The ranges and scales of a chart.',
  fields: viewCurveFields,
};
