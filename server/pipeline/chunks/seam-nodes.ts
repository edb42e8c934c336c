import { union } from '../../../shared/bounds.ts';
import { originalNode } from '../../mesh/derive.ts';
import { realTest } from '../../mesh/ghosts.ts';
import { indicesWhere, joined } from '../../mesh/lists.ts';
import { boundsOfPoints } from '../../mesh/measures/extents.ts';
import { readPoints } from '../../mesh/points.ts';
import { type Block, GHOST_HIDDEN, GHOST_PADDING, type UnstructuredMesh } from '../../mesh/types.ts';
import { forEachBlock, mapFields } from '../parts.ts';
import { agreeLattice, type Meeting, meet, onLattice } from '../seams.ts';
import type { Dataset, Part, RunContext, TeamContext } from '../types.ts';

/** A claim is the chunk's key, and so much more where the node is not real there. */
const LAST = 2 ** 40;
/** A record is a site, an image of a domain, a node's number in it or -1, and a claim. The answer is 1 where another has a lower claim. */
const WIDTH = 6;
const EARLIER: Meeting = {
  width: WIDTH,
  answerWidth: 1,
  resolve(records, group, answers) {
    const same = (a: number, b: number, word: number): boolean =>
      records[a * WIDTH + word] === records[b * WIDTH + word];
    for (const a of group) {
      for (const b of group) {
        if (same(a, b, 3) && same(a, b, 4) && records[b * WIDTH + 5] < records[a * WIDTH + 5]) answers[a] = 1;
      }
    }
  },
};

/**
 * Collective. For whatever counts nodes: one that several chunks have is left to the first, and is padding in the
 * others. Which chunks have it depends on what the operators have left, so it is not settled sooner.
 */
export async function withNodesOnce(dataset: Dataset, context: RunContext): Promise<Dataset> {
  if (!dataset.chunked) return dataset;
  const input = context.keep(dataset);
  const found: {
    id: string;
    claims: Float64Array;
    domain: number;
    nodes: Uint32Array;
    numbers: Int32Array;
    points: Float64Array;
  }[] = [];
  await forEachBlock(input, context, 'Finding shared nodes', (block, part, place) => {
    const { key } = part;
    const { seamNodes, mesh } = block;
    if (!seamNodes) return;
    const domain = imageOf(input, block, part);
    const isReal = realTest(block, 'node');
    const nodes = indicesWhere(seamNodes.length, (node) => seamNodes[node]);
    const claims = Float64Array.from(nodes, (node) => (isReal(node) ? key : key + LAST));
    const numbers = Int32Array.from(nodes, (node) => originalNode(block, node));
    found.push({ id: `${key} ${place}`, claims, domain, nodes, numbers, points: readPoints(mesh, nodes) });
  });
  const bounds = found.map(({ points }) => boundsOfPoints(points)).reduce(union, null);
  // Chunks work out a shared node to the same bits, so the finest lattice will do.
  const lattice = await agreeLattice(context.team, { blocks: 2, bounds, shortest: 0 });
  if (!lattice) return input;
  const records = found.map(({ claims, domain, numbers, points }) => {
    // A node with no position still has its number.
    const sites = onLattice(points, lattice).map((site) => (Number.isFinite(site) ? site : 0));
    const rows = new Float64Array(numbers.length * WIDTH);
    for (let node = 0; node < numbers.length; node++) {
      rows.set(
        [sites[node * 3], sites[node * 3 + 1], sites[node * 3 + 2], domain, numbers[node], claims[node]],
        node * WIDTH,
      );
    }
    return rows;
  });
  let answers = await meet(context.team, lattice, joined(Float64Array, records), EARLIER);
  const repeated = new Map<string, Uint32Array>();
  for (const { id, nodes } of found) {
    repeated.set(
      id,
      nodes.filter((_, at) => answers[at]),
    );
    answers = answers.subarray(nodes.length);
  }
  return mapFields(input, (block, { key }, place): Block => {
    const nodes = repeated.get(`${key} ${place}`);
    if (!nodes?.length) return block;
    const ghostNodes = block.ghostNodes?.slice() ?? new Uint8Array(block.seamNodes?.length ?? 0);
    for (const node of nodes) ghostNodes[node] |= GHOST_PADDING;
    return { ...block, ghostNodes };
  });
}

/** Whether the parts are the chunks of one domain, and so meet only at their seam nodes: what else coincides is apart in the file. */
export const isOneDomain = ({ chunked, source, images = 1 }: Dataset): boolean =>
  chunked === true && source?.domains === 1 && images === 1;

/** Collective. Whether these blocks, by their places in their parts, are the chunks of what would else be one block. */
export async function areOneBlock(
  dataset: Dataset,
  blocks: { place: number }[],
  { team }: TeamContext,
): Promise<boolean> {
  const own = blocks.every(({ place }) => place === 0);
  return isOneDomain(dataset) && team.allReduce(own, (a, b) => a && b);
}

/** The same for the chunks of one image of one domain, and for no others. */
export const imageOf = ({ images = 1 }: Dataset, { domain }: Block, { key }: Part): number =>
  domain * images + (key % images);

/** The block with all its zones hidden but those at a seam, and its seam nodes. */
export function atSeam(block: Block): { block: Block; nodes: Uint32Array } {
  const { mesh, ghostZones, seamNodes = new Uint8Array() } = block;
  const { offsets, connectivity } = mesh as UnstructuredMesh;
  const flags = new Uint8Array(offsets.length - 1).fill(GHOST_HIDDEN);
  for (let zone = 0; zone < flags.length; zone++) {
    for (let at = offsets[zone]; at < offsets[zone + 1]; at++)
      if (seamNodes[connectivity[at]]) flags[zone] = ghostZones?.[zone] ?? 0;
  }
  return { block: { ...block, ghostZones: flags }, nodes: indicesWhere(seamNodes.length, (node) => seamNodes[node]) };
}
