import type { NumberedCells } from '../../mesh/cells/numbered.ts';
import { NumberSet } from '../../mesh/number-set.ts';
import type { Block } from '../../mesh/types.ts';
import { sum } from '../parts.ts';
import type { OpenStep } from '../sources.ts';
import { blockOf, skeletonOf } from './assemble.ts';
import { type Chunk, type Surroundings, surroundingsOf } from './padding.ts';
import { regroup } from './regroup.ts';
import type { ChunkSource } from './source.ts';

/** Runs are kept as they are while together they use each node no more often than this. */
const MOST_USES = 1.15;
const SHARING = 'Sharing out the values';

const withNodes = (source: ChunkSource, lists: NumberedCells[]): Promise<Chunk[]> =>
  source.slots.map('Listing the nodes', (at) => ({ cells: lists[at], nodes: new NumberSet(lists[at].connectivity) }));

/** Collective. Undefined if the cells hang together so closely that chunks would each hold most of them. */
async function cut(
  source: ChunkSource,
  index: number,
  variables: string[],
  padding: number,
): Promise<Block[] | undefined> {
  const { slots, size } = source;
  const hosts = await source.readValues(variables, true);
  let chunks = await withNodes(source, await source.readCells());
  const uses = await slots.context.team.allReduce(sum(chunks.map(({ nodes }) => nodes.size)), (a, b) => a + b);
  if (uses > size.nodes * MOST_USES) {
    chunks = await withNodes(
      source,
      await regroup(
        slots,
        hosts,
        chunks.splice(0).map(({ cells }) => cells),
      ),
    );
  }
  const around = await surroundingsOf(slots, chunks, size.nodes, padding);
  if (!around) return undefined;
  // Each is let go as soon as it has been copied.
  const skeletons = await slots.map(SHARING, () => skeletonOf(chunks.shift() as Chunk, around.shift() as Surroundings));
  const values = await hosts.fetch(SHARING, (at) => source.wanted(skeletons[at]));
  return slots.map(SHARING, (at) => blockOf(index, skeletons[at], values[at], source.ghostZonesOf));
}

/** Collective. */
async function withVariables(source: ChunkSource, blocks: Block[], variables: string[]): Promise<Block[]> {
  const unsigned = (list?: Int32Array): Uint32Array => new Uint32Array(list ?? []);
  const hosts = await source.readValues(variables, false);
  const values = await hosts.fetch(SHARING, (at) =>
    source.wanted({ zones: unsigned(blocks[at].originalZones), nodes: unsigned(blocks[at].originalNodes) }),
  );
  return blocks.map((block, at) => ({ ...block, fields: new Map([...block.fields, ...values[at].fields]) }));
}

/**
 * Collective. This member's chunks of a big unstructured domain, one for each of its slots, or undefined if the domain
 * is better read whole. Only variables that the cache lacks are read. The blocks may hold others too.
 */
export async function chunksOf(
  source: ChunkSource,
  step: OpenStep,
  { mesh, index, variables, padding }: { mesh: string; index: number; variables: string[]; padding: number },
): Promise<Block[] | undefined> {
  const { own, context } = source.slots;
  const keys = own.map((slot) => step.keyOf(mesh, index, { slot, padding }, variables));
  const known = keys.map((key) => step.blocks.get(key));
  const verdict = step.factsFor(`uncut ${index} ${padding} ${mesh}`);
  // Members evict from their caches at different times, and must all do the same.
  const { uncut, missing, lacking } = await context.team.allReduce(
    {
      uncut: verdict.uncut === true,
      missing: known.includes(undefined),
      lacking: variables.filter((name) => known.some((entry) => !entry?.asked?.includes(name))),
    },
    (a, b) => ({
      uncut: a.uncut || b.uncut,
      missing: a.missing || b.missing,
      lacking: [...new Set([...a.lacking, ...b.lacking])],
    }),
  );
  if (uncut) return undefined;
  const kept = known.flatMap((entry) => entry?.blocks ?? []);
  if (!missing && lacking.length === 0) return kept;
  const blocks = missing ? await cut(source, index, variables, padding) : await withVariables(source, kept, lacking);
  verdict.uncut = !blocks;
  blocks?.forEach((block, at) => {
    const asked = missing ? variables : [...(known[at]?.asked ?? []), ...lacking];
    step.blocks.set(keys[at], { blocks: [block], asked });
  });
  return blocks;
}
