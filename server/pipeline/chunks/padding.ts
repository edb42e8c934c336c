import { type NumberedCells, pickCells } from '../../mesh/cells/numbered.ts';
import { compared, countItems, type Groups, grouped, groupsAt, groupsIn, itemsOf } from '../../mesh/groups.ts';
import { joined, pick, shifted } from '../../mesh/lists.ts';
import { NumberSet } from '../../mesh/number-set.ts';
import { byRun } from './hosts.ts';
import { type Addressed, type Letter, runOf, type Slots } from './slots.ts';

/*
 * A chunk's padding is the cells of others that share a node with it, then those that share a node with these, and so on.
 * Each slot keeps the register for one run of the nodes: which chunks use each. A chunk names the nodes around which it
 * wants cells, the registers pass that on to their users, and those send the cells. So no slot sees the whole mesh.
 */

const LABEL = 'Finding neighbouring cells';
/** Where a chunk's nodes are wanted this often, as is one that most cells share, its padding would dwarf it. */
const MOST_WISHES = { perCorner: 2, spare: 2 ** 14 };

export interface Chunk {
  cells: NumberedCells;
  nodes: NumberSet;
}

export interface Surroundings {
  padding: NumberedCells[];
  /** The nodes of the chunk and its padding. */
  reached: Uint32Array;
  /** Those of its own nodes that other chunks use too. */
  seam: Uint32Array;
  /** Nodes of the slot's run that no cell uses. */
  unused: Uint32Array;
}

/** Slots, and for each a node around which it wants cells. */
interface Wishes {
  askers: Uint32Array;
  nodes: Uint32Array;
}

function wishesIn(letters: Letter<Uint32Array>[]): Wishes {
  const askers = letters.map(({ from, value }) => new Uint32Array(value.length).fill(from));
  const nodes = letters.map(({ value }) => value);
  return { askers: joined(Uint32Array, askers), nodes: joined(Uint32Array, nodes) };
}

/** Each wish, to the other users of its node. `places` are those of the nodes in the run. */
function passedOn(users: Groups, places: Uint32Array, { askers, nodes }: Wishes, slots: number): Addressed<Wishes> {
  const { turns, items } = itemsOf(users, places);
  const toOthers = compared(items, pick(askers, turns), false);
  return groupsIn(grouped(slots, pick(items, toOthers), pick(turns, toOthers))).map(([user, wishes]) => [
    user,
    { askers: pick(askers, wishes), nodes: pick(nodes, wishes) },
  ]);
}

/** The nodes that were asked about, and by asker the places of the cells around them. Undefined if those are too many. */
function granted(
  { offsets, connectivity }: NumberedCells,
  letters: Letter<Wishes>[],
  slots: number,
): { asked: NumberSet; places: Addressed<Uint32Array> } | undefined {
  const [nodes, askers] = (['nodes', 'askers'] as const).map((key) =>
    joined(
      Uint32Array,
      letters.map(({ value }) => value[key]),
    ),
  );
  const asked = new NumberSet(nodes);
  const askersOf = grouped(asked.size, asked.toPlaces(nodes), askers);
  const corners = asked.findIn(connectivity);
  const wishes = asked.toPlaces(pick(connectivity, corners));
  if (countItems(askersOf.starts, wishes) > connectivity.length * MOST_WISHES.perCorner + MOST_WISHES.spare)
    return undefined;
  const { turns, items } = itemsOf(askersOf, wishes);
  const cells = groupsIn(grouped(slots, items, pick(groupsAt(offsets, corners), turns)));
  return { asked, places: cells.map(([asker, places]) => [asker, withoutRepeats(places)]) };
}

function withoutRepeats(rising: Uint32Array): Uint32Array {
  return joined(Uint32Array, [pick(rising, compared(rising, rising.subarray(1), false)), rising.subarray(-1)]);
}

/** Collective. At least one layer. Undefined if the padding would be far larger than the mesh. */
export async function surroundingsOf(
  slots: Slots,
  chunks: Chunk[],
  nodeCount: number,
  layers: number,
): Promise<Surroundings[] | undefined> {
  const none = new Uint32Array();
  const found = chunks.map(
    ({ nodes }): Surroundings => ({ padding: [], reached: nodes.toArray(), seam: none, unused: none }),
  );
  const registers: Groups[] = [];
  let fronts = found.map(({ reached }) => reached);
  for (let layer = 0; layer < layers; layer++) {
    const named = await slots.post(LABEL, (at) =>
      [...byRun(fronts[at], slots.count, nodeCount).entries()].filter(([, nodes]) => nodes.length > 0),
    );
    const passed = await slots.post(LABEL, (at) => {
      const wishes = wishesIn(named[at].splice(0));
      const [first, end] = runOf(slots.own[at], slots.count, nodeCount);
      const places = shifted(wishes.nodes, -first);
      if (layer === 0) {
        registers[at] = grouped(end - first, places, wishes.askers);
        const { starts } = registers[at];
        found[at].unused = shifted(compared(starts, starts.subarray(1), true), first);
      }
      return passedOn(registers[at], places, wishes, slots.count);
    });
    let tooMany = false;
    const sent = await slots.post(LABEL, (at) => {
      const { cells } = chunks[at];
      const grant = tooMany ? undefined : granted(cells, passed[at].splice(0), slots.count);
      tooMany = !grant;
      if (grant && layer === 0) found[at].seam = grant.asked.toArray();
      return (grant?.places ?? []).map(([asker, places]) => [asker, pickCells(cells, places)]);
    });
    if (await slots.any(tooMany)) return undefined;
    fronts = await slots.map(LABEL, (at) => {
      const added = sent[at].map(({ value }) => value);
      const known = found[at].reached;
      found[at].padding.push(...added);
      found[at].reached = new NumberSet(known, ...added.map(({ connectivity }) => connectivity)).toArray();
      if (layer === layers - 1) return none;
      return pick(found[at].reached, new NumberSet(known).findIn(found[at].reached, true));
    });
  }
  return found;
}
