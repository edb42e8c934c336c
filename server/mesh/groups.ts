import { pick, sequence } from './lists.ts';

/*
 * Each long loop here is a function of its own. V8 compiles a loop while it runs, and throws that code away on
 * reaching any line after it that has not run yet. In a first request this cost more than the work.
 */

/** Group g has the items from starts[g] up to starts[g + 1], in the order in which they came. */
export interface Groups {
  starts: Uint32Array;
  items: Uint32Array;
}

/** Without `given`, each item is its own place in the list. */
export function grouped(count: number, groupOfItem: Uint32Array, given?: Uint32Array): Groups {
  const starts = new Uint32Array(count + 2);
  const items = new Uint32Array(groupOfItem.length);
  tally(groupOfItem, starts.subarray(2));
  accumulate(starts);
  deal(groupOfItem, starts.subarray(1), items);
  return { starts: starts.subarray(0, count + 1), items: given ? pick(given, items) : items };
}

/** The groups that are not empty, each with its number. */
export const groupsIn = ({ starts, items }: Groups): [group: number, items: Uint32Array][] =>
  sequence(starts.length - 1)
    .filter((group) => starts[group + 1] > starts[group])
    .map((group) => [group, items.subarray(starts[group], starts[group + 1])]);

/** Pairs, for each of these groups in turn and each of its items: the turn, and the item. */
export function itemsOf({ starts, items }: Groups, groups: Uint32Array): { turns: Uint32Array; items: Uint32Array } {
  const count = countItems(starts, groups);
  const pairs = { turns: new Uint32Array(count), items: new Uint32Array(count) };
  listItems(starts, items, groups, pairs.turns, pairs.items);
  return pairs;
}

export function countItems(starts: Uint32Array, groups: Uint32Array): number {
  let count = 0;
  for (let turn = 0; turn < groups.length; turn++) count += starts[groups[turn] + 1] - starts[groups[turn]];
  return count;
}

/** The places where two lists differ, or with `same` where they do not. */
export function compared(a: Uint32Array, b: Uint32Array, same: boolean): Uint32Array {
  const places = new Uint32Array(Math.min(a.length, b.length));
  return places.slice(0, listCompared(a, b, same ? 1 : 0, places));
}

/** For rising places among the items, the group that each is in. */
export function groupsAt(starts: Uint32Array, places: Uint32Array): Uint32Array {
  const groups = new Uint32Array(places.length);
  for (let at = 0, group = 0; at < places.length; at++) {
    while (starts[group + 1] <= places[at]) group++;
    groups[at] = group;
  }
  return groups;
}

function tally(groups: Uint32Array, counts: Uint32Array): void {
  for (let at = 0; at < groups.length; at++) counts[groups[at]]++;
}

function accumulate(counts: Uint32Array): void {
  for (let at = 1; at < counts.length; at++) counts[at] += counts[at - 1];
}

function deal(groups: Uint32Array, next: Uint32Array, items: Uint32Array): void {
  for (let at = 0; at < groups.length; at++) items[next[groups[at]]++] = at;
}

function listItems(
  starts: Uint32Array,
  all: Uint32Array,
  groups: Uint32Array,
  turns: Uint32Array,
  items: Uint32Array,
): void {
  for (let turn = 0, to = 0; turn < groups.length; turn++) {
    for (let at = starts[groups[turn]]; at < starts[groups[turn] + 1]; at++, to++) {
      turns[to] = turn;
      items[to] = all[at];
    }
  }
}

function listCompared(a: Uint32Array, b: Uint32Array, wanted: number, places: Uint32Array): number {
  let count = 0;
  for (let at = 0; at < places.length; at++) {
    places[count] = at;
    count += 1 ^ wanted ^ Number(a[at] === b[at]);
  }
  return count;
}
