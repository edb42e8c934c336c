const bits = new Float64Array(3);
const words = new Int32Array(bits.buffer);

export function hashTriple(x: number, y: number, z: number): number {
  // Adding zero turns -0 into 0.
  bits[0] = x + 0;
  bits[1] = y + 0;
  bits[2] = z + 0;
  let hash = 0;
  for (let at = 0; at < 6; at++) {
    hash = Math.imul(hash ^ words[at], 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  return hash >>> 0;
}

/** Numbers distinct triples of numbers in the order in which they are first seen. */
export class TripleNumbers {
  count = 0;
  private readonly slots: Uint32Array;
  private readonly triples: Float64Array;

  constructor(capacity: number) {
    this.slots = new Uint32Array(2 ** Math.ceil(Math.log2(capacity * 2 + 2)));
    this.triples = new Float64Array(capacity * 3);
  }

  numberOf(x: number, y: number, z: number): number {
    const { slots, triples } = this;
    const mask = slots.length - 1;
    let slot = hashTriple(x, y, z) & mask;
    for (; slots[slot] !== 0; slot = (slot + 1) & mask) {
      const at = (slots[slot] - 1) * 3;
      if (triples[at] === x && triples[at + 1] === y && triples[at + 2] === z) return slots[slot] - 1;
    }
    triples[this.count * 3] = x;
    triples[this.count * 3 + 1] = y;
    triples[this.count * 3 + 2] = z;
    slots[slot] = ++this.count;
    return this.count - 1;
  }
}
