import type { QueryResult } from '../../shared/protocol/engine.ts';
import { zoneCount } from '../mesh/grid.ts';
import { type Block, GHOST_PADDING } from '../mesh/types.ts';
import { foldBlocks, sum } from '../pipeline/parts.ts';
import type { Query } from '../pipeline/types.ts';
import { chosenData } from './wording.ts';

function countZones({ mesh, ghostZones }: Block): { real: number; ghosts: number } {
  if (!ghostZones) return { real: zoneCount(mesh), ghosts: 0 };
  const counts = { real: 0, ghosts: 0 };
  for (let zone = 0; zone < ghostZones.length; zone++) {
    if (ghostZones[zone] === 0) counts.real++;
    else if (!(ghostZones[zone] & GHOST_PADDING)) counts.ghosts++;
  }
  return counts;
}

export const numZones: Query = {
  name: 'NumZones',
  async run(input, args, context): Promise<QueryResult> {
    const { dataset, which } = chosenData(input, args, context);
    const [real, ghosts] = await foldBlocks(dataset, context, 'Counting zones', countZones, (counts) => [
      sum(counts.map((count) => count.real)),
      sum(counts.map((count) => count.ghosts)),
    ]);
    const text = `The ${which} number of zones is ${real}.`;
    if (ghosts === 0) return { value: real, text, details: { num_zones: real } };
    return {
      value: [real, ghosts],
      text: `${text}\nThe number of ghost zones is ${ghosts}.`,
      details: { num_zones: real, num_ghost_zones: ghosts },
    };
  },
};
