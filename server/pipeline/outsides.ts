import { group } from 'd3-array';
import { extractZones } from '../mesh/extract.ts';
import { indicesWhere } from '../mesh/lists.ts';
import { zoneCenters } from '../mesh/measures/sizes.ts';
import { rimOf } from '../mesh/rim.ts';
import type { Block } from '../mesh/types.ts';
import { areOneBlock } from './chunks/identity.ts';
import { forEachWithFacets } from './chunks/seam-facets.ts';
import { contacts } from './contacts.ts';
import { mapBlocks } from './parts.ts';
import { forEachSurface } from './surfaces.ts';
import type { Dataset, TeamContext } from './types.ts';

/** `input` with these blocks in place of its own. */
function holding(input: Dataset, blocks: { key: number; block: Block }[]): Dataset {
  const parts = [...group(blocks, ({ key }) => key)].map(([key, entries]) => ({
    key,
    load: async () => entries.map(({ block }) => block),
  }));
  return mapBlocks({ ...input, parts: parts.sort((a, b) => a.key - b.key) }, (block) => block);
}

/** Collective. The outer faces of solids, and all thinner cells. */
export async function outerSurface(input: Dataset, context: TeamContext): Promise<Dataset> {
  const surfaces: { key: number; block: Block }[] = [];
  await forEachSurface(input, context, 'Finding the outer faces', (block, { key }) => surfaces.push({ key, block }));
  return holding(input, surfaces);
}

/** Collective. Leaves out the edges between blocks. */
export async function outerEdges(input: Dataset, context: TeamContext): Promise<Dataset> {
  const { team, signal } = context;
  const rims: { key: number; place: number; block: Block }[] = [];
  await forEachWithFacets(input, context, 'Finding the outer edges', 2, (block, { key }, place, facets) =>
    rims.push({ key, place, block: rimOf(block, signal, facets) }),
  );
  if (await areOneBlock(input, rims, context)) return holding(input, rims);
  const met = await contacts(
    team,
    rims.map(({ block }, at) => ({ points: zoneCenters(block.mesh), labels: at * team.size + team.index })),
  );
  const alone = met.map((others) => indicesWhere(others.length, (edge) => others[edge] < 0));
  return holding(
    input,
    rims.map(({ key, block }, at) => ({ key, block: extractZones(block, alone[at]) })),
  );
}
