import { union } from '../../shared/bounds.ts';
import type { Centering } from '../../shared/protocol/catalog.ts';
import type { Bounds } from '../../shared/values.ts';
import { blockBounds, longestSide } from '../mesh/measures/extents.ts';
import { forEachPart } from '../pipeline/parts.ts';
import type { Dataset, TeamContext } from '../pipeline/types.ts';
import { TOLERANCE } from './location.ts';

/** A box round one part, a little larger than it. `part` is its place in that member's list. */
export interface Region {
  member: number;
  part: number;
  key: number;
  box: Bounds;
}

interface Survey {
  /** By rising key. */
  regions: Region[];
  bounds: Bounds | null;
  /** Of the fields that the parts hold. */
  shapes: Map<string, { centering: Centering; components: number }>;
}

/** Collective. Tells every member where the parts that hold a variable lie. */
export async function survey(dataset: Dataset, name: string, context: TeamContext): Promise<Survey> {
  const own: Survey = { regions: [], bounds: null, shapes: new Map() };
  let place = 0;
  await forEachPart(dataset, context, 'Indexing the mesh', async ({ key, load }) => {
    const part = place++;
    const blocks = (await load()).filter(({ fields }) => fields.has(name));
    for (const [field, { centering, components }] of blocks[0]?.fields ?? [])
      own.shapes.set(field, { centering, components });
    const bounds = blocks.map(blockBounds).reduce(union, null);
    if (!bounds) return;
    const box = bounds.map((end, at) => end + (at % 2 ? 1 : -1) * longestSide(bounds) * TOLERANCE) as Bounds;
    own.regions.push({ member: context.team.index, part, key, box });
    own.bounds = union(own.bounds, bounds);
  });
  return context.team.allReduce(
    own,
    (a, b) => ({
      regions: a.regions.concat(b.regions),
      bounds: union(a.bounds, b.bounds),
      shapes: new Map([...a.shapes, ...b.shapes]),
    }),
    (all) => ({ ...all, regions: all.regions.sort((a, b) => a.key - b.key) }),
  );
}
