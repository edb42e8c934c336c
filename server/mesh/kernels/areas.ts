import type { FloatArray } from '../../../shared/values.ts';
import { instantiate, reserve } from './module.ts';

/** Runs are summed apart, which keeps rounding small over millions of zones. */
export const SUM_RUN = 4096;
const POINTS_AT = SUM_RUN * 12;
/** The points are copied, so a larger mesh is left to the plain path. */
const MOST_POINT_VALUES = 2 ** 22;

/** The total area of triangles. Unlike JavaScript it is fast from its first call, which a short command needs. */
export function triangleAreas(
  module: WebAssembly.Module,
): (points: FloatArray, corners: Uint32Array) => number | undefined {
  const kernel = instantiate<{ areaOfTriangles(count: number, points: number): number }>(module);
  return (points, corners) => {
    if (points.length > MOST_POINT_VALUES) return undefined;
    const memory = reserve(kernel.memory, POINTS_AT + points.length * 8);
    new Float64Array(memory, POINTS_AT).set(points);
    const run = new Uint32Array(memory, 0, SUM_RUN * 3);
    let total = 0;
    for (let first = 0; first < corners.length; first += run.length) {
      const part = corners.subarray(first, first + run.length);
      run.set(part);
      total += kernel.areaOfTriangles(part.length / 3, POINTS_AT);
    }
    return total;
  };
}
