import { builtIndexKernel } from './kernels/indices.ts';
import { wordsOf } from './lists.ts';
import { rangeOfValues } from './measures/extents.ts';

function bitCount(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const fours = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((fours + (fours >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** The distinct numbers of one or two lists, all under 2^31. It takes a quarter of a byte for each from its least to its greatest. */
export class NumberSet {
  readonly size: number;
  private readonly first: number;
  private readonly bits: Int32Array;
  /** Per word of bits, and for their end: how many members come before it. */
  private readonly before: Int32Array;

  constructor(
    numbers: Uint32Array,
    more: Uint32Array = new Uint32Array(),
    private readonly kernel = builtIndexKernel(),
  ) {
    const lists = [numbers, more];
    const ends = lists.flatMap((list) => kernel?.range(list) ?? rangeOfValues(list) ?? []);
    const span = ends.length > 0 ? Math.max(...ends) - Math.min(...ends) + 1 : 0;
    this.first = span > 0 ? Math.min(...ends) | 0 : 0;
    this.bits = new Int32Array(Math.ceil(span / 32));
    for (const list of lists) {
      if (!isDense(list, this.bits) || !kernel?.mark(list, this.first, this.bits))
        mark(wordsOf(list), this.first, this.bits);
    }
    this.before = countsBefore(this.bits);
    this.size = this.before[this.bits.length];
  }

  /** How many members are less than this one. */
  placeOf(member: number): number {
    const bit = member - this.first;
    return this.before[bit >> 5] + bitCount(this.bits[bit >> 5] & ~(-1 << bit));
  }

  /** Writes its place over each member in the list. */
  toPlaces(members: Uint32Array): Uint32Array {
    const { first, bits, before } = this;
    if (!isDense(members, bits) || !this.kernel?.toPlaces(members, first, bits))
      toPlaces(wordsOf(members), first, bits, before);
    return members;
  }

  /** Rising. */
  toArray(): Uint32Array {
    const members = new Uint32Array(this.size);
    listMembers(this.bits, this.first, wordsOf(members));
    return members;
  }
}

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

function listMembers(bits: Int32Array, first: number, members: Int32Array): void {
  for (let word = 0, at = 0; word < bits.length; word++) {
    for (let left = bits[word]; left !== 0; left &= (left - 1) | 0) {
      members[at++] = first + word * 32 + 31 - Math.clz32(left & -left);
    }
  }
}
