import { incircle, insphere, orient2d, orient3d } from 'robust-predicates';

/** Exact signs, for points given by number. */
export interface Predicates {
  /** Corners per simplex: 3 or 4. */
  corners: number;
  /** Above 0 for a simplex in VTK's order, and 0 for a flat one. */
  orientation(simplex: ArrayLike<number>): number;
  /** Whether the point is strictly inside the circle or sphere through a simplex of positive orientation. */
  encloses(simplex: ArrayLike<number>, point: number): boolean;
}

/** On two of the three axes. */
export function planePredicates(p: Float64Array, u: number, v: number): Predicates {
  const x = (point: number): number => p[point * 3 + u];
  const y = (point: number): number => p[point * 3 + v];
  return {
    corners: 3,
    orientation: (s) => -orient2d(x(s[0]), y(s[0]), x(s[1]), y(s[1]), x(s[2]), y(s[2])),
    encloses: (s, point) => incircle(x(s[0]), y(s[0]), x(s[1]), y(s[1]), x(s[2]), y(s[2]), x(point), y(point)) > 0,
  };
}

export function spacePredicates(p: Float64Array): Predicates {
  const at = (point: number): [number, number, number] => [p[point * 3], p[point * 3 + 1], p[point * 3 + 2]];
  return {
    corners: 4,
    orientation: (s) => -orient3d(...at(s[0]), ...at(s[1]), ...at(s[2]), ...at(s[3])),
    encloses: (s, point) => insphere(...at(s[0]), ...at(s[1]), ...at(s[2]), ...at(s[3]), ...at(point)) > 0,
  };
}
