import { TOLERANCE } from './location.ts';

/** Finds values among the rising or falling coordinates of a grid's axis. */
export class Axis {
  /** The interval found last, and the place within it. */
  index = 0;
  fraction = 0;
  private readonly last: number;
  private readonly sign: number;
  /** The ends of that interval, which the next value is likely to be in. */
  private start = Number.NaN;
  private end = Number.NaN;
  private known = 0;

  constructor(
    private readonly nodes: Float64Array,
    private readonly flatTolerance: number,
  ) {
    this.last = nodes.length - 1;
    this.sign = nodes[this.last] < nodes[0] ? -1 : 1;
  }

  /** A value on a node belongs to the interval before it. */
  find(value: number): boolean {
    const { sign } = this;
    if (!(sign * (value - this.start) > 0 && sign * (value - this.end) <= 0)) return this.search(value);
    this.index = this.known;
    this.fraction = (value - this.start) / (this.end - this.start);
    return true;
  }

  private search(value: number): boolean {
    const { nodes, last, sign } = this;
    if (last === 0) return Math.abs(value - nodes[0]) <= this.flatTolerance;
    // On an even axis the first guess is right.
    let low = Math.max(0, Math.min(last - 1, ((value - nodes[0]) / (nodes[last] - nodes[0])) * last)) | 0;
    if (!(sign * (value - nodes[low]) > 0 && sign * (value - nodes[low + 1]) <= 0)) {
      low = 0;
      for (let high = last - 1; low < high; ) {
        const middle = (low + high) >> 1;
        if (sign * (value - nodes[middle + 1]) > 0) low = middle + 1;
        else high = middle;
      }
    }
    this.index = this.known = low;
    this.start = nodes[low];
    this.end = nodes[low + 1];
    this.fraction = (value - this.start) / (this.end - this.start || 1);
    return this.fraction >= -TOLERANCE && this.fraction <= 1 + TOLERANCE;
  }

  /** The neighbouring interval that also holds the value: 1, -1, or 0 for none. */
  get tie(): number {
    if (this.last > 0 && this.fraction >= 1 - TOLERANCE && this.index + 1 < this.last) return 1;
    return this.fraction <= TOLERANCE && this.index > 0 ? -1 : 0;
  }
}
