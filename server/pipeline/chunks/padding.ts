import { cellsTouching, type NumberedCells, pickCells } from '../../mesh/cells/numbered.ts';
import { type Groups, grouped, indicesWhere, joined, List } from '../../mesh/lists.ts';
import { NumberSet } from '../../mesh/number-set.ts';
import { byRun } from './hosts.ts';
import { type Addressed, type Letter, runOf, type Slots } from './slots.ts';

/*
 * A chunk's padding is the cells of others that share a node with it, then those that share a node with these, and so on.
 * Each slot keeps the register for one run of the nodes: which chunks use each. A chunk names the nodes around which it
 * wants cells, the registers pass that on to their users, and those send the cells. So no slot sees the whole mesh.
 */

const LABEL = 'Finding neighbouring cells';
/** Where a layer is this many times its chunk, as around a node that most cells share, cutting does not pay. */
const MOST_PADDING = { times: 3, spare: 2 ** 14 };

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

class Register {
  private readonly users: Groups;
  private readonly first: number;

  constructor([first, end]: [number, number], { askers, nodes }: Wishes) {
    const places = new Uint32Array(nodes.length);
    for (let at = 0; at < nodes.length; at++) places[at] = nodes[at] - first;
    this.users = grouped(end - first, places, askers);
    this.first = first;
  }

  unused(): Uint32Array {
    const { starts } = this.users;
    return indicesWhere(starts.length - 1, (at) => starts[at] === starts[at + 1]).map((at) => this.first + at);
  }

  /** Each wish, to the other users of its node. */
  passOn({ askers, nodes }: Wishes): Addressed<Wishes> {
    const { starts, items } = this.users;
    const lists = new Map<number, Record<keyof Wishes, List<Uint32Array>>>();
    for (let wish = 0; wish < nodes.length; wish++) {
      const place = nodes[wish] - this.first;
      for (let at = starts[place]; at < starts[place + 1]; at++) {
        if (items[at] === askers[wish]) continue;
        const list = lists.get(items[at]) ?? { askers: new List(Uint32Array), nodes: new List(Uint32Array) };
        lists.set(items[at], list);
        list.askers.push(askers[wish]);
        list.nodes.push(nodes[wish]);
      }
    }
    return [...lists].map(([user, list]) => [user, { askers: list.askers.view(), nodes: list.nodes.view() }]);
  }
}

/** The nodes that were asked about, and by asker the places of the cells around them. Undefined if those are too many. */
function granted(
  cells: NumberedCells,
  letters: Letter<Wishes>[],
): { asked: NumberSet; places: Map<number, List<Uint32Array>> } | undefined {
  const all = (key: keyof Wishes): Uint32Array =>
    joined(
      Uint32Array,
      letters.map(({ value }) => value[key]),
    );
  const nodes = all('nodes');
  const asked = new NumberSet(nodes);
  const { starts, items: askers } = grouped(asked.size, asked.toPlaces(nodes), all('askers'));
  const { offsets, connectivity, numbers } = cells;
  const places = new Map<number, List<Uint32Array>>();
  const lastGiven: number[] = [];
  let room = numbers.length * MOST_PADDING.times + MOST_PADDING.spare;
  for (const cell of cellsTouching(cells, asked)) {
    for (let corner = offsets[cell]; corner < offsets[cell + 1]; corner++) {
      if (!asked.has(connectivity[corner])) continue;
      const place = asked.placeOf(connectivity[corner]);
      for (let at = starts[place]; at < starts[place + 1]; at++) {
        const asker = askers[at];
        if (lastGiven[asker] === cell) continue;
        if (room-- === 0) return undefined;
        if (!places.has(asker)) places.set(asker, new List(Uint32Array));
        places.get(asker)?.push(cell);
        lastGiven[asker] = cell;
      }
    }
  }
  return { asked, places };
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
  const registers: Register[] = [];
  let fronts = found.map(({ reached }) => reached);
  for (let layer = 0; layer < layers; layer++) {
    const named = await slots.post(LABEL, (at) =>
      [...byRun(fronts[at], slots.count, nodeCount).entries()].filter(([, nodes]) => nodes.length > 0),
    );
    const passed = await slots.post(LABEL, (at) => {
      const wishes = wishesIn(named[at].splice(0));
      registers[at] ??= new Register(runOf(slots.own[at], slots.count, nodeCount), wishes);
      return registers[at].passOn(wishes);
    });
    let tooMany = false;
    const sent = await slots.post(LABEL, (at) => {
      const { cells } = chunks[at];
      const grant = tooMany ? undefined : granted(cells, passed[at].splice(0));
      tooMany = !grant;
      if (grant && layer === 0)
        Object.assign(found[at], { seam: grant.asked.toArray(), unused: registers[at].unused() });
      return [...(grant?.places ?? [])].map(([asker, places]) => [asker, pickCells(cells, places.view())]);
    });
    if (await slots.any(tooMany)) return undefined;
    fronts = await slots.map(LABEL, (at) => {
      const added = sent[at].map(({ value }) => value);
      const known = found[at].reached;
      found[at].padding.push(...added);
      found[at].reached = new NumberSet(known, ...added.map(({ connectivity }) => connectivity)).toArray();
      if (layer === layers - 1) return none;
      const before = new NumberSet(known);
      return found[at].reached.filter((node) => !before.has(node));
    });
  }
  return found;
}
