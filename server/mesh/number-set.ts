import { rangeOfValues } from './measures/extents.ts';

type Numbers = Uint32Array | Int32Array;

function bitCount(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const fours = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((fours + (fours >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** The distinct numbers of some lists, all under 2^31. It takes a quarter of a byte for each from its least to its greatest. */
export class NumberSet {
  readonly size: number;
  private readonly first: number;
  private readonly bits: Int32Array;
  /** Per word of bits: how many members come before it. */
  private readonly before: Int32Array;

  constructor(...lists: Uint32Array[]) {
    const ends = lists.flatMap((list) => rangeOfValues(list) ?? []);
    const span = ends.length > 0 ? Math.max(...ends) - Math.min(...ends) + 1 : 0;
    this.first = span > 0 ? Math.min(...ends) | 0 : 0;
    this.bits = new Int32Array(Math.ceil(span / 32));
    this.before = new Int32Array(this.bits.length);
    for (const list of lists) mark(this.bits, list, this.first);
    let size = 0;
    for (let word = 0; word < this.bits.length; word++) {
      this.before[word] = size;
      size += bitCount(this.bits[word]);
    }
    this.size = size;
  }

  has(number: number): boolean {
    const bit = number - this.first;
    return bit >>> 5 < this.bits.length && (this.bits[bit >>> 5] & (1 << bit)) !== 0;
  }

  /** How many members are less than this one. */
  placeOf(member: number): number {
    const bit = member - this.first;
    return this.before[bit >>> 5] + bitCount(this.bits[bit >>> 5] & ~(-1 << bit));
  }

  /** Writes its place over each member in the list. */
  toPlaces<List extends Numbers>(members: List): List {
    const { first, bits } = this;
    if (members.length < bits.length * 32) {
      for (let at = 0; at < members.length; at++) members[at] = this.placeOf(members[at]);
      return members;
    }
    // A list that names each several times is worth a table.
    const places = new Uint32Array(bits.length * 32);
    this.toArray().forEach((member, place) => {
      places[member - first] = place;
    });
    lookUp(members, places, first);
    return members;
  }

  /** Rising. */
  toArray(): Uint32Array {
    const { bits, first } = this;
    const members = new Uint32Array(this.size);
    for (let word = 0, at = 0; word < bits.length; word++) {
      for (let left = bits[word]; left !== 0; left &= left - 1) {
        members[at++] = first + word * 32 + 31 - Math.clz32(left & -left);
      }
    }
    return members;
  }
}

function mark(bits: Int32Array, list: Uint32Array, first: number): void {
  for (let at = 0; at < list.length; at++) {
    const bit = (list[at] - first) | 0;
    bits[bit >>> 5] |= 1 << bit;
  }
}

function lookUp(members: Numbers, places: Uint32Array, first: number): void {
  for (let at = 0; at < members.length; at++) members[at] = places[(members[at] - first) | 0];
}
