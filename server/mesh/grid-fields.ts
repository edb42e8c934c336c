import type { NumericArray } from '../../shared/values.ts';
import { nodeCount } from './grid.ts';
import { type Classes, wordsFor } from './kernels/plain.ts';
import { scans } from './kernels/scans.ts';
import type { RectilinearMesh } from './types.ts';

/** What the contour of a grid needs of a field: the side of every node, and the values of a few. */
export interface GridField extends Classes {
  level: number;
  valueAt(node: number, i: number, j: number, k: number): number;
}

export function storedField(values: NumericArray, level: number): GridField {
  return { ...scans.classify(values, level), level, valueAt: (node) => values[node] };
}

/** The level 0 of a function that only rises or only falls along x, found by halving each row. */
export function monotonicField(mesh: RectilinearMesh, of: (x: number, y: number, z: number) => number): GridField {
  const [xs, ys, zs] = mesh.axes;
  const bits = wordsFor(nodeCount(mesh));
  let row = 0;
  for (const z of zs) {
    for (const y of ys) {
      const startsAbove = of(xs[0], y, z) >= 0;
      let change = xs.length;
      if (startsAbove !== of(xs[xs.length - 1], y, z) >= 0) {
        for (let same = 0; change - same > 1; ) {
          const middle = (same + change) >> 1;
          if (startsAbove === of(xs[middle], y, z) >= 0) same = middle;
          else change = middle;
        }
      }
      setBits(bits, startsAbove ? row : row + change, row + (startsAbove ? change : xs.length));
      row += xs.length;
    }
  }
  return { bits, hasNaN: false, level: 0, valueAt: (_node, i, j, k) => of(xs[i], ys[j], zs[k]) };
}

function setBits(bits: Int32Array, first: number, end: number): void {
  for (let at = first; at < end; at = (at | 31) + 1) {
    bits[at >>> 5] |= (-1 >>> (32 - Math.min(32, end - at))) << at;
  }
}
