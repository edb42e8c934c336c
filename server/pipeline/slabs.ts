import type { Vec3 } from '../../shared/values.ts';
import { padded } from '../mesh/ghosts.ts';
import { slabAxis } from '../mesh/grid.ts';
import type { Block } from '../mesh/types.ts';

/** Where a domain is cut depends on its size alone, so that answers do not depend on the team. */
export const SLAB_NODES = 4 * 2 ** 20;
const MIN_LAYERS = 4;
/** A lone grid of a quarter of that size or more is cut so many ways, if each slab is still thick. */
const LONE_SLABS = 8;
const THICK_LAYERS = 16;

/** Along the grid's `slabAxis`: the zone layers that a slab owns, and the node planes that are read for it. */
export interface Slab {
  dimensions: Vec3;
  layers: [first: number, end: number];
  planes: [first: number, last: number];
}

export interface Slabbing {
  /** Layers of zones that each slab borrows from its neighbours. */
  padding: number;
  slabNodes: number;
  /** Cuts only solids. */
  flatsWhole?: boolean;
}

/** Undefined stands for a domain that is read whole. */
export function slabsOf(
  dimensions: Vec3 | undefined,
  { padding, slabNodes, flatsWhole }: Slabbing,
  lone = true,
): (Slab | undefined)[] {
  if (!dimensions) return [undefined];
  const [nx, ny, nz] = dimensions;
  if (nz === 1 && (flatsWhole || nx === 1)) return [undefined];
  const layers = dimensions[slabAxis(dimensions)] - 1;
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

export const nodesInPlane = ({ dimensions: [nx, ny, nz] }: Slab): number => (nz > 1 ? nx * ny : nx);

/** Marks what belongs to the neighbouring slabs. A plane between two slabs belongs to the upper. */
export function markSlab(block: Block, slab: Slab): Block {
  const { dimensions, layers, planes } = slab;
  const axis = slabAxis(dimensions);
  const nodes = nodesInPlane(slab);
  const zones = dimensions.slice(0, axis).reduce((product, count) => product * Math.max(1, count - 1), 1);
  const [first, end] = layers.map((layer) => layer - planes[0]);
  const read = planes[1] - planes[0];
  const endPlane = layers[1] === dimensions[axis] - 1 ? end + 1 : end;
  return {
    ...block,
    ghostZones: padded(block.ghostZones, read * zones, [first * zones, end * zones]),
    ghostNodes: padded(block.ghostNodes, (read + 1) * nodes, [first * nodes, endPlane * nodes]),
    firstZone: planes[0] * zones,
    firstNode: planes[0] * nodes,
  };
}
