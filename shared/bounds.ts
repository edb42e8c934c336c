import type { Bounds, Range, Vec3 } from './values.ts';
import { length } from './vectors.ts';

/** Joins ranges, or bounds, which are three ranges in a row. */
export function union<Extent extends number[]>(a: Extent | null, b: Extent | null): Extent | null {
  if (!a || !b) return a ?? b;
  return a.map((end, at) => (at % 2 === 0 ? Math.min(end, b[at]) : Math.max(end, b[at]))) as Extent;
}

export const unionOf = <Extent extends Range | Bounds>(extents: (Extent | null | undefined)[]): Extent | null =>
  extents.reduce<Extent | null>((joined, extent) => union(joined, extent ?? null), null);

export const centreOf = (b: Bounds): Vec3 => [(b[0] + b[1]) / 2, (b[2] + b[3]) / 2, (b[4] + b[5]) / 2];
export const sidesOf = (b: Bounds): Vec3 => [b[1] - b[0], b[3] - b[2], b[5] - b[4]];
export const diagonalOf = (b: Bounds): number => length(sidesOf(b));
