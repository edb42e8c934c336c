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
  for (let c = 0; c < components; c++) {
    for (let at = 0; at < places.length; at++) picked[at * components + c] = values[places[at] * components + c];
  }
  return picked;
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
  let count = 0;
  for (let at = 0; at < used.length; at++) {
    const node = used[at];
    if (numbers[node] === 0) {
      nodes[count] = node;
      numbers[node] = ++count;
    }
    indices[at] = numbers[node] - 1;
  }
  return { indices, nodes: nodes.subarray(0, count) };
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
