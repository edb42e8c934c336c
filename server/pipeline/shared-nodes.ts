import { union } from '../../shared/bounds.ts';
import { Cells } from '../mesh/cells/cells.ts';
import { unsharedFacets } from '../mesh/cells/facets.ts';
import { linearized } from '../mesh/cells/linear.ts';
import { nodeCount } from '../mesh/grid.ts';
import { indicesWhere, joined, pick } from '../mesh/lists.ts';
import { boundsOfPoints } from '../mesh/measures/extents.ts';
import { distance } from '../mesh/measures/simplex.ts';
import { readPoints } from '../mesh/points.ts';
import { ANY_GHOST, type Block, GHOST_HIDDEN } from '../mesh/types.ts';
import { areOneBlock, atSeam, isOneDomain } from './chunks/seam-nodes.ts';
import { forEachBlock, partsWhere } from './parts.ts';
import { agreeLattice, type Meeting, meet, onLattice } from './seams.ts';
import type { Dataset, Part, TeamContext } from './types.ts';

/** The nodes that a block shares with others, and for each the totals over all those blocks. */
export interface SharedSums {
  nodes: Uint32Array;
  totals: Float64Array;
}

interface Border {
  nodes: Uint32Array;
  points: Float64Array;
  shortest: number;
  /** As the file has them, where only nodes of the same number are the same. */
  numbers?: Int32Array;
}

type Found = Border & { key: number; place: number; sums: Float64Array };

/**
 * Collective. `sumsOf` gives some numbers per node, summed over the zones that have no flag in `skipped`. Where blocks share a node
 * these are added up, to the same bits for all. Padded slabs of a lone domain are passed over: their ghost zones
 * hold all that they need. The result is looked up by part, and by the block's place in it.
 */
export async function sumSharedNodes(
  dataset: Dataset,
  context: TeamContext,
  label: string,
  sumsOf: (block: Block, skipped: number) => Float64Array | undefined,
): Promise<(part: Part, place: number) => SharedSums | undefined> {
  const { team, signal } = context;
  let ownComponents = 0;
  const collect = async (seamsOnly: boolean): Promise<Found[]> => {
    const all: Found[] = [];
    const parts = partsWhere(dataset, ({ alone }) => !alone);
    await forEachBlock(parts, context, label, (block, { key }, place) => {
      const seam = seamsOnly ? atSeam(block) : undefined;
      // Within one domain, ghosts are counted like any other neighbour.
      const sums = seam ? sumsOf(seam.block, GHOST_HIDDEN) : sumsOf(block, ANY_GHOST);
      if (!sums) return;
      ownComponents = sums.length / nodeCount(block.mesh);
      const border = seam ? seamBorder(block, seam.nodes) : borderOf(block, signal);
      all.push({ ...border, key, place, sums: pick(sums, border.nodes, ownComponents) });
    });
    return all;
  };
  const seamsOnly = isOneDomain(dataset);
  let found = await collect(seamsOnly);
  if (seamsOnly && !(await areOneBlock(dataset, found, context))) found = await collect(false);
  const lattice = await agreeLattice(team, {
    blocks: found.length,
    bounds: found.map(({ points }) => boundsOfPoints(points)).reduce(union, null),
    shortest: found.reduce((least, { shortest }) => Math.min(least, shortest), Infinity),
  });
  if (!lattice) return () => undefined;
  const components = await team.allReduce(ownComponents, Math.max);
  const meeting = adding(components);
  const records = found.map(({ points, key, place, nodes, sums, numbers = [] }) => {
    const sites = onLattice(points, lattice);
    // No site is negative, so a number there keeps apart the nodes on the two sides of a crack.
    for (const [node, number] of numbers.entries()) if (number >= 0) sites[node * 3 + 2] = -1 - number;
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

/** Chunks work out a shared node to the same bits, so the finest lattice will do. */
const seamBorder = ({ mesh, originalNodes }: Block, nodes: Uint32Array): Border => ({
  nodes,
  points: readPoints(mesh, nodes),
  shortest: 0,
  numbers: originalNodes && pick(originalNodes, nodes),
});

/** The nodes on the rim of the real zones. */
export function borderOf(stored: Block, signal: AbortSignal): Border {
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
