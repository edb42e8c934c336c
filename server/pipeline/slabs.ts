import type { Vec3 } from '../../shared/values.ts';
import { padded } from '../mesh/ghosts.ts';
import type { Block } from '../mesh/types.ts';

/** Where a domain is cut depends on its size alone, so that answers do not depend on the team. */
export const SLAB_NODES = 4 * 2 ** 20;
const MIN_LAYERS = 4;
/** A lone grid of a quarter of that size or more is cut so many ways, if each slab is still thick. */
const LONE_SLABS = 8;
const THICK_LAYERS = 16;

/** The zone layers that a slab owns, and the node planes that are read for it. */
export interface Slab {
  dimensions: Vec3;
  layers: [first: number, end: number];
  planes: [first: number, last: number];
}

/** Undefined stands for a domain that is read whole. */
export function slabsOf(
  dimensions: Vec3 | undefined,
  padding: number,
  slabNodes: number,
  lone = true,
): (Slab | undefined)[] {
  if (!dimensions) return [undefined];
  const [nx, ny, nz] = dimensions;
  const layers = nz - 1;
  const size = (nx * ny * nz) / slabNodes;
  const forThreads = lone && size >= 1 / 4 ? Math.min(LONE_SLABS, Math.floor(layers / THICK_LAYERS)) : 1;
  // Slabs of half the size die young, which spares the collector. A multiple of four is dealt out evenly.
  const halved = size > 2 ? 4 * Math.round(Math.min(2 * size, layers / THICK_LAYERS) / 4) : 1;
  const count = Math.max(forThreads, halved, Math.min(Math.ceil(size), Math.floor(layers / MIN_LAYERS)));
  if (count <= 1) return [undefined];
  return Array.from({ length: count }, (_, at): Slab => {
    const [first, end] = [at, at + 1].map((cut) => Math.round((cut * layers) / count));
    return {
      dimensions,
      layers: [first, end],
      planes: [Math.max(0, first - padding), Math.min(layers, end + padding)],
    };
  });
}

/** Marks what belongs to the neighbouring slabs. A plane between two slabs belongs to the upper. */
export function markSlab(block: Block, { dimensions: [nx, ny, nz], layers, planes }: Slab): Block {
  const nodes = nx * ny;
  const zones = Math.max(1, nx - 1) * Math.max(1, ny - 1);
  const [first, end] = layers.map((layer) => layer - planes[0]);
  const read = planes[1] - planes[0];
  const endPlane = layers[1] === nz - 1 ? end + 1 : end;
  return {
    ...block,
    ghostZones: padded(block.ghostZones, read * zones, [first * zones, end * zones]),
    ghostNodes: padded(block.ghostNodes, (read + 1) * nodes, [first * nodes, endPlane * nodes]),
    firstZone: planes[0] * zones,
    firstNode: planes[0] * nodes,
  };
}
