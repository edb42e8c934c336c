import { union } from '../../../shared/bounds.ts';
import type { Bounds, NumericArray, Range } from '../../../shared/values.ts';
import { magnitudes } from '../fields.ts';
import { nodesOfRealZones, realZoneSpan, type Span } from '../ghosts.ts';
import { gridOf, slabAxis } from '../grid.ts';
import { builtKernels } from '../kernels/built.ts';
import { plainRange, simdRange } from '../kernels/ranges.ts';
import { indicesWhere, pick } from '../lists.ts';
import { readPoints } from '../points.ts';
import type { Block, Field, Mesh } from '../types.ts';

/* Ranges and bounds are of finite values, and null when there are none. */

export const rangeOfValues = builtKernels ? simdRange(builtKernels) : plainRange;

export function rangeWithInfinities(values: NumericArray): Range | null {
  const infinities = [-Infinity, Infinity].filter((infinity) => values.includes(infinity));
  return infinities.reduce((range, infinity) => union<Range>(range, [infinity, infinity]), rangeOfValues(values));
}

function boundsFrom(ranges: (Range | null)[]): Bounds | null {
  return ranges.includes(null) ? null : (ranges.flat() as Bounds);
}

export function boundsOfPoints(points: NumericArray): Bounds | null {
  let left = Infinity;
  let front = Infinity;
  let bottom = Infinity;
  let right = -Infinity;
  let back = -Infinity;
  let top = -Infinity;

  for (let at = 0; at < points.length; at += 3) {
    const x = points[at];
    const y = points[at + 1];
    const z = points[at + 2];
    if (!Number.isFinite(x + y + z)) continue;
    if (x < left) left = x;
    if (x > right) right = x;
    if (y < front) front = y;
    if (y > back) back = y;
    if (z < bottom) bottom = z;
    if (z > top) top = z;
  }
  return left <= right ? [left, right, front, back, bottom, top] : null;
}

/** Of all nodes, or of a run of them that is whole layers of a structured mesh. */
export function meshBounds(mesh: Mesh, span?: Span): Bounds | null {
  if (mesh.kind !== 'rectilinear') return boundsOfPoints(mesh.points.subarray(...(span ?? []).map((at) => at * 3)));
  const { nodes, nodeStrides } = gridOf(mesh);
  const axis = slabAxis(nodes);
  const layers = mesh.axes[axis].subarray(...(span ?? []).map((at) => at / nodeStrides[axis]));
  return boundsFrom(mesh.axes.with(axis, layers).map((along) => rangeOfValues(along)));
}

const marked = (marks: Uint8Array, wanted: number): Uint32Array =>
  indicesWhere(marks.length, (at) => marks[at] === wanted);

/** Of the real zones. */
export function blockBounds(block: Block): Bounds | null {
  const used = nodesOfRealZones(block);
  return Array.isArray(used) ? meshBounds(block.mesh, used) : boundsOfPoints(readPoints(block.mesh, marked(used, 1)));
}

/** Over the real zones or their nodes; of the magnitude, for a vector. */
export function fieldRange(block: Block, field: Field): Range | null {
  const values = magnitudes(field);
  const nodal = field.centering === 'node';
  const real = nodal ? nodesOfRealZones(block) : (realZoneSpan(block) ?? (block.ghostZones as Uint8Array));
  return rangeOfValues(Array.isArray(real) ? values.subarray(...real) : pick(values, marked(real, nodal ? 1 : 0)));
}

export const longestSide = (b: Bounds): number => Math.max(b[1] - b[0], b[3] - b[2], b[5] - b[4]);
