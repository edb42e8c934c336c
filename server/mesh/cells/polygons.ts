import earcut, { deviation } from 'earcut';
import type { Vec3 } from '../../../shared/values.ts';
import { dot, subtract, tripleAt } from '../../../shared/vectors.ts';

type Numbers = ArrayLike<number>;

/** The polygon's normal, as long as twice its area. `ring` holds indices of `points`. */
export function polygonNormal(points: Numbers, ring: Numbers, size: number = ring.length): Vec3 {
  const first = ring[0] * 3;
  const normal: Vec3 = [0, 0, 0];
  for (let at = 1; at < size - 1; at++) {
    const b = ring[at] * 3;
    const c = ring[at + 1] * 3;
    for (let axis = 0, u = 1, v = 2; axis < 3; u = v, v = axis++) {
      normal[axis] +=
        (points[b + u] - points[first + u]) * (points[c + v] - points[first + v]) -
        (points[b + v] - points[first + v]) * (points[c + u] - points[first + u]);
    }
  }
  return normal;
}

export function isFlat(points: Numbers, ring: number[]): boolean {
  const normal = polygonNormal(points, ring);
  const slack = 1e-9 * Math.hypot(...normal) ** 1.5;
  return ring.every((at) => Math.abs(dot(subtract(tripleAt(points, at), tripleAt(points, ring[0])), normal)) <= slack);
}

/** Orders points by x, then y, then z. */
export function isLower(points: Numbers, a: number, b: number): boolean {
  const difference = subtract(tripleAt(points, a), tripleAt(points, b));
  return (difference[0] || difference[1] || difference[2]) < 0;
}

/** The same ring from its lowest point, which does not depend on how the mesh is numbered. */
export function fromLowest(points: Numbers, ring: number[]): number[] {
  const start = ring.reduce((lowest, corner, at) => (isLower(points, corner, ring[lowest]) ? at : lowest), 0);
  return [...ring.slice(start), ...ring.slice(0, start)];
}

const fans: number[][] = [];

export function fan(size: number): number[] {
  fans[size] ??= Array.from({ length: size - 2 }, (_, at) => [0, at + 1, at + 2]).flat();
  return fans[size];
}

/** Triangles that cover a polygon and wind as it does, as places in `ring`. A fan from its first node if that will do. */
export function triangulate(points: Numbers, ring: Numbers, size: number = ring.length): readonly number[] {
  if (size === 3) return fan(3);
  const normal = polygonNormal(points, ring, size);
  const [x, y, z] = [Math.abs(normal[0]), Math.abs(normal[1]), Math.abs(normal[2])];
  const axis = x > y && x > z ? 0 : y > z ? 1 : 2;
  const u = (axis + 1) % 3;
  const v = (axis + 2) % 3;
  const turn = (a: number, b: number, c: number): number =>
    normal[axis] *
    ((points[ring[b] * 3 + u] - points[ring[a] * 3 + u]) * (points[ring[c] * 3 + v] - points[ring[a] * 3 + v]) -
      (points[ring[b] * 3 + v] - points[ring[a] * 3 + v]) * (points[ring[c] * 3 + u] - points[ring[a] * 3 + u]));
  let folds = false;
  for (let at = 1; at < size - 1 && !folds; at++) folds = turn(0, at, at + 1) < -1e-12 * normal[axis] ** 2;
  if (!folds) return fan(size);
  const flat = Array.from({ length: size * 2 }, (_, at) => points[ring[at >> 1] * 3 + (at % 2 === 0 ? u : v)]);
  const triangles = earcut(flat);
  let winding = 0;
  for (let at = 0; at < triangles.length; at += 3) winding += turn(triangles[at], triangles[at + 1], triangles[at + 2]);
  // A twisted ring crosses itself when seen flat. A fan at least leaves no hole in it.
  if (!(deviation(flat, null, 2, triangles) < 1e-9)) return fan(size);
  return winding < 0 ? triangles.reverse() : triangles;
}
