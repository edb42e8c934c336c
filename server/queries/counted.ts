import type { Centering } from '../../shared/protocol/catalog.ts';
import { originalNode, originalZone } from '../mesh/derive.ts';
import { realTest } from '../mesh/ghosts.ts';
import { nodeCount, zoneCount } from '../mesh/grid.ts';
import { indicesWhere } from '../mesh/lists.ts';
import { type Block, GHOST_PADDING } from '../mesh/types.ts';

/** As `realTest`. A node between two slabs also counts when an operator has left it zones only in the other slab. */
export function countedTest(block: Block, centering: Centering): (index: number) => boolean {
  const isReal = realTest(block, centering);
  const { ghostZones, originalNodes } = block;
  if (centering === 'zone' || !ghostZones || !originalNodes) return isReal;
  const inDomain = realTest({ ...block, ghostZones: ghostZones.map((flags) => flags & ~GHOST_PADDING) }, 'node');
  return (node) => isReal(node) || (originalNodes[node] >= 0 && inDomain(node));
}

/**
 * Gives the real nodes or zones of the blocks of one part, in turn. Each of the file's comes once, however it has been
 * cut, unless `pieces` is set. Nodes that a cut has made come only with `newNodes`.
 */
export function countedOnce({
  newNodes = false,
  pieces = false,
} = {}): (block: Block, centering: Centering) => Uint32Array {
  let seen = new Uint8Array(0);
  const isFirst = (number: number): boolean => {
    if (number >= seen.length) {
      const before = seen;
      seen = new Uint8Array(number * 2 + 1);
      seen.set(before);
    }
    const first = seen[number] === 0;
    seen[number] = 1;
    return first;
  };
  return (block, centering) => {
    const counts = countedTest(block, centering);
    const [count, numberOf] = centering === 'node' ? [nodeCount, originalNode] : [zoneCount, originalZone];
    return indicesWhere(count(block.mesh), (at) => {
      const number = numberOf(block, at);
      return counts(at) && (number < 0 ? newNodes : pieces || isFirst(number));
    });
  };
}
