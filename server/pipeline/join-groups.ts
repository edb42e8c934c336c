import { group } from 'd3-array';
import { withoutPadding } from '../mesh/extract.ts';
import { zoneCount } from '../mesh/grid.ts';
import { joinBlocks } from '../mesh/join.ts';
import type { Block } from '../mesh/types.ts';
import { forEachBlock } from './parts.ts';
import type { Dataset, TeamContext } from './types.ts';

interface Piece {
  key: number;
  id: number;
  block: Block;
}

/**
 * Collective. Makes one block of each group, such as the slabs of a domain, on the first member that has a piece of it.
 * `own` holds this member's, by their numbers among all `count`. Everything is in memory at once.
 */
export async function joinGroups(
  dataset: Dataset,
  groupOf: (block: Block) => number,
  context: TeamContext,
): Promise<{ count: number; own: Map<number, Block> }> {
  const { team } = context;
  const pieces: Piece[] = [];
  await forEachBlock(dataset, context, 'Joining blocks', (padded, { key }) => {
    const block = withoutPadding(padded);
    if (zoneCount(block.mesh) > 0) pieces.push({ key, id: groupOf(block), block });
  });
  const held = await team.allGather(pieces.map(({ id }) => id));
  const owners = new Map(held.flatMap((ids, member) => ids.map((id) => [id, member] as const)).reverse());
  const numbers = new Map([...owners.keys()].sort((a, b) => a - b).map((id, number) => [id, number]));
  const leaving = pieces.filter(({ id }) => owners.get(id) !== team.index);
  const staying = pieces.filter(({ id }) => owners.get(id) === team.index);
  // One block at a time, since a message has a limit.
  for (let round = 0, rounds = await team.allReduce(leaving.length, Math.max); round < rounds; round++) {
    const piece = leaving.at(round);
    const incoming = await team.exchange(held.map((_, to) => (piece && owners.get(piece.id) === to ? piece : null)));
    staying.push(...incoming.filter((arrived) => arrived !== null));
  }
  const groups = group(
    staying.sort((a, b) => a.key - b.key),
    ({ id }) => numbers.get(id) as number,
  );
  const own = [...groups].map(([number, members]) => [number, joinBlocks(members.map(({ block }) => block))] as const);
  return { count: numbers.size, own: new Map(own) };
}
