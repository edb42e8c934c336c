import type { Vec3 } from '../../../shared/values.ts';
import { type Block, GHOST_REFINED } from '../../mesh/types.ts';
import { windowOf } from '../dataset/grids.ts';
import type { Slab } from '../dataset/piece.ts';
import { type Box, forEachRow, perAxis, sizeOf } from './boxes.ts';
import { product } from './selection.ts';

/** The zones that a slab of a grid holds, where the grid's first zone is `start`. */
export function zoneFrame(dimensions: Vec3, slab?: Slab, start: Vec3 = [0, 0, 0]): Box {
  const { first, counts } = windowOf(dimensions, slab);
  const low = perAxis((axis) => start[axis] + first[axis]);
  return { low, high: perAxis((axis) => low[axis] + Math.max(1, counts[axis] - 1) - 1) };
}

export function markRefined(block: Block, frame: Box, covered: Box[]): void {
  if (covered.length === 0) return;
  const flags = block.ghostZones ?? new Uint8Array(product(sizeOf(frame)));
  for (const box of covered) {
    forEachRow(frame, box, (start, end) => {
      for (let zone = start; zone < end; zone++) flags[zone] |= GHOST_REFINED;
    });
  }
  block.ghostZones = flags;
}
