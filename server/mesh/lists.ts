import type { NumericArray } from '../../shared/values.ts';

/** A typed array that grows. Hot loops may `reserve`, then write to `items` and advance `length` themselves. */
export class List<Items extends NumericArray> {
  items: Items;
  length = 0;

  constructor(private readonly Type: new (length: number) => Items) {
    this.items = new Type(64);
  }

  reserve(more: number): Items {
    if (this.length + more > this.items.length) {
      const grown = new this.Type(Math.max(this.length + more, this.items.length * 2));
      grown.set(this.items.subarray(0, this.length));
      this.items = grown;
    }
    return this.items;
  }

  push(value: number): void {
    if (this.length === this.items.length) this.reserve(1);
    this.items[this.length++] = value;
  }

  /** Valid until the list next changes. */
  view(): Items {
    return this.items.subarray(0, this.length) as Items;
  }

  copy(): Items {
    return this.items.slice(0, this.length) as Items;
  }
}

export function arrayLike<Items extends NumericArray>(model: Items, length: number): Items {
  return new (model.constructor as new (length: number) => Items)(length);
}

/** The tuples of `values` at the given places. */
export function pick<Items extends NumericArray>(values: Items, places: ArrayLike<number>, components = 1): Items {
  const picked = arrayLike(values, places.length * components);
  const words = values.BYTES_PER_ELEMENT / 4;
  if (words >= 1 && places instanceof Uint32Array) {
    pickWords(wordsOf(values), places, components * words, wordsOf(picked));
    return picked;
  }
  for (let at = 0, to = 0; at < places.length; at++) {
    for (let from = places[at] * components, end = from + components; from < end; from++) picked[to++] = values[from];
  }
  return picked;
}

/** The same memory. Loops over signed words are the quickest. */
export const wordsOf = ({ buffer, byteOffset, byteLength }: NumericArray): Int32Array =>
  new Int32Array(buffer, byteOffset, byteLength / 4);

/** A loop that meets only one type of array is several times faster than one that meets them all. */
function pickWords(words: Int32Array, places: Uint32Array, width: number, picked: Int32Array): void {
  for (let at = 0, to = 0; at < places.length; at++) {
    for (let from = places[at] * width, end = from + width; from < end; from++) picked[to++] = words[from];
  }
}

/** The numbers below `count` that pass the test. */
export function indicesWhere(count: number, test: (index: number) => unknown): Uint32Array {
  const found = new List(Uint32Array);
  for (let index = 0; index < count; index++) if (test(index)) found.push(index);
  return found.view();
}

/** Numbers the nodes in the order of their first use. `nodes` gives each new number's old one. */
export function renumber(used: Uint32Array, nodeCount: number): { indices: Uint32Array; nodes: Uint32Array } {
  const numbers = new Uint32Array(nodeCount);
  const indices = new Uint32Array(used.length);
  const nodes = new Uint32Array(Math.min(used.length, nodeCount));
  return { indices, nodes: nodes.subarray(0, numberByUse(used, numbers, indices, nodes)) };
}

function numberByUse(used: Uint32Array, numbers: Uint32Array, indices: Uint32Array, nodes: Uint32Array): number {
  let count = 0;
  for (let at = 0; at < used.length; at++) {
    const node = used[at];
    if (numbers[node] === 0) {
      nodes[count] = node;
      numbers[node] = ++count;
    }
    indices[at] = numbers[node] - 1;
  }
  return count;
}

export function shifted(numbers: Uint32Array, by: number): Uint32Array {
  const moved = new Uint32Array(numbers.length);
  for (let at = 0; at < moved.length; at++) moved[at] = numbers[at] + by;
  return moved;
}

/** Keeps a result for as long as its immutable argument lives. */
export function perObject<Key extends object, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const known = new WeakMap<Key, Value>();
  return (key) => {
    if (!known.has(key)) known.set(key, compute(key));
    return known.get(key) as Value;
  };
}

export function joined<Items extends NumericArray>(Type: new (length: number) => Items, parts: NumericArray[]): Items {
  const all = new Type(parts.reduce((length, part) => length + part.length, 0));
  let at = 0;
  for (const part of parts) {
    all.set(part, at);
    at += part.length;
  }
  return all;
}

export function mapValues<Value>(map: Map<string, Value>, change: (value: Value) => Value): Map<string, Value> {
  return new Map([...map].map(([name, value]) => [name, change(value)]));
}

export function numbersIn([first, end]: [first: number, end: number]): Uint32Array {
  const numbers = new Uint32Array(end - first);
  for (let at = 0; at < numbers.length; at++) numbers[at] = first + at;
  return numbers;
}

export const sequence = (count: number): number[] => Array.from({ length: count }, (_, at) => at);
