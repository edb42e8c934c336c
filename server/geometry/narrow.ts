import type { Scaling, SurfacePiece } from '../../shared/protocol/geometry.ts';
import type { Bounds, NumericArray, Vec3 } from '../../shared/values.ts';
import { boundsOfPoints, longestSide, rangeOfValues } from '../mesh/measures/extents.ts';
import { type Geometry, mapRoles } from './types.ts';

/** Values in single precision, shifted and scaled where that would otherwise lose them. */
export function narrowValues(values: NumericArray): Scaling & { values: Float32Array } {
  if (values instanceof Float32Array) return { values };
  const [min, max] = rangeOfValues(values) ?? [0, 0];
  const offset = max - min < Math.max(-min, max) * 2 ** -8 ? min : 0;
  const size = Math.max(offset - min, max - offset);
  const scale = size > 1e30 || (size < 1e-15 && size > 0) ? 2 ** Math.floor(Math.log2(size)) : 1;
  if (offset === 0 && scale === 1) return { values: new Float32Array(values) };
  const narrow = new Float32Array(values.length);
  for (let at = 0; at < values.length; at++) narrow[at] = (values[at] - offset) / scale;
  return { values: narrow, ...(offset !== 0 && { offset }), ...(scale !== 1 && { scale }) };
}

/** A round origin near the points, or zero if that is as near: pieces that share a point then agree on it. */
function originFor(bounds: Bounds): Vec3 {
  const unit = 2 ** Math.ceil(Math.log2(longestSide(bounds)));
  const middles = [0, 1, 2].map((axis) => (bounds[axis * 2] + bounds[axis * 2 + 1]) / 2);
  return middles.map((middle) => (unit > 0 ? Math.trunc(middle / unit) * unit + 0 : middle)) as Vec3;
}

export function narrowPoints(points: NumericArray): { origin: Vec3; positions: Float32Array } {
  const bounds = boundsOfPoints(points);
  const origin: Vec3 = bounds ? originFor(bounds) : [0, 0, 0];
  return { origin, positions: origin.some(Boolean) ? shifted(points, ...origin) : new Float32Array(points) };
}

function shifted(points: NumericArray, x: number, y: number, z: number): Float32Array {
  const positions = new Float32Array(points.length);
  for (let at = 0; at < points.length; at += 3) {
    positions[at] = points[at] - x;
    positions[at + 1] = points[at + 1] - y;
    positions[at + 2] = points[at + 2] - z;
  }
  return positions;
}

export function surfacePiece({ primitive, points, indices, values, backdrop }: Geometry): SurfacePiece {
  const { scalars, ...extras } = mapRoles(values, (own) => ({ centering: own.centering, ...narrowValues(own.values) }));
  return {
    kind: 'surface',
    primitive,
    ...narrowPoints(points),
    indices,
    scalars,
    extras: Object.keys(extras).length > 0 ? extras : undefined,
    backdrop,
  };
}
