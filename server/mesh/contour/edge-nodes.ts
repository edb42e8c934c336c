import type { NumericArray } from '../../../shared/values.ts';
import type { NodeSources } from '../derive.ts';
import { List } from '../lists.ts';
import { crossingFraction } from './cases.ts';

export const ABOVE = 1;
export const BELOW = 2;
const UNKNOWN = 4;

/** Per node: ABOVE, which includes the level itself, BELOW, or neither for NaN. */
export function sidesOf(values: NumericArray, level: number): Uint8Array {
  const sides = new Uint8Array(values.length);
  for (let node = 0; node < values.length; node++) {
    sides[node] = values[node] >= level ? ABOVE : values[node] < level ? BELOW : UNKNOWN;
  }
  return sides;
}

/** The new nodes on crossed edges. Each is made once, and one that falls on an old node is that node. */
export class EdgeNodes {
  /** Per old node: the last new node that leads to it, counted from 1. `next` gives the one before. */
  private readonly heads: Int32Array;
  private readonly next = new List(Int32Array);
  private readonly from = new List(Uint32Array);
  private readonly to = new List(Uint32Array);

  constructor(
    private readonly values: NumericArray,
    private readonly level: number,
  ) {
    this.heads = new Int32Array(values.length);
  }

  /** Always from the node below to the node above, so that two domains get the same bits. */
  between(below: number, above: number): number {
    const start = this.values[above] === this.level ? above : below;
    const from = this.from.items;
    const next = this.next.items;
    for (let entry = this.heads[above]; entry !== 0; entry = next[entry - 1]) {
      if (from[entry - 1] === start) return entry - 1;
    }
    return this.add(start, above);
  }

  private add(start: number, above: number): number {
    const { next, from, to, heads } = this;
    const number = to.length;
    if (number === to.items.length) for (const list of [next, from, to]) list.reserve(1);
    next.items[number] = heads[above];
    from.items[number] = start;
    to.items[number] = above;
    heads[above] = next.length = from.length = to.length = number + 1;
    return number;
  }

  sources(): NodeSources {
    const [from, to] = [this.from.view(), this.to.view()];
    return { kind: 'edges', from, to, t: fractions(this.values, this.level, from, to) };
  }
}

function fractions(values: NumericArray, level: number, from: Uint32Array, to: Uint32Array): Float64Array {
  const t = new Float64Array(to.length);
  for (let node = 0; node < t.length; node++) t[node] = crossingFraction(values[from[node]], values[to[node]], level);
  return t;
}
