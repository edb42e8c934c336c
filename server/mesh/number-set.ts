import { builtIndexKernel } from './kernels/indices.ts';
import { List, wordsOf } from './lists.ts';
import { rangeOfValues } from './measures/extents.ts';

/* The loops take plain signed arrays: V8 compiles those once, and drops code that knows a class when its objects die. */

function bitCount(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const fours = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((fours + (fours >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** The distinct numbers of some lists, all under 2^31. It takes a quarter of a byte for each from its least to its greatest. */
export class NumberSet {
  readonly size: number;
  private readonly first: number;
  /** The last word is empty, and stands for all numbers outside. */
  private readonly bits: Int32Array;
  /** Per word of bits, and for their end: how many members come before it. */
  private readonly before: Int32Array;

  constructor(...lists: Uint32Array[]) {
    const ends = lists.flatMap((list) => builtIndexKernel()?.range(list) ?? rangeOfValues(list) ?? []);
    const span = ends.length > 0 ? Math.max(...ends) - Math.min(...ends) + 1 : 0;
    this.first = span > 0 ? Math.min(...ends) | 0 : 0;
    this.bits = new Int32Array(Math.ceil(span / 32) + 1);
    for (const list of lists) {
      if (!isDense(list, this.bits) || !builtIndexKernel()?.mark(list, this.first, this.bits))
        mark(wordsOf(list), this.first, this.bits);
    }
    this.before = countsBefore(this.bits);
    this.size = this.before[this.bits.length];
  }

  /** Writes over each member in the list how many members are less. */
  toPlaces(members: Uint32Array): Uint32Array {
    const { first, bits, before } = this;
    if (!isDense(members, bits) || !builtIndexKernel()?.toPlaces(members, first, bits))
      toPlaces(wordsOf(members), first, bits, before);
    return members;
  }

  /** Where in the list its members are. With `others`, where the other numbers are. */
  findIn(list: Uint32Array, others = false): Uint32Array {
    const found = new List(Uint32Array);
    for (let from = 0; from < list.length; from += BATCH) {
      const part = list.subarray(from, from + BATCH);
      if (!others && this.misses(part)) continue;
      const room = wordsOf(found.reserve(part.length).subarray(found.length));
      found.length += find(wordsOf(part), this.first, this.bits, others ? 0 : 1, from, room);
    }
    return found.view();
  }

  /** Rising. */
  toArray(): Uint32Array {
    const members = new Uint32Array(this.size);
    listMembers(this.bits, this.first, wordsOf(members));
    return members;
  }

  /** A quick way to tell, where the numbers of the list are close together. */
  private misses(list: Uint32Array): boolean {
    const range = builtIndexKernel()?.range(list);
    if (!range) return false;
    const wordOf = (number: number): number =>
      Math.max(0, Math.min(this.bits.length, Math.floor((number - this.first) / 32)));
    return this.before[wordOf(range[0])] === this.before[wordOf(range[1] + 32)];
  }
}

const BATCH = 8192;

/** A list that is longer than its span is worth a table with a place for every number. */
const isDense = (list: Uint32Array, bits: Int32Array): boolean => list.length >= bits.length * 16;

function mark(list: Int32Array, first: number, bits: Int32Array): void {
  for (let at = 0; at < list.length; at++) {
    const bit = (list[at] - first) | 0;
    bits[bit >> 5] |= 1 << bit;
  }
}

function countsBefore(bits: Int32Array): Int32Array {
  const before = new Int32Array(bits.length + 1);
  for (let word = 0; word < bits.length; word++) before[word + 1] = before[word] + bitCount(bits[word]);
  return before;
}

function toPlaces(list: Int32Array, first: number, bits: Int32Array, before: Int32Array): void {
  for (let at = 0; at < list.length; at++) {
    const bit = (list[at] - first) | 0;
    list[at] = before[bit >> 5] + bitCount(bits[bit >> 5] & ~(-1 << bit));
  }
}

function find(
  list: Int32Array,
  first: number,
  bits: Int32Array,
  wanted: number,
  base: number,
  found: Int32Array,
): number {
  let count = 0;
  for (let at = 0; at < list.length; at++) {
    const bit = (list[at] - first) | 0;
    const isMember = (bits[Math.min(bit >>> 5, bits.length - 1)] >> bit) & 1;
    found[count] = base + at;
    count += 1 ^ wanted ^ isMember;
  }
  return count;
}

function listMembers(bits: Int32Array, first: number, members: Int32Array): void {
  for (let word = 0, at = 0; word < bits.length; word++) {
    for (let left = bits[word]; left !== 0; left &= (left - 1) | 0) {
      members[at++] = first + word * 32 + 31 - Math.clz32(left & -left);
    }
  }
}
