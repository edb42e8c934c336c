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
import { ANY_GHOST, type Block, GHOST_HIDDEN, type UnstructuredMesh } from '../mesh/types.ts';
import { areOneBlock, imageOf } from './chunks/identity.ts';
import { forEachBlock, partsWhere } from './parts.ts';
import { agreeLattice, type Meeting, meet, onLattice } from './seams.ts';
import type { Dataset, Part, TeamContext } from './types.ts';

/** The nodes that a block shares with others, and for each the totals over all those blocks. */
export interface SharedSums {
  nodes: Uint32Array;
  totals: Float64Array;
}

/** Nodes of a block that others may have too. */
interface Border {
  nodes: Uint32Array;
  points: Float64Array;
  /** Its shortest edge that is not zero. */
  shortest: number;
}

type SumsOf = (block: Block, skipped: number) => Float64Array | undefined;
type Lookup = (part: Part, place: number) => SharedSums | undefined;
/** A block's border, its sums there, and for each of those nodes a tag that means something to the meeting. */
type Offer = Border & { sums: Float64Array; components: number; tagOf(node: number): number };

/**
 * Collective. `sumsOf` gives some numbers per node, summed over the zones that have no flag in `skipped`. Where blocks
 * share a node these are added up, to the same bits for all. Padded slabs of a lone domain are passed over: their ghost
 * zones hold all that they need. The result is looked up by part, and by the block's place in it. A node may be listed
 * twice, and then the later totals stand.
 */
export async function sumSharedNodes(
  dataset: Dataset,
  context: TeamContext,
  label: string,
  sumsOf: SumsOf,
): Promise<Lookup> {
  const offer = (
    block: Block,
    all: Float64Array | undefined,
    border: () => Border,
    tagOf: Offer['tagOf'],
  ): Offer | undefined => {
    if (!all) return undefined;
    const [components, found] = [all.length / nodeCount(block.mesh), border()];
    return { ...found, components, tagOf, sums: pick(all, found.nodes, components) };
  };
  const places: { place: number }[] = [];
  // Within a domain, ghosts count like any other neighbour, and the nodes on the two sides of a crack stay apart.
  const ofChunk = (block: Block, part: Part, place: number): Offer | undefined => {
    places.push({ place });
    if (!block.seamNodes) return undefined;
    const image = imageOf(dataset, block, part) * 2 ** 32;
    const tagOf = (node: number): number => image + originalNode(block, node);
    return offer(block, sumsOf(onlyAtSeam(block), GHOST_HIDDEN), () => seamOf(block), tagOf);
  };
  const ofDomain = (block: Block, part: Part, place: number): Offer | undefined => {
    const tag = block.seamNodes ? imageOf(dataset, block, part) * 2 ** 20 + place : NO_CHUNK;
    return offer(
      block,
      sumsOf(block, ANY_GHOST),
      () => borderOf(block, context.signal, block.seamNodes),
      () => tag,
    );
  };
  const within = dataset.chunked ? await addUp(dataset, context, label, ofChunk, withinDomains) : undefined;
  if (within && (await areOneBlock(dataset, places, context))) return within;
  const across = await addUp(
    partsWhere(dataset, ({ alone }) => !alone),
    context,
    label,
    ofDomain,
    acrossDomains,
  );
  if (!within) return across;
  return (part, place) => {
    const both = [within, across].flatMap((lookUp) => lookUp(part, place) ?? []);
    return {
      nodes: joined(
        Uint32Array,
        both.map(({ nodes }) => nodes),
      ),
      totals: joined(
        Float64Array,
        both.map(({ totals }) => totals),
      ),
    };
  };
}

/** Collective. */
async function addUp(
  dataset: Dataset,
  context: TeamContext,
  label: string,
  offerOf: (block: Block, part: Part, place: number) => Offer | undefined,
  sharers: Sharers,
): Promise<Lookup> {
  const { team } = context;
  const found: (Border & { key: number; place: number; sums: Float64Array; tags: Float64Array })[] = [];
  let ownComponents = 0;
  await forEachBlock(dataset, context, label, (block, part, place) => {
    const offered = offerOf(block, part, place);
    if (!offered) return;
    const { components, tagOf, ...kept } = offered;
    ownComponents = components;
    found.push({ ...kept, key: part.key, place, tags: new Float64Array(kept.nodes).map(tagOf) });
  });
  const lattice = await agreeLattice(team, {
    blocks: found.length,
    bounds: found.map(({ points }) => boundsOfPoints(points)).reduce(union, null),
    shortest: found.reduce((least, { shortest }) => Math.min(least, shortest), Infinity),
  });
  if (!lattice) return () => undefined;
  const components = await team.allReduce(ownComponents, Math.max);
  const meeting = adding(components, sharers);
  const records = found.map(({ points, key, place, nodes, sums, tags }) => {
    const sites = onLattice(points, lattice);
    const rows = new Float64Array(nodes.length * meeting.width);
    for (let node = 0, at = 0; node < nodes.length; node++) {
      for (let axis = 0; axis < 3; axis++) rows[at++] = sites[node * 3 + axis];
      rows[at++] = key;
      rows[at++] = place;
      rows[at++] = tags[node];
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

/** The block with all its zones hidden but those at a seam. */
function onlyAtSeam(block: Block): Block {
  const { mesh, ghostZones, seamNodes = new Uint8Array() } = block;
  const { offsets, connectivity } = mesh as UnstructuredMesh;
  const flags = new Uint8Array(offsets.length - 1).fill(GHOST_HIDDEN);
  for (let zone = 0; zone < flags.length; zone++) {
    for (let at = offsets[zone]; at < offsets[zone + 1]; at++)
      if (seamNodes[connectivity[at]]) flags[zone] = ghostZones?.[zone] ?? 0;
  }
  return { ...block, ghostZones: flags };
}

/** Chunks work out a shared node to the same bits, so the finest lattice will do. */
function seamOf({ mesh, seamNodes = new Uint8Array() }: Block): Border {
  const nodes = indicesWhere(seamNodes.length, (node) => seamNodes[node]);
  return { nodes, points: readPoints(mesh, nodes), shortest: 0 };
}

/** The nodes on the rim of the real zones, and those marked in `others`. */
export function borderOf(stored: Block, signal: AbortSignal, others?: Uint8Array): Border {
  const block = linearized({ ...stored, fields: new Map(), materials: undefined });
  const { zones, facets } = unsharedFacets(block, ANY_GHOST, 1, signal);
  const cells = new Cells(block.mesh);
  const onRim = others?.slice() ?? new Uint8Array(nodeCount(stored.mesh));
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

/** Of the records at one place, in the order of their blocks, the sets that are each one node. */
type Sharers = (group: Uint32Array, tagOf: (record: number) => number) => Uint32Array[];

/** A tag is a node's identity. */
const withinDomains: Sharers = (group, tagOf) =>
  group.every((record) => tagOf(record) === tagOf(group[0]))
    ? [group]
    : [...new Set(Array.from(group, tagOf))].map((tag) => group.filter((record) => tagOf(record) === tag));

const NO_CHUNK = -1;
/** A tag is the block that a chunk is part of. A node that only its chunks have is no concern of other domains. */
const acrossDomains: Sharers = (group, tagOf) =>
  tagOf(group[0]) !== NO_CHUNK && group.every((record) => tagOf(record) === tagOf(group[0])) ? [] : [group];

/** A record is a place, the part's key, the block's place in it, a tag, and sums. An answer is the totals, then 1. */
function adding(components: number, sharers: Sharers): Meeting {
  const width = 6 + components;
  const answerWidth = components + 1;
  const totals = new Float64Array(answerWidth).fill(1);
  return {
    width,
    answerWidth,
    resolve(records, all, answers) {
      const byBlock = (a: number, b: number): number =>
        records[a * width + 3] - records[b * width + 3] || records[a * width + 4] - records[b * width + 4];
      // Adding in the order of the blocks gives the same bits for any size of team.
      all.sort((a, b) => byBlock(a, b) || a - b);
      for (const group of sharers(all, (record) => records[record * width + 5])) {
        if (byBlock(group[0], group[group.length - 1]) === 0) continue;
        totals.fill(0, 0, components);
        for (const record of group) for (let c = 0; c < components; c++) totals[c] += records[record * width + 6 + c];
        for (const record of group) answers.set(totals, record * answerWidth);
      }
    },
  };
}
