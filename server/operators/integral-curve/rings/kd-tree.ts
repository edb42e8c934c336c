import { quickselect } from 'd3-array';
import type { Vec3 } from '../../../../shared/values.ts';
import { sequence } from '../../../mesh/lists.ts';

/** Finds the nearest of many points. The middle of each run of `order` splits it, along x, y and z in turn. */
export class KdTree {
  private readonly order: number[];

  /** `points` has x, y and z for each. Those that are not finite are left out. */
  constructor(private readonly points: ArrayLike<number>) {
    this.order = sequence(points.length / 3).filter((at) =>
      Number.isFinite(points[3 * at] + points[3 * at + 1] + points[3 * at + 2]),
    );
    this.split(0, this.order.length, 0);
  }

  /** The point's index, the lowest among equals, or -1 if there is none. */
  nearest(target: Vec3): number {
    const { points, order } = this;
    let [best, least] = [-1, Infinity];
    const search = (first: number, end: number, axis: number): void => {
      if (first >= end) return;
      const middle = (first + end) >>> 1;
      const index = order[middle];
      const squared = target.reduce((sum, part, along) => sum + (part - points[3 * index + along]) ** 2, 0);
      if (squared < least || (squared === least && index < best)) [best, least] = [index, squared];
      const beyond = target[axis] - points[3 * index + axis];
      const [low, high]: [number, number][] = [
        [first, middle],
        [middle + 1, end],
      ];
      search(...(beyond < 0 ? low : high), (axis + 1) % 3);
      if (beyond ** 2 <= least) search(...(beyond < 0 ? high : low), (axis + 1) % 3);
    };
    search(0, order.length, 0);
    return best;
  }

  private split(first: number, end: number, axis: number): void {
    if (end - first < 2) return;
    const { points, order } = this;
    const middle = (first + end) >>> 1;
    const along = (index: unknown): number => points[3 * (index as number) + axis];
    quickselect(order, middle, first, end - 1, (a, b) => along(a) - along(b));
    this.split(first, middle, (axis + 1) % 3);
    this.split(middle + 1, end, (axis + 1) % 3);
  }
}
