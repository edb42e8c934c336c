import { indicesWhere, pick } from './lists.ts';
import { boundsOfPoints } from './measures/extents.ts';

/** Space halved over and over. Entry n is the plane that has region n - 1 below it and region n above. */
export interface Bisection {
  axes: Uint8Array;
  places: Float64Array;
}

/** So many boxes, with about as many of these points in each. */
export function bisect(sample: Float64Array, regions: number): Bisection {
  const planes = { axes: new Uint8Array(regions), places: new Float64Array(regions) };
  const halve = (points: Float64Array, first: number, end: number): void => {
    const bounds = boundsOfPoints(points);
    if (end - first < 2 || !bounds) return;
    const middle = (first + end) >> 1;
    const sides = [0, 2, 4].map((at) => bounds[at + 1] - bounds[at]);
    const axis = sides.indexOf(Math.max(...sides));
    const along = points.filter((_, at) => at % 3 === axis);
    const place = along.toSorted()[Math.floor((along.length * (middle - first)) / (end - first))];
    planes.axes[middle] = axis;
    planes.places[middle] = place;
    const side = (below: boolean): Uint32Array => indicesWhere(along.length, (at) => along[at] < place === below);
    halve(pick(points, side(true), 3), first, middle);
    halve(pick(points, side(false), 3), middle, end);
  };
  halve(sample, 0, regions);
  return planes;
}

/** The region of each point. */
export function regionsOf({ axes, places }: Bisection, points: ArrayLike<number>): Uint32Array {
  const regions = new Uint32Array(points.length / 3);
  for (let point = 0; point < regions.length; point++) {
    let first = 0;
    for (let end = axes.length; end - first > 1; ) {
      const middle = (first + end) >> 1;
      if (points[point * 3 + axes[middle]] < places[middle]) end = middle;
      else first = middle;
    }
    regions[point] = first;
  }
  return regions;
}
