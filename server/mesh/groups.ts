import { sequence } from './lists.ts';

/*
 * Each long loop here is a function of its own. V8 compiles a loop while it runs, and throws that code away on
 * reaching any line after it that has not run yet. In a first request this cost more than the work.
 */

/** Group g has the items from starts[g] up to starts[g + 1], in the order in which they came. */
export interface Groups {
  starts: Uint32Array;
  items: Uint32Array;
}

/** The items are places in the list. */
export function grouped(count: number, groupOfItem: Uint32Array): Groups {
  const starts = new Uint32Array(count + 2);
  const items = new Uint32Array(groupOfItem.length);
  tally(groupOfItem, starts.subarray(2));
  accumulate(starts);
  deal(groupOfItem, starts.subarray(1), items);
  return { starts: starts.subarray(0, count + 1), items };
}

/** The groups that are not empty, each with its number. */
export const groupsIn = ({ starts, items }: Groups): [group: number, items: Uint32Array][] =>
  sequence(starts.length - 1)
    .filter((group) => starts[group + 1] > starts[group])
    .map((group) => [group, items.subarray(starts[group], starts[group + 1])]);

function tally(groups: Uint32Array, counts: Uint32Array): void {
  for (let at = 0; at < groups.length; at++) counts[groups[at]]++;
}

function accumulate(counts: Uint32Array): void {
  for (let at = 1; at < counts.length; at++) counts[at] += counts[at - 1];
}

function deal(groups: Uint32Array, next: Uint32Array, items: Uint32Array): void {
  for (let at = 0; at < groups.length; at++) items[next[groups[at]]++] = at;
}
