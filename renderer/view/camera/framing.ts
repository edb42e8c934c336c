import { mat4 } from 'gl-matrix';
import { unionOf } from '../../../shared/bounds.ts';
import type {
  View2DAttributes,
  View3DAttributes,
  ViewCurveAttributes,
} from '../../../shared/definitions/views/cameras.ts';
import type { View } from '../../../shared/scene/document.ts';
import type { Bounds, Range, Vec3 } from '../../../shared/values.ts';
import { subtract, unitOrZero } from '../../../shared/vectors.ts';
import { matrix, type Rect, type Size, transform, type Vec2 } from '../math.ts';
import { legendsWidth, stripWidth } from '../paint/legend.ts';
import { roundTicks } from '../paint/numbers.ts';
import { drawnBounds, type Picture } from '../picture.ts';
import { objectBounds } from '../plots/objects-3d.ts';
import { fitOrbit, orbitMatrix, panOrbit, rotateOrbit, toClip, zoomOrbit } from './orbit.ts';
import { chartPlane, chartView, fitFlat, flatMatrix, flatPlane, movedRanges, type Plane } from './planar.ts';

export type Cameras = Pick<View, 'view3D' | 'view2D' | 'viewCurve'>;

/** A picture's camera at one size. */
export type Framing = { size: Size; area: Rect } & (
  | { dimension: 3; view: View3DAttributes; worldToClip: mat4; bounds: Bounds }
  | { dimension: 2; view: View2DAttributes; worldToClip: mat4; plane: Plane }
  | { dimension: 1; view: ViewCurveAttributes; plane: Plane }
);
export type SpatialFraming = Exclude<Framing, { dimension: 1 }>;

export const CAMERA_OF = { 1: 'viewCurve', 2: 'view2D', 3: 'view3D' } as const;

export interface Ray {
  origin: Vec3;
  direction: Vec3;
}

const UNIT_BOX: Bounds = [0, 1, 0, 1, 0, 1];

/** The room that legends, axes and labels leave. `heights` is the range of the upright axis. */
function areaOf({ dimension, layers, annotation }: Picture, { width, height }: Size, heights: Range): Rect {
  const labels = 6.8 * Math.max(4, ...roundTicks(heights, 8).map(({ label }) => label.length));
  const legends = annotation.legendInfoFlag ? layers.flatMap(({ legend }) => legend ?? []) : [];
  const strip = dimension < 3 ? stripWidth(legends, { width, height }) : 0;
  const axes = dimension === 3 ? annotation.axes3D.visible : annotation.axes2D.visible;
  const margins = { 1: [44 + labels, 28, 52], 2: [40 + labels, 28, 52], 3: [28 + labels, 56, 48] }[dimension];
  const [left, right, bottom] = axes ? margins : [12, 12, 12];
  const top = annotation.databaseInfoFlag && dimension < 3 ? 56 : 20;
  const x = Math.min(Math.max(left + legendsWidth(legends, { width, height }), strip), 0.55 * width);
  const y = Math.min(top, 0.2 * height);
  return {
    x,
    y,
    width: Math.max(width - x - right, 0.35 * width),
    height: Math.max(height - y - bottom, 0.5 * height),
  };
}

/** What a stored camera leaves out is fitted to the picture. */
export function frame(picture: Picture, cameras: Cameras, size: Size): Framing {
  const bounds = picture.bounds ?? UNIT_BOX;
  const curves = unionOf(
    picture.layers.flatMap(({ loaded }) =>
      loaded.drawing.parts.map((part) => (part.kind === 'curve' ? part.bounds : null)),
    ),
  );
  const upright =
    picture.dimension === 3 ? bounds.slice(4) : ((picture.dimension === 1 && curves) || bounds).slice(2, 4);
  const area = areaOf(picture, size, upright as Range);
  if (picture.dimension === 1) {
    const view = chartView(
      picture.layers.flatMap(({ series = [] }) => series),
      cameras.viewCurve ?? {},
    );
    return { dimension: 1, size, area, view, plane: chartPlane(view, size, area) };
  }
  if (picture.dimension === 2) {
    const view = { ...fitFlat(bounds), ...cameras.view2D };
    const plane = flatPlane(view, size, area);
    return { dimension: 2, size, area, view, plane, worldToClip: flatMatrix(plane, size) };
  }
  const view = { ...fitOrbit(bounds, size, area, cameras.view3D ?? {}), ...cameras.view3D };
  const worldToClip = orbitMatrix(view, size, unionOf([bounds, drawnBounds(picture), objectBounds(picture)]) as Bounds);
  return { dimension: 3, size, area, view, bounds, worldToClip };
}

/** Null behind the camera. */
export function toScreen({ worldToClip, size }: SpatialFraming, point: Vec3): Vec2 | null {
  const [x, y, , w] = transform(worldToClip, point);
  return w > 1e-6 ? [((x + 1) * size.width) / 2, ((1 - y) * size.height) / 2] : null;
}

export function rayThrough(framing: SpatialFraming, pixel: Vec2): Ray {
  if (framing.dimension === 2) {
    const { x, y } = framing.plane;
    return { origin: [x.toPixel.invert(pixel[0]), y.toPixel.invert(pixel[1]), 0], direction: [0, 0, -1] };
  }
  const clipToWorld = mat4.invert(matrix(), framing.worldToClip) ?? matrix();
  const [near, far] = [-1, 1].map(
    (depth) => transform(clipToWorld, [...toClip(pixel, framing.size), depth]).slice(0, 3) as Vec3,
  );
  return { origin: near, direction: unitOrZero(subtract(far, near)) };
}

export interface Move {
  /** Radians about the screen's right, up and outward axes; only 3D views turn. */
  turn?: Vec3;
  shift?: Vec2;
  zoom?: { factor: number; about: Vec2 };
}

export function moved(framing: Framing, { turn = [0, 0, 0], shift = [0, 0], zoom }: Move): Partial<Cameras> {
  const { factor = 1, about = [0, 0] } = zoom ?? {};
  if (framing.dimension === 3) {
    const { view, size } = framing;
    return { view3D: panOrbit(zoomOrbit(rotateOrbit(view, turn), factor, about, size), shift, size) };
  }
  const { plane } = framing;
  const ranges = movedRanges(plane, factor, about, shift);
  if (!ranges) return {};
  if (framing.dimension === 1)
    return { viewCurve: { ...framing.view, domainCoords: ranges[0], rangeCoords: ranges[1] } };
  return { view2D: { ...framing.view, windowCoords: ranges.flat() } };
}
