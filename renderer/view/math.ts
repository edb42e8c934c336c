import type { mat4 } from 'gl-matrix';
import type { Bounds, Range, Vec3 } from '../../shared/values.ts';
import { cross, length, unitOrZero } from '../../shared/vectors.ts';

export type Vec2 = [number, number];
type Triple = ArrayLike<number>;

export interface Size {
  width: number;
  height: number;
}

/** In layout pixels, from the top left. */
export interface Rect extends Size {
  x: number;
  y: number;
}

/** A right-handed frame whose third axis is `normal` and whose second leans towards `up`, if it can. */
export function frameAround(normal: Triple, up: Triple = [0, 0, 1]): [Vec3, Vec3, Vec3] {
  const z: Vec3 = length(normal) > 0 ? unitOrZero(normal) : [0, 0, 1];
  let x = cross(unitOrZero(up), z);
  if (length(x) < 1e-6) x = cross(Math.abs(z[1]) < 0.9 ? [0, 1, 0] : [0, 0, 1], z);
  x = unitOrZero(x);
  return [x, cross(z, x), z];
}

/** In double precision, unlike gl-matrix's own. */
export const matrix = (values: number[] = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1]): mat4 =>
  Float64Array.from(values) as unknown as mat4;

/** The transformed point after division by w, then w. */
export function transform(m: mat4, [x, y, z]: Vec3): [number, number, number, number] {
  const row = (i: number): number => m[i] * x + m[4 + i] * y + m[8 + i] * z + m[12 + i];
  const w = row(3);
  return [row(0) / w, row(1) / w, row(2) / w, w];
}

/** Of the finite values among every `stride`th one. */
export function finiteRange(values: ArrayLike<number>, first = 0, stride = 1): Range | null {
  let min = Infinity;
  let max = -Infinity;
  for (let i = first; i < values.length; i += stride) {
    const value = values[i];
    if (value < min && value !== -Infinity) min = value;
    if (value > max && value !== Infinity) max = value;
  }
  return min <= max ? [min, max] : null;
}

/** Bit 0 of a corner's index picks the high x, bit 1 the high y, bit 2 the high z. */
export const cornersOf = (b: Bounds): Vec3[] =>
  Array.from({ length: 8 }, (_, i) => [b[i & 1], b[2 + ((i >> 1) & 1)], b[4 + (i >> 2)]]);

export const BOX_EDGES: { axis: number; from: number; to: number }[] = [0, 1, 2].flatMap((axis) =>
  [0, 1, 2, 3, 4, 5, 6, 7].filter((i) => !(i & (1 << axis))).map((from) => ({ axis, from, to: from | (1 << axis) })),
);

export const distance = (a: Vec2, b: Vec2): number => Math.hypot(a[0] - b[0], a[1] - b[1]);
