import { type mat4, quat, vec3 } from 'gl-matrix';
import { centreOf, diagonalOf } from '../../../shared/bounds.ts';
import { defaultsOf } from '../../../shared/definitions/fields.ts';
import { View3D, type View3DAttributes } from '../../../shared/definitions/views/cameras.ts';
import { clamp } from '../../../shared/numbers.ts';
import type { Bounds, Vec3 } from '../../../shared/values.ts';
import { add, dot, scaled, subtract } from '../../../shared/vectors.ts';
import { cornersOf, frameAround, matrix, type Rect, type Size, transform, type Vec2 } from '../math.ts';

type Row = number[];

/** From above and to one side, with z up. */
const FIRST_LOOK = { viewNormal: [0.42, -0.75, 0.51], viewUp: [0, 0, 1] };
const ZOOM_LIMITS = [1e-4, 1e7] as const;

export const eyeAxes = (view: View3DAttributes): [Vec3, Vec3, Vec3] => frameAround(view.viewNormal, view.viewUp);

const combine = (a: Row, timesA: number, b: Row, timesB: number): Row =>
  a.map((value, i) => value * timesA + b[i] * timesB);

/** VisIt's camera as one matrix. Lengths in eye space are in units of `parallelScale`, so any size of data fits. */
export function orbitMatrix(view: View3DAttributes, { width, height }: Size, bounds: Bounds): mat4 {
  const scale = view.parallelScale || 1;
  const stretch = view.axis3DScaleFlag ? view.axis3DScales : [1, 1, 1];
  const [x, y, z] = eyeAxes(view).map((axis) => {
    const row = axis.map((part, k) => (part * stretch[k]) / scale);
    return [...row, -dot(row, view.focus)];
  });
  const one = [0, 0, 0, 1];
  const toFocus = 1 / Math.tan((view.viewAngle * Math.PI) / 360);
  const distance = combine(one, toFocus, z, -1);

  const distances = cornersOf(bounds).map((corner) => dot(distance, corner) + distance[3]);
  const margin = (0.02 * diagonalOf(bounds)) / scale || 0.02;
  let near = Math.min(...distances) - margin;
  let far = Math.max(...distances) + margin;
  if (!hasResetPlanes(view)) {
    near = Math.max(near, toFocus + view.nearPlane / scale);
    far = Math.min(far, toFocus + view.farPlane / scale);
  }
  if (view.perspective) near = Math.max(near, Math.abs(far) / 5000);
  far = Math.max(far, near + margin * 1e-3);

  const w = view.perspective ? combine(distance, 1 / toFocus, one, 0) : one;
  const depth = view.perspective
    ? combine(w, (far + near) / (far - near), one, (-2 * far * near) / (far - near) / toFocus)
    : combine(distance, 2 / (far - near), one, -(far + near) / (far - near));
  const zoom = view.imageZoom;
  const rows = [
    combine(x, (zoom * height) / width, w, 2 * zoom * view.imagePan[0]),
    combine(y, zoom, w, 2 * zoom * view.imagePan[1]),
    depth,
    w,
  ];
  return matrix([0, 1, 2, 3].flatMap((column) => rows.map((row) => row[column])));
}

/** Planes where a reset leaves them are not meant to cut anything, so they follow the data. */
function hasResetPlanes({ nearPlane, farPlane, parallelScale }: View3DAttributes): boolean {
  return [-nearPlane, farPlane].every((offset) => Math.abs(offset / parallelScale - 2) < 1e-3);
}

/** VisIt's reset, then a pan and zoom that make the bounds fill `area`. */
export function fitOrbit(
  bounds: Bounds,
  size: Size,
  area: Rect,
  look: Partial<View3DAttributes> = {},
): View3DAttributes {
  const radius = diagonalOf(bounds) / 2 || 0.001;
  const view: View3DAttributes = {
    ...defaultsOf(View3D.fields),
    ...FIRST_LOOK,
    ...look,
    focus: centreOf(bounds),
    parallelScale: radius,
    nearPlane: -2 * radius,
    farPlane: 2 * radius,
    imagePan: [0, 0],
    imageZoom: 1,
    centerOfRotationSet: false,
    windowValid: true,
  };
  const worldToClip = orbitMatrix(view, size, bounds);
  const corners = cornersOf(bounds).map((corner) => transform(worldToClip, corner));
  const [xs, ys] = [0, 1].map((axis) => corners.map((corner) => corner[axis]));
  const span = (values: number[]): number => Math.max(...values) - Math.min(...values);
  const middle = (values: number[]): number => (Math.max(...values) + Math.min(...values)) / 2;
  const zoom = Math.min((2 * area.width) / size.width / span(xs), (2 * area.height) / size.height / span(ys), 3);
  const [x, y] = toClip([area.x + area.width / 2, area.y + area.height / 2], size);
  return { ...view, imageZoom: zoom, imagePan: [(x / zoom - middle(xs)) / 2, (y / zoom - middle(ys)) / 2] };
}

export const toClip = ([x, y]: Vec2, { width, height }: Size): Vec2 => [(2 * x) / width - 1, 1 - (2 * y) / height];

/** Turns the scene about the screen's right, up and outward axes, by these many radians. */
export function rotateOrbit(view: View3DAttributes, turn: Vec3): View3DAttributes {
  const axes = eyeAxes(view);
  const axis = axes.reduce<Vec3>((sum, one, i) => add(sum, one, turn[i]), [0, 0, 0]);
  const angle = Math.hypot(...axis);
  if (angle === 0) return view;
  const rotation = quat.setAxisAngle([0, 0, 0, 1], scaled(axis, 1 / angle), -angle);
  const turned = (vector: Vec3): Vec3 => vec3.transformQuat([0, 0, 0], vector, rotation) as Vec3;
  const centre = view.centerOfRotationSet ? view.centerOfRotation : view.focus;
  return {
    ...view,
    viewNormal: turned(axes[2]),
    viewUp: turned(axes[1]),
    focus: add(centre, turned(subtract(view.focus, centre))),
  };
}

export function panOrbit(view: View3DAttributes, [right, down]: Vec2, { width, height }: Size): View3DAttributes {
  const [x, y] = view.imagePan;
  return { ...view, imagePan: [x + right / width / view.imageZoom, y - down / height / view.imageZoom] };
}

/** What is under `about` stays there. */
export function zoomOrbit(view: View3DAttributes, factor: number, about: Vec2, size: Size): View3DAttributes {
  const imageZoom = clamp(view.imageZoom * factor, ...ZOOM_LIMITS);
  const shift = (1 / imageZoom - 1 / view.imageZoom) / 2;
  return { ...view, imageZoom, imagePan: toClip(about, size).map((place, i) => view.imagePan[i] + place * shift) };
}
