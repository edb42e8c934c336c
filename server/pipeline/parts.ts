import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Centering } from '../../shared/protocol/catalog.ts';
import type { Bounds, Range } from '../../shared/values.ts';
import { zoneCount } from '../mesh/grid.ts';
import type { Block } from '../mesh/types.ts';
import { freeGarbage } from './garbage.ts';
import type { Dataset, Part, TeamContext } from './types.ts';

/** What is known of a part without loading it. */
export interface Facts {
  domain?: number;
  level?: number;
  /** From a header: it holds the part, and may be larger. */
  box?: Bounds;
  bounds?: Bounds | null;
  ranges: Map<string, Range | null>;
  centerings?: Map<string, Centering>;
  /** The part needs nothing from its neighbours: it is the whole mesh, or a padded slab of it. */
  alone?: boolean;
}

/** Kept beside the parts, so that a part made by copying another cannot inherit what is no longer true. */
const allFacts = new WeakMap<Part, Facts>();

export function factsOf(part: Part): Facts {
  return allFacts.get(part) ?? factsOf(withFacts(part, { ranges: new Map() }));
}

/** Those under this key, which begin as none. */
export function factsIn(known: Map<string, Facts>, key: string): Facts {
  const facts = known.get(key) ?? { ranges: new Map() };
  known.set(key, facts);
  return facts;
}

export function withFacts(part: Part, facts: Facts): Part {
  allFacts.set(part, facts);
  return part;
}

/** `place` is the block's number within its part. */
type BlockVisitor<Result> = (block: Block, part: Part, place: number) => Result | Promise<Result>;

type Blocks = Block | Block[] | undefined;

/** Changes each block when its part is loaded. Blocks left with no zones are dropped. */
export function mapBlocks(dataset: Dataset, change: BlockVisitor<Blocks>): Dataset {
  const parts = dataset.parts.map((part) => ({
    key: part.key,
    async load(): Promise<Block[]> {
      const changed: Blocks[] = [];
      for (const [place, block] of (await part.load()).entries()) changed.push(await change(block, part, place));
      return changed.flatMap((blocks) => blocks ?? []).filter((block) => zoneCount(block.mesh) > 0);
    },
  }));
  return { ...dataset, parts };
}

/** Like `mapBlocks`, for a change that leaves meshes and ghosts as they are. Later steps then have less to do. */
export function mapFields(dataset: Dataset, change: BlockVisitor<Block>): Dataset {
  const mapped = mapBlocks(dataset, change);
  mapped.parts.forEach((part, at) => {
    const { domain, level, box, bounds, alone } = factsOf(dataset.parts[at]);
    withFacts(part, { domain, level, box, bounds, alone, ranges: new Map() });
  });
  return mapped;
}

/** The parts whose facts do not rule them out. The rest are never read. */
export function partsWhere(dataset: Dataset, mayMatter: (facts: Facts) => boolean): Dataset {
  return { ...dataset, parts: dataset.parts.filter((part) => mayMatter(factsOf(part))) };
}

const TURN_MS = 20;

/** Visits this member's parts in turn, with progress and cancel. Makes no collective call. */
export async function forEachPart(
  { parts }: Pick<Dataset, 'parts'>,
  context: TeamContext,
  label: string,
  visit: (part: Part) => unknown,
): Promise<void> {
  let turnStart = performance.now();
  for (const [done, part] of parts.entries()) {
    context.signal.throwIfAborted();
    context.progress(label, done, parts.length);
    freeGarbage();
    await visit(part);
    if (performance.now() - turnStart < TURN_MS) continue;
    // Cached parts never wait, and would keep other requests from this thread.
    await nextTurn();
    turnStart = performance.now();
  }
  context.progress(label, parts.length, parts.length);
}

export function forEachBlock(
  dataset: Dataset,
  context: TeamContext,
  label: string,
  visit: BlockVisitor<unknown>,
): Promise<void> {
  return forEachPart(dataset, context, label, async (part) => {
    for (const [place, block] of (await part.load()).entries()) await visit(block, part, place);
  });
}

/** Collective. `finish` gets the values of all members by rising key, so sums do not depend on the team's size. */
export function gatherByKey<Value, Result>(
  { team }: TeamContext,
  entries: { key: number; value: Value }[],
  finish: (values: Value[]) => Result,
): Promise<Result> {
  return team.allReduce(
    entries,
    (a, b) => a.concat(b),
    (all) => finish(all.sort((a, b) => a.key - b.key).map(({ value }) => value)),
  );
}

/** Collective. Measures each block, and gives every member `finish` of the measures in the order of the blocks. */
export async function foldBlocks<Value, Result>(
  dataset: Dataset,
  context: TeamContext,
  label: string,
  measure: BlockVisitor<Value | undefined>,
  finish: (values: Value[]) => Result,
): Promise<Result> {
  const entries: { key: number; value: Value }[] = [];
  await forEachBlock(dataset, context, label, async (block, part, place) => {
    const value = await measure(block, part, place);
    if (value !== undefined) entries.push({ key: part.key, value });
  });
  return gatherByKey(context, entries, finish);
}

export const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);

/** What a variable field of an operator or plot names. */
export const variableNamed = (name: string, dataset: Dataset): string =>
  name === 'default' || name === '' ? dataset.variable : name;
