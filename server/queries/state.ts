import type { QueryResult } from '../../shared/protocol/engine.ts';
import { nodeCount } from '../mesh/grid.ts';
import { type Block, GHOST_PADDING } from '../mesh/types.ts';
import { withNodesOnce } from '../pipeline/chunks/repeats.ts';
import { boundsOf, rangeOf } from '../pipeline/extents.ts';
import { foldBlocks, sum } from '../pipeline/parts.ts';
import type { Query } from '../pipeline/types.ts';
import { countedTest } from './counted.ts';
import { chosenData, shown } from './wording.ts';

function countNodes(block: Block): { real: number; ghosts: number } {
  const counts = countedTest(block, 'node');
  const found = { real: 0, ghosts: 0 };
  const { ghostNodes, originalNodes } = block;
  // Only the file's own nodes can be its ghosts; a cut also makes nodes in the padding of slabs.
  for (let node = 0, count = nodeCount(block.mesh); node < count; node++) {
    if (counts(node)) found.real++;
    else if (!((ghostNodes?.[node] ?? 0) & GHOST_PADDING) && originalNodes?.[node] !== -1) found.ghosts++;
  }
  return found;
}

export const numNodes: Query = {
  name: 'NumNodes',
  async run(input, args, context): Promise<QueryResult> {
    const { dataset, which } = chosenData(input, args, context);
    const [real, ghosts] = await foldBlocks(
      await withNodesOnce(dataset, context),
      context,
      'Counting nodes',
      countNodes,
      (counts) => [sum(counts.map((count) => count.real)), sum(counts.map((count) => count.ghosts))],
    );
    const text = `The ${which} number of nodes is ${real}.`;
    if (ghosts === 0) return { value: real, text, details: { num_nodes: real } };
    return {
      value: [real, ghosts],
      text: `${text}\nThe number of ghost nodes is ${ghosts}.`,
      details: { num_nodes: real, num_ghost_nodes: ghosts },
    };
  },
};

export const spatialExtents: Query = {
  name: 'SpatialExtents',
  async run(input, args, context): Promise<QueryResult> {
    const { dataset, which } = chosenData(input, args, context);
    const bounds = await boundsOf(dataset, context);
    if (!bounds) return { value: null, text: 'There are no zones here.', details: {} };
    const heights = dataset.spatialDimension === 1 ? await rangeOf(dataset, dataset.variable, context) : null;
    const extents = [...bounds.slice(0, dataset.spatialDimension * 2), ...(heights ?? [])];
    return {
      value: extents,
      text: `The ${which} extents are (${extents.map(shown).join(', ')})`,
      details: { extents },
    };
  },
};

/** As in VisIt, a step that names no time or cycle has its own number for both. */
function momentQuery(name: string, key: 'time' | 'cycle', inWords: (value: number) => string): Query {
  return {
    name,
    readsNothing: true,
    async run(_input, _args, { step, pipeline, timelineOf }) {
      const value = step[key] ?? (await timelineOf(pipeline.path))[`${key}s`][pipeline.state] ?? pipeline.state;
      return { value, text: `The ${key} is ${inWords(value)}.`, details: { [key]: value } };
    },
  };
}

export const time = momentQuery('Time', 'time', shown);
export const cycle = momentQuery('Cycle', 'cycle', String);
