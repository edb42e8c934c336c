import { union } from '../../shared/bounds.ts';
import { Cells } from '../mesh/cells/cells.ts';
import { unsharedFacets } from '../mesh/cells/facets.ts';
import { linearized } from '../mesh/cells/linear.ts';
import { originalNode } from '../mesh/derive.ts';
import { nodeCount } from '../mesh/grid.ts';
import { indicesWhere, joined, pick } from '../mesh/lists.ts';
import { boundsOfPoints } from '../mesh/measures/extents.ts';
import { distance } from '../mesh/measures/simplex.ts';
import { readPoints } from '../mesh/points.ts';
import { ANY_GHOST, type Block } from '../mesh/types.ts';
import { areOneBlock } from './chunks/seam-nodes.ts';
import { forEachBlock, partsWhere } from './parts.ts';
import { agreeLattice, type Meeting, meet, onLattice } from './seams.ts';
import type { Dataset, Part, TeamContext } from './types.ts';

/** The nodes that a block shares with others, and for each the totals over all those blocks. */
export interface SharedSums {
  nodes: Uint32Array;
  totals: Float64Array;
}

/**
 * Collective. `sumsOf` gives some numbers per node, summed over the block's real zones. Where blocks share a node
 * these are added up, to the same bits for all. Padded slabs and chunks of a lone domain are passed over: their ghost zones
 * hold all that they need. The result is looked up by part, and by the block's place in it.
 */
export async function sumSharedNodes(
  dataset: Dataset,
  context: TeamContext,
  label: string,
  sumsOf: (block: Block) => Float64Array | undefined,
): Promise<(part: Part, place: number) => SharedSums | undefined> {
  const { team, signal } = context;
  const found: (ReturnType<typeof borderOf> & { key: number; place: number; sums: Float64Array; ids: Float64Array })[] =
    [];
  let ownComponents = 0;
  await forEachBlock(
    partsWhere(dataset, ({ alone }) => !alone),
    context,
    label,
    (block, { key }, place) => {
      const sums = sumsOf(block);
      if (!sums) return;
      ownComponents = sums.length / nodeCount(block.mesh);
      const border = borderOf(block, signal);
      found.push({
        ...border,
        key,
        place,
        sums: pick(sums, border.nodes, ownComponents),
        ids: seamIds(block, dataset.chunked ? border.nodes : new Uint32Array()),
      });
    },
  );
  const lattice = await agreeLattice(team, {
    blocks: found.length,
    bounds: found.map(({ points }) => boundsOfPoints(points)).reduce(union, null),
    shortest: found.reduce((least, { shortest }) => Math.min(least, shortest), Infinity),
  });
  if (!lattice) return () => undefined;
  const components = await team.allReduce(ownComponents, Math.max);
  const oneBlock = await areOneBlock(
    dataset,
    found.map(({ place }) => place),
    context,
  );
  const meeting = adding(components);
  const records = found.map(({ points, key, place, nodes, sums, ids }) => {
    const sites = onLattice(points, lattice);
    // No site is negative, so a number there keeps apart the nodes on the two sides of a crack.
    if (oneBlock) for (const [node, id] of ids.entries()) if (id !== -1) sites[node * 3 + 2] = -1 - id;
    const rows = new Float64Array(nodes.length * meeting.width);
    for (let node = 0, at = 0; node < nodes.length; node++) {
      for (let axis = 0; axis < 3; axis++) rows[at++] = sites[node * 3 + axis];
      rows[at++] = key;
      rows[at++] = place;
      for (let c = 0; c < components; c++) rows[at++] = sums[node * components + c];
    }
    return rows;
  });
  let answers = await meet(team, lattice, joined(Float64Array, records), meeting);
  const shared = new Map<string, SharedSums>();
  for (const { key, place, nodes } of found) {
    const met = indicesWhere(nodes.length, (at) => answers[at * meeting.answerWidth + components]);
    const totals = pick(answers, met, meeting.answerWidth).filter((_, at) => at % meeting.answerWidth < components);
    shared.set(`${key} ${place}`, { nodes: pick(nodes, met), totals });
    answers = answers.subarray(nodes.length * meeting.answerWidth);
  }
  return ({ key }, place) => shared.get(`${key} ${place}`);
}

/** Of a chunk's nodes: the number in the file, -1 for a new node, or NaN for one that is on no seam. */
const seamIds = (block: Block, nodes: Uint32Array): Float64Array =>
  Float64Array.from(nodes, (node) => (block.seamNodes?.[node] ? originalNode(block, node) : Number.NaN));

/** The nodes on the rim of the real zones. */
export function borderOf(
  stored: Block,
  signal: AbortSignal,
): { nodes: Uint32Array; points: Float64Array; shortest: number } {
  const block = linearized({ ...stored, fields: new Map(), materials: undefined });
  const { zones, facets } = unsharedFacets(block, ANY_GHOST, 1, signal);
  const cells = new Cells(block.mesh);
  const onRim = new Uint8Array(nodeCount(stored.mesh));
  let shortest = Infinity;
  zones.forEach((zone, at) => {
    const facet = cells.select(zone).shape().facets[facets[at]];
    const points = cells.points();
    facet.forEach((corner, place) => {
      if (cells.nodes[corner] < onRim.length) onRim[cells.nodes[corner]] = 1;
      const length = distance(points, corner, facet[(place + 1) % facet.length]);
      if (length > 0 && length < shortest) shortest = length;
    });
  });
  const nodes = indicesWhere(onRim.length, (node) => onRim[node]);
  return { nodes, points: readPoints(stored.mesh, nodes), shortest };
}

/** A record is a place, the part's key, the block's place in it, and sums. An answer is the totals, then 1. */
function adding(components: number): Meeting {
  const width = 5 + components;
  const answerWidth = components + 1;
  const totals = new Float64Array(answerWidth).fill(1);
  return {
    width,
    answerWidth,
    resolve(records, group, answers) {
      const byBlock = (a: number, b: number): number =>
        records[a * width + 3] - records[b * width + 3] || records[a * width + 4] - records[b * width + 4];
      // Adding in the order of the blocks gives the same bits for any size of team.
      group.sort((a, b) => byBlock(a, b) || a - b);
      if (byBlock(group[0], group[group.length - 1]) === 0) return;
      totals.fill(0, 0, components);
      for (const record of group) for (let c = 0; c < components; c++) totals[c] += records[record * width + 5 + c];
      for (const record of group) answers.set(totals, record * answerWidth);
    },
  };
}
