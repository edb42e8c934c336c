import { union } from '../../shared/bounds.ts';
import type { Bounds, Range } from '../../shared/values.ts';
import { blockBounds, fieldRange } from '../mesh/measures/extents.ts';
import type { Block } from '../mesh/types.ts';
import { type Facts, factsOf, forEachPart, partsWhere, withFacts } from './parts.ts';
import type { Dataset, TeamContext } from './types.ts';

function learnBounds(facts: Facts, blocks: Block[]): void {
  if (facts.bounds === undefined) facts.bounds = blocks.map(blockBounds).reduce(union, null);
}

function learnRange(facts: Facts, blocks: Block[], name: string): void {
  if (facts.ranges.has(name)) return;
  const ranges = blocks.map((block) => {
    const field = block.fields.get(name);
    return field ? fieldRange(block, field) : null;
  });
  // Facts outlive a request, and another request may load the variable that this one lacks.
  if (blocks.length === 0 || blocks.some(({ fields }) => fields.has(name))) {
    facts.ranges.set(name, ranges.reduce(union, null));
  }
}

/** Notes each part's bounds and range as it passes, so that asking for them afterwards loads nothing again. */
export function measuring(dataset: Dataset): Dataset {
  const parts = dataset.parts.map((part) => {
    const facts = factsOf(part);
    const load = async (): Promise<Block[]> => {
      const blocks = await part.load();
      learnBounds(facts, blocks);
      learnRange(facts, blocks, dataset.variable);
      return blocks;
    };
    return withFacts({ key: part.key, load }, facts);
  });
  return { ...dataset, parts };
}

/** Collective. Of the real zones; null when there are none. With `rough`, a header's larger box will do. */
export async function boundsOf(dataset: Dataset, context: TeamContext, rough = false): Promise<Bounds | null> {
  const known = ({ bounds, box }: Facts): Bounds | null | undefined => (rough && box ? box : bounds);
  const unknown = partsWhere(dataset, (facts) => known(facts) === undefined);
  await forEachPart(unknown, context, 'Finding the bounds', async (part) =>
    learnBounds(factsOf(part), await part.load()),
  );
  const own = dataset.parts.map((part) => known(factsOf(part)) ?? null).reduce(union, null);
  return context.team.allReduce(own, union);
}

/** Collective. Of the finite values on real zones, or of a vector's magnitude; null when there are none. */
export async function rangeOf(dataset: Dataset, name: string, context: TeamContext): Promise<Range | null> {
  const unknown = partsWhere(dataset, ({ ranges }) => !ranges.has(name));
  await forEachPart(unknown, context, `Finding the range of ${name}`, async (part) =>
    learnRange(factsOf(part), await part.load(), name),
  );
  const own = dataset.parts.map((part) => factsOf(part).ranges.get(name) ?? null).reduce(union, null);
  return context.team.allReduce(own, union);
}
