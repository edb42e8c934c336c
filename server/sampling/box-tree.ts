const LEAF_SIZE = 8;

/** A bounding volume hierarchy. Unlike even bins, it stays fast on meshes whose cells differ greatly in size. */
export class BoxTree {
  /** Per tree node: its bounds, and its run of `order`. A node that splits has its second child at `second`. */
  private readonly bounds: Float64Array;
  private readonly runs: Uint32Array;
  private readonly second: Uint32Array;
  private readonly stack = new Uint32Array(64);
  private nodes = 0;

  /** `boxes` has six bounds per item, and `order` lists the items to hold. It is rearranged. */
  constructor(
    private readonly boxes: Float64Array,
    private readonly order: Uint32Array,
  ) {
    const most = 2 * Math.ceil(order.length / (LEAF_SIZE / 2)) + 1;
    this.bounds = new Float64Array(most * 6);
    this.runs = new Uint32Array(most * 2);
    this.second = new Uint32Array(most);
    this.build(0, order.length);
  }

  /** Offers each item whose box holds the point, until one is accepted. */
  find(x: number, y: number, z: number, accept: (item: number) => boolean): boolean {
    const { stack, bounds, runs, second, order, boxes } = this;
    stack[0] = 0;
    for (let depth = 1; depth > 0; ) {
      const node = stack[--depth];
      if (!holds(bounds, node * 6, x, y, z)) continue;
      if (second[node] > 0) {
        stack[depth++] = second[node];
        stack[depth++] = node + 1;
        continue;
      }
      for (let at = runs[node * 2]; at < runs[node * 2 + 1]; at++) {
        if (holds(boxes, order[at] * 6, x, y, z) && accept(order[at])) return true;
      }
    }
    return false;
  }

  private build(first: number, end: number): number {
    const { bounds, boxes, order } = this;
    const node = this.nodes++;
    this.runs.set([first, end], node * 2);
    let [widest, widestAxis] = [-1, 0];
    for (let axis = 0; axis < 6; axis += 2) {
      let [low, high] = [Infinity, -Infinity];
      for (let at = first; at < end; at++) {
        const box = order[at] * 6 + axis;
        if (boxes[box] < low) low = boxes[box];
        if (boxes[box + 1] > high) high = boxes[box + 1];
      }
      bounds[node * 6 + axis] = low;
      bounds[node * 6 + axis + 1] = high;
      if (high - low > widest) [widest, widestAxis] = [high - low, axis];
    }
    if (end - first > LEAF_SIZE) {
      const middle = (first + end) >>> 1;
      this.partition(first, end - 1, middle, widestAxis);
      this.build(first, middle);
      this.second[node] = this.build(middle, end);
    }
    return node;
  }

  /** Quickselect: afterwards no item before `middle` has its centre beyond one after it. */
  private partition(from: number, to: number, middle: number, axis: number): void {
    const { boxes, order } = this;
    const centre = (at: number): number => boxes[order[at] * 6 + axis] + boxes[order[at] * 6 + axis + 1];
    for (let left = from, right = to; left < right; ) {
      const pivot = centre((left + right) >>> 1);
      let i = left;
      let j = right;
      while (i <= j) {
        while (centre(i) < pivot) i++;
        while (centre(j) > pivot) j--;
        if (i > j) break;
        const held = order[i];
        order[i++] = order[j];
        order[j--] = held;
      }
      if (middle <= j) right = j;
      else if (middle >= i) left = i;
      else return;
    }
  }
}

export function holds(b: ArrayLike<number>, at: number, x: number, y: number, z: number): boolean {
  return x >= b[at] && x <= b[at + 1] && y >= b[at + 2] && y <= b[at + 3] && z >= b[at + 4] && z <= b[at + 5];
}
