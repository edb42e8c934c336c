import { union } from '../../../shared/bounds.ts';
import { Cells } from '../../mesh/cells/cells.ts';
import { type Facets, unsharedFacets } from '../../mesh/cells/facets.ts';
import { linearized } from '../../mesh/cells/linear.ts';
import { List, pick } from '../../mesh/lists.ts';
import { meshBounds } from '../../mesh/measures/extents.ts';
import { topologicalDimension } from '../../mesh/measures/sizes.ts';
import { pointsOf } from '../../mesh/points.ts';
import { type Block, GHOST_DUPLICATE, GHOST_HIDDEN } from '../../mesh/types.ts';
import { forEachBlock } from '../parts.ts';
import { agreeLattice, type Meeting, meet, onLattice } from '../seams.ts';
import type { Dataset, Part, TeamContext } from '../types.ts';
import { imageOf } from './identity.ts';

/** A linear chunk, and its facets that no other zone of its own shares. */
interface Open {
  block: Block;
  part: Part;
  place: number;
  real: Facets;
  /** Those of its ghosts, which hide the facets against them. */
  ghostly?: Facets;
}

/** A record is a facet's middle, the sum of its nodes' stored numbers, an image of a domain, and a chunk. */
const WIDTH = 6;
const ACROSS_SEAM: Meeting = {
  width: WIDTH,
  answerWidth: 1,
  resolve(records, group, inner) {
    for (let first = 0; first < group.length; first++) {
      for (let second = 0; second < first; second++) {
        const a = group[first] * WIDTH;
        const b = group[second] * WIDTH;
        const same = records[a + 3] === records[b + 3] && records[a + 4] === records[b + 4];
        if (same && records[a + 5] !== records[b + 5]) inner[group[first]] = inner[group[second]] = 1;
      }
    }
  },
};

function ghostlyFacets(block: Block, lowest: number, signal: AbortSignal): Facets | undefined {
  if (!block.ghostZones?.some((flags) => flags && !(flags & GHOST_HIDDEN))) return undefined;
  const ghostZones = block.ghostZones.map((flags) => (flags === 0 ? GHOST_DUPLICATE : flags & GHOST_HIDDEN));
  return unsharedFacets({ ...block, ghostZones }, GHOST_HIDDEN, lowest, signal);
}

/** Adds a record for each facet whose nodes are all on a seam, and its place in the list to `tried`. */
function record(
  block: Block,
  { zones, facets }: Facets,
  sites: Float64Array,
  [image, key]: number[],
  records: List<Float64Array>,
  tried: List<Uint32Array>,
): void {
  const cells = new Cells(block.mesh);
  const seam = block.seamNodes as Uint8Array;
  const numbers = block.originalNodes as Int32Array;
  const rows = records.reserve(zones.length * WIDTH);
  for (let turn = 0; turn < zones.length; turn++) {
    const corners = cells.select(zones[turn]).shape().facets[facets[turn]];
    const to = records.length;
    rows[to] = rows[to + 1] = rows[to + 2] = rows[to + 3] = 0;
    // A node that a cell repeats counts once, as in `unsharedFacets`.
    let previous = cells.nodes[corners[corners.length - 1]];
    let distinct = 0;
    let onSeam = true;
    for (let at = 0; onSeam && at < corners.length; at++) {
      const node = cells.nodes[corners[at]];
      onSeam = seam[node] !== 0;
      if (node === previous) continue;
      for (let axis = 0; axis < 3; axis++) rows[to + axis] += sites[node * 3 + axis];
      rows[to + 3] += numbers[node];
      previous = node;
      distinct++;
    }
    if (!onSeam) continue;
    for (let axis = 0; axis < 3; axis++) rows[to + axis] /= distinct;
    rows[to + 4] = image;
    rows[to + 5] = key;
    records.length += WIDTH;
    tried.push(turn);
  }
}

function unmet({ zones, facets }: Facets, tried: Uint32Array, met: Float64Array): Facets {
  const outer = new Uint32Array(zones.length);
  const places = outer.subarray(0, listUnmet(tried, met, outer));
  return { zones: pick(zones, places), facets: pick(facets, places) };
}

function listUnmet(tried: Uint32Array, met: Float64Array, outer: Uint32Array): number {
  let count = 0;
  for (let turn = 0, next = 0; turn < outer.length; turn++) {
    if (next >= tried.length || tried[next] !== turn || met[next++] === 0) outer[count++] = turn;
  }
  return count;
}

/**
 * Collective. Visits each block, to find the outer facets of its zones of `lowest` dimensions or more. Chunks come
 * last, made linear, and with those `facets`: the ones that the whole domain has, and none that lie between two chunks.
 */
export async function forEachWithFacets(
  dataset: Dataset,
  context: TeamContext,
  label: string,
  lowest: number,
  visit: (block: Block, part: Part, place: number, facets?: Facets) => unknown,
): Promise<void> {
  const { team, signal } = context;
  const chunks: Open[] = [];
  await forEachBlock(dataset, context, label, (stored, part, place) => {
    const block = stored.seamNodes && linearized(stored);
    if (!block || topologicalDimension(block.mesh) < lowest) return visit(stored, part, place);
    const real = unsharedFacets(block, GHOST_HIDDEN, lowest, signal);
    return chunks.push({ block, part, place, real, ghostly: ghostlyFacets(block, lowest, signal) });
  });
  if (!dataset.chunked) return;
  const bounds = chunks.map(({ block }) => meshBounds(block.mesh)).reduce(union, null);
  const lattice = await agreeLattice(team, { blocks: 2, bounds, shortest: 0 });
  const records = new List(Float64Array);
  const tried = chunks.map(({ block, part, real, ghostly }) => {
    signal.throwIfAborted();
    const [first, places] = [records.length / WIDTH, new List(Uint32Array)];
    if (!lattice) return { first, places };
    const [sites, identity] = [onLattice(pointsOf(block.mesh), lattice), [imageOf(dataset, block, part), part.key]];
    record(block, real, sites, identity, records, places);
    if (ghostly) record(block, ghostly, sites, identity, records, new List(Uint32Array));
    return { first, places };
  });
  const met = lattice ? await meet(team, lattice, records.view(), ACROSS_SEAM) : new Float64Array();
  for (const { first, places } of tried) {
    signal.throwIfAborted();
    const { block, part, place, real } = chunks.shift() as Open;
    await visit(block, part, place, unmet(real, places.view(), met.subarray(first)));
  }
}
