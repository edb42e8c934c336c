import type { Bounds, Range, Vec3 } from './values.ts';
import { length } from './vectors.ts';

/** Joins ranges, or bounds, which are three ranges in a row. */
export function union<Extent extends Range | Bounds>(extents: (Extent | null | undefined)[]): Extent | null {
  let joined: Extent | null = null;
  for (const extent of extents) {
    if (!extent) continue;
    const before: Extent = joined ?? extent;
    joined = extent.map((value, i) => (i % 2 ? Math.max : Math.min)(value, before[i])) as Extent;
  }
  return joined;
}

export const centreOf = (b: Bounds): Vec3 => [(b[0] + b[1]) / 2, (b[2] + b[3]) / 2, (b[4] + b[5]) / 2];
export const sidesOf = (b: Bounds): Vec3 => [b[1] - b[0], b[3] - b[2], b[5] - b[4]];
export const diagonalOf = (b: Bounds): number => length(sidesOf(b));
