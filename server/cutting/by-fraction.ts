import { Cells } from '../mesh/cells/cells.ts';
import { originalNode, originalZone } from '../mesh/derive.ts';
import { nodeCount } from '../mesh/grid.ts';
import { zoneSizes } from '../mesh/measures/sizes.ts';
import type { Block } from '../mesh/types.ts';
import { type Clipped, clip, OVER, UNDER } from './clip.ts';
import { zonesWhere } from './regions.ts';

const ACCURACY = 1e-10;
const MOST_STEPS = 60;

/** Per node: its depth along its zone's direction, from 0 at the front of the zone to 1 at the back. */
function depthsOf({ mesh }: Block, directions: Float64Array): Float64Array {
  const cells = new Cells(mesh);
  const depths = new Float64Array(nodeCount(mesh));
  for (let zone = 0; zone < cells.count; zone++) {
    const { nodes, size } = cells.select(zone);
    const points = cells.points();
    const along = ([x, y, z]: Iterable<number>): number[] =>
      Array.from(
        { length: size },
        (_, at) =>
          (points[at * 3] - points[0]) * x +
          (points[at * 3 + 1] - points[1]) * y +
          (points[at * 3 + 2] - points[2]) * z,
      );
    let heights = along(directions.subarray(zone * 3, zone * 3 + 3));
    // Where nothing says which way the material lies, any direction that crosses the zone will do.
    if (!heights.some((height) => Math.abs(height) > 0)) heights = along([1, Math.SQRT2 / 100, Math.PI / 1000]);
    const [low, high] = [Math.min(...heights), Math.max(...heights)];
    for (let at = 0; at < size; at++) depths[nodes[at]] = (high - heights[at]) / (high - low) || 0;
  }
  return depths;
}

/**
 * Cuts each zone with a plane across its direction, so that the part in front (UNDER) has the given share of its
 * size. The zones must be linear and share no nodes. The planes are found together, by the Illinois method.
 */
export function cutByFraction(
  block: Block,
  directions: Float64Array,
  shares: Float64Array,
  signal?: AbortSignal,
): Clipped {
  const depths = depthsOf(block, directions);
  const sizes = zoneSizes(block.mesh);
  const searches = Array.from(shares, (share, zone) => ({
    depth: share,
    ends: [0, 1],
    misses: [-share, 1 - share],
    lastEnd: -1,
    open: share > 0 && share < 1 && sizes[zone] > 0,
  }));
  const beyondPlanes = (part: Block): Float64Array => {
    const cells = new Cells(part.mesh);
    const values = new Float64Array(nodeCount(part.mesh));
    for (let zone = 0; zone < cells.count; zone++) {
      const { nodes, size } = cells.select(zone);
      const { depth } = searches[originalZone(part, zone)];
      for (const node of nodes.subarray(0, size)) {
        values[node] = depth <= 0 ? 1 : depths[originalNode(part, node)] - depth;
      }
    }
    return values;
  };
  // Without the file's numbers, the original zones and nodes of what is made from this are its own.
  const bare: Block = { domain: block.domain, mesh: block.mesh, fields: new Map() };
  let pending = bare;
  for (let step = 0; step < MOST_STEPS && searches.some(({ open }) => open); step++) {
    signal?.throwIfAborted();
    const before = pending;
    pending = zonesWhere(before, (zone) => searches[originalZone(before, zone)].open);
    const front = clip(pending, beyondPlanes(pending), 0, UNDER).block;
    const found = new Float64Array(shares.length);
    zoneSizes(front.mesh).forEach((size, piece) => {
      found[originalZone(front, piece)] += size;
    });
    searches.forEach((search, zone) => {
      const miss = found[zone] / sizes[zone] - shares[zone];
      search.open &&= Math.abs(miss) > ACCURACY;
      if (!search.open) return;
      const { ends, misses } = search;
      const end = Number(miss > 0);
      [ends[end], misses[end]] = [search.depth, miss];
      if (search.lastEnd === end) misses[1 - end] /= 2;
      search.lastEnd = end;
      search.depth = (ends[0] * misses[1] - ends[1] * misses[0]) / (misses[1] - misses[0]);
    });
  }
  return clip(block, beyondPlanes(bare), 0, UNDER | OVER, signal);
}
