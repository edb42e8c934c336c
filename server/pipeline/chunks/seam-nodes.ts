import { union } from '../../../shared/bounds.ts';
import { originalNode } from '../../mesh/derive.ts';
import { realTest } from '../../mesh/ghosts.ts';
import { indicesWhere, joined } from '../../mesh/lists.ts';
import { boundsOfPoints } from '../../mesh/measures/extents.ts';
import { readPoints } from '../../mesh/points.ts';
import { type Block, GHOST_PADDING } from '../../mesh/types.ts';
import { forEachBlock, mapFields } from '../parts.ts';
import { agreeLattice, type Meeting, meet, onLattice } from '../seams.ts';
import type { Dataset, RunContext, TeamContext } from '../types.ts';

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
  const { images = 1 } = input;
  const found: {
    id: string;
    claims: Float64Array;
    domain: number;
    nodes: Uint32Array;
    numbers: Int32Array;
    points: Float64Array;
  }[] = [];
  await forEachBlock(input, context, 'Finding shared nodes', (block, { key }, place) => {
    const { seamNodes, mesh } = block;
    if (!seamNodes) return;
    const domain = block.domain * images + (key % images);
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

/**
 * Collective. Whether these blocks, by their places in their parts, are the chunks of what would else be one block.
 * They then meet only at their seam nodes: anything else that coincides is apart in the file, as across a crack.
 */
export async function areOneBlock(dataset: Dataset, places: number[], { team }: TeamContext): Promise<boolean> {
  if (!dataset.chunked || dataset.source?.domains !== 1 || (dataset.images ?? 1) > 1) return false;
  return team.allReduce(
    places.every((place) => place === 0),
    (a, b) => a && b,
  );
}

/** The zones, of the first so many, all of whose nodes are on a seam. */
export function zonesOnSeam({ mesh, seamNodes }: Block, count: number): Uint32Array {
  if (!seamNodes || mesh.kind !== 'unstructured') return new Uint32Array();
  const { offsets, connectivity } = mesh;
  return indicesWhere(count, (zone) => {
    for (let at = offsets[zone]; at < offsets[zone + 1]; at++) if (!seamNodes[connectivity[at]]) return false;
    return true;
  });
}
