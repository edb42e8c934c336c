import { union } from '../../../shared/bounds.ts';
import { originalNode, originalZone } from '../../mesh/derive.ts';
import { extractZones } from '../../mesh/extract.ts';
import { realTest } from '../../mesh/ghosts.ts';
import { zoneCount } from '../../mesh/grid.ts';
import { indicesWhere, joined } from '../../mesh/lists.ts';
import { boundsOfPoints } from '../../mesh/measures/extents.ts';
import { readPoints } from '../../mesh/points.ts';
import { type Block, GHOST_PADDING, type UnstructuredMesh } from '../../mesh/types.ts';
import { forEachBlock, mapBlocks, mapFields } from '../parts.ts';
import { agreeLattice, type Meeting, meet, onLattice } from '../seams.ts';
import type { Dataset, Part, RunContext } from '../types.ts';
import { imageOf } from './identity.ts';

/* What lies on a seam is in several chunks. Which those are depends on what the operators have left, so it is settled late. */

/** Nodes or zones of a chunk. Two are the same if their points and numbers are, and the lower claim keeps it. */
interface Claimed {
  places: Uint32Array;
  points: Float64Array;
  numberOf(place: number): number;
  claimOf(place: number): number;
}

/** A record is a site, an image of a domain, a number and a claim. The answer is 1 where another has a lower claim. */
const WIDTH = 6;
const OUTBID: Meeting = {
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

/** Collective. Gives the places that another chunk keeps, by part and by the block's place in it. */
async function findRepeats(
  dataset: Dataset,
  context: RunContext,
  claimsOf: (block: Block, seamNodes: Uint8Array, part: Part) => Claimed,
): Promise<(part: Part, place: number) => Uint32Array> {
  const found: { id: string; places: Uint32Array; points: Float64Array; rows: Float64Array }[] = [];
  await forEachBlock(dataset, context, 'Joining the chunks', (block, part, place) => {
    if (!block.seamNodes) return;
    const { places, points, numberOf, claimOf } = claimsOf(block, block.seamNodes, part);
    const rows = new Float64Array(places.length * WIDTH).fill(imageOf(dataset, block, part));
    for (let at = 0; at < places.length; at++) {
      rows[at * WIDTH + 4] = numberOf(places[at]);
      rows[at * WIDTH + 5] = claimOf(places[at]);
    }
    found.push({ id: `${part.key} ${place}`, places, points, rows });
  });
  const bounds = found.map(({ points }) => boundsOfPoints(points)).reduce(union, null);
  const lattice = await agreeLattice(context.team, { blocks: 2, bounds, shortest: 0 });
  const repeats = new Map<string, Uint32Array>();
  if (lattice) {
    for (const { points, rows } of found) {
      // A node with no position still has its number.
      onLattice(points, lattice).forEach((site, at) => {
        rows[Math.floor(at / 3) * WIDTH + (at % 3)] = Number.isFinite(site) ? site : 0;
      });
    }
    let answers = await meet(
      context.team,
      lattice,
      joined(
        Float64Array,
        found.map(({ rows }) => rows),
      ),
      OUTBID,
    );
    for (const { id, places } of found) {
      repeats.set(
        id,
        places.filter((_, at) => answers[at]),
      );
      answers = answers.subarray(places.length);
    }
  }
  return ({ key }, place) => repeats.get(`${key} ${place}`) ?? new Uint32Array();
}

/** More than any key. */
const LAST = 2 ** 50;

/** Collective. For whatever counts nodes: each is left to the first chunk where it is real, and is padding in the others. */
export async function withNodesOnce(dataset: Dataset, context: RunContext): Promise<Dataset> {
  if (!dataset.chunked) return dataset;
  const input = context.keep(dataset);
  const repeatsIn = await findRepeats(input, context, (block, seamNodes, { key }) => {
    const isReal = realTest(block, 'node');
    const places = indicesWhere(seamNodes.length, (node) => seamNodes[node]);
    return {
      places,
      points: readPoints(block.mesh, places),
      numberOf: (node) => originalNode(block, node),
      claimOf: (node) => (isReal(node) ? key : key + LAST),
    };
  });
  return mapFields(input, (block, part, place): Block => {
    const nodes = repeatsIn(part, place);
    if (nodes.length === 0) return block;
    const ghostNodes = block.ghostNodes?.slice() ?? new Uint8Array(block.seamNodes?.length ?? 0);
    for (const node of nodes) ghostNodes[node] |= GHOST_PADDING;
    return { ...block, ghostNodes };
  });
}

/** Collective. For blocks of edges, with two nodes each: every one is left to the chunk of the first zone that has it. */
export async function withEdgesOnce(dataset: Dataset, context: RunContext): Promise<Dataset> {
  if (!dataset.chunked) return dataset;
  const input = context.keep(dataset);
  const repeatsIn = await findRepeats(input, context, (block, seamNodes) => {
    const { connectivity: ends } = block.mesh as UnstructuredMesh;
    const places = indicesWhere(ends.length / 2, (edge) => seamNodes[ends[2 * edge]] && seamNodes[ends[2 * edge + 1]]);
    const [from, to] = [0, 1].map((end) =>
      readPoints(
        block.mesh,
        places.map((edge) => ends[2 * edge + end]),
      ),
    );
    return {
      places,
      points: from.map((at, entry) => at + to[entry]),
      numberOf: (edge) => originalNode(block, ends[2 * edge]) + originalNode(block, ends[2 * edge + 1]),
      claimOf: (edge) => originalZone(block, edge),
    };
  });
  return mapBlocks(input, (block, part, place) => {
    const repeated = new Set(repeatsIn(part, place));
    return extractZones(
      block,
      indicesWhere(zoneCount(block.mesh), (edge) => !repeated.has(edge)),
    );
  });
}
