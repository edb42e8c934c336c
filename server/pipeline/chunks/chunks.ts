import { meshOn, renumberedFaces } from '../../mesh/cells/cells.ts';
import type { NumberedCells } from '../../mesh/cells/numbered.ts';
import { zoneCount } from '../../mesh/grid.ts';
import { wordsOf } from '../../mesh/lists.ts';
import { NumberSet } from '../../mesh/number-set.ts';
import type { Block } from '../../mesh/types.ts';
import { sum } from '../parts.ts';
import type { OpenStep } from '../sources.ts';
import type { Values, Wanted } from './hosts.ts';
import { regroup } from './regroup.ts';
import type { ChunkSource } from './source.ts';

/*
 * A big unstructured domain is cut into chunks, a few for each member. Each slot reads one run of the file's cells,
 * which becomes its chunk, and one run of the values, which it hands out to the chunks that use them. So the team
 * reads each byte once, and no member holds the whole. Chunks have no padding: they meet at their seam nodes.
 */

/** Runs are kept as they are while together they use each node no more often than this. */
const MOST_USES = 1.25;
const [LISTING, SHARING] = ['Listing the nodes', 'Sharing out the values'];

const nodesOf = ({ slots }: ChunkSource, chunks: NumberedCells[]): Promise<NumberSet[]> =>
  slots.map(LISTING, (at) => new NumberSet(chunks[at].connectivity));

/** Collective. */
async function cut(source: ChunkSource, domain: number, variables: string[]): Promise<Block[]> {
  const { slots, size } = source;
  const hosts = await source.readValues(variables, true);
  let chunks = await source.readCells();
  let used = await nodesOf(source, chunks);
  const uses = await slots.context.team.allReduce(sum(used.map((nodes) => nodes.size)), (a, b) => a + b);
  if (uses > size.nodes * MOST_USES) {
    chunks = await regroup(slots, hosts, chunks);
    used = await nodesOf(source, chunks);
  }
  const lists = used.map((nodes) => nodes.toArray());
  // A node that no cell uses still counts, so the slot that has read it keeps it.
  for (const [at, unused] of (await hosts.findSeams(LISTING, lists)).entries()) {
    if (unused.length === 0) continue;
    used[at] = new NumberSet(lists[at], unused);
    lists[at] = used[at].toArray();
  }
  const values = await hosts.fetch(SHARING, (at) => source.wanted({ zones: chunks[at].numbers, nodes: lists[at] }));
  return slots.map(SHARING, (at) => {
    const block = blockOf(domain, chunks[at], used[at], lists[at], values[at]);
    return { ...block, ghostZones: source.ghostZonesOf(block) };
  });
}

/** Numbers the cells' nodes anew, in place. Zones and nodes keep the order that the domain gives them. */
function blockOf(
  domain: number,
  { numbers, polyhedra, ...cells }: NumberedCells,
  used: NumberSet,
  nodes: Uint32Array,
  { points, ...values }: Values,
): Block {
  used.toPlaces(cells.connectivity);
  const topology = { ...cells, polyhedra: polyhedra && renumberedFaces(polyhedra, (node) => used.placeOf(node)) };
  return {
    ...{ domain, ...values, originalNodes: wordsOf(nodes) },
    mesh: meshOn(points as Float64Array, topology),
    ...(Array.isArray(numbers) ? { firstZone: numbers[0] } : { originalZones: wordsOf(numbers) }),
  };
}

function numbersOf({ mesh, firstZone = 0, originalZones, originalNodes = new Int32Array() }: Block): Wanted {
  const unsigned = ({ buffer, byteOffset, length }: Int32Array): Uint32Array =>
    new Uint32Array(buffer, byteOffset, length);
  return {
    zones: originalZones ? unsigned(originalZones) : [firstZone, firstZone + zoneCount(mesh)],
    nodes: unsigned(originalNodes),
  };
}

/** Collective. */
async function withVariables(source: ChunkSource, blocks: Block[], variables: string[]): Promise<Block[]> {
  const hosts = await source.readValues(variables, false);
  const values = await hosts.fetch(SHARING, (at) => source.wanted(numbersOf(blocks[at])));
  return blocks.map((block, at) => ({ ...block, fields: new Map([...block.fields, ...values[at].fields]) }));
}

/**
 * Collective. This member's chunks, one for each of its slots. Only variables that the cache lacks are read, and the
 * blocks may hold others too.
 */
export async function chunksOf(
  source: ChunkSource,
  step: OpenStep,
  { mesh, index, variables }: { mesh: string; index: number; variables: string[] },
): Promise<Block[]> {
  const { own, context } = source.slots;
  const keys = own.map((slot) => step.keyOf(mesh, index, { slot }, variables));
  const known = keys.map((key) => step.blocks.get(key));
  // Members evict from their caches at different times, and must all do the same.
  const { missing, lacking } = await context.team.allReduce(
    {
      missing: known.includes(undefined),
      lacking: variables.filter((name) => known.some((entry) => !entry?.asked?.includes(name))),
    },
    (a, b) => ({ missing: a.missing || b.missing, lacking: [...new Set([...a.lacking, ...b.lacking])] }),
  );
  const kept = missing ? [] : known.flatMap((entry) => entry?.blocks ?? []);
  if (!missing && lacking.length === 0) return kept;
  const blocks = missing ? await cut(source, index, variables) : await withVariables(source, kept, lacking);
  for (const [at, block] of blocks.entries()) {
    const asked = missing ? variables : [...(known[at]?.asked ?? []), ...lacking];
    step.blocks.set(keys[at], { blocks: [block], asked });
  }
  return blocks;
}
