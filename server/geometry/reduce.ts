import type { FloatArray } from '../../shared/values.ts';
import { List } from '../mesh/lists.ts';
import { boundsOfPoints, longestSide } from '../mesh/measures/extents.ts';
import { distance, triangleArea } from '../mesh/measures/simplex.ts';
import { choosePrimitives, compact } from './regroup.ts';
import { CORNERS, type Geometry, primitiveCount } from './types.ts';

const PRIMITIVES_SAMPLED = 1024;
/** With more of its points on the rim than this share of what may stay, a piece cannot keep its rim. */
const RIM_SHARE = 0.5;
/** A surface of no one direction passes through 1.5 cubes per unit of area, and gets two triangles for each. */
const TRIANGLES_PER_AREA = 3.2;
const CUBES_PER_SIDE = 2 ** 20;

/**
 * At most `limit` primitives. The points in each cube of a lattice become the one nearest its middle, so all
 * stay on the surface with their true values. The rim is kept where it can be, so pieces still meet.
 */
export function reduce(geometry: Geometry, limit: number): Geometry {
  const count = primitiveCount(geometry);
  if (count <= limit) return geometry;
  const bounds = boundsOfPoints(geometry.points);
  if (geometry.primitive === 'points' || !bounds || longestSide(bounds) === 0) {
    return compact(
      choosePrimitives(
        geometry,
        new Uint32Array(limit).map((_, at) => (at * count) / limit),
      ),
    );
  }
  const rim = geometry.primitive === 'triangles' ? rimOf(geometry) : undefined;
  const rimPoints = rim ? countMarks(rim) : 0;
  const kept = rimPoints <= limit * RIM_SHARE ? rim : undefined;
  const side = longestSide(bounds);
  let spacing = Math.max(firstSpacing(geometry, limit - (kept ? rimPoints : 0)), side / CUBES_PER_SIDE);
  for (;;) {
    const standIns = cluster(
      geometry.points,
      [bounds[0], bounds[2], bounds[4]],
      spacing,
      spacing < side ? kept : undefined,
    );
    const { indices, survivors } = collapse(geometry, standIns);
    if (survivors.length <= limit) return compact({ ...choosePrimitives(geometry, survivors), indices });
    spacing *= 1.05 * Math.min(4, Math.sqrt(survivors.length / limit));
  }
}

/** A guess from the size of the whole, so that one try is usually enough. */
function firstSpacing(geometry: Geometry, limit: number): number {
  const { points, indices, primitive } = geometry;
  const count = primitiveCount(geometry);
  const samples = Math.min(count, PRIMITIVES_SAMPLED);
  let total = 0;
  for (let sample = 0; sample < samples; sample++) {
    const first = Math.floor((sample * count) / samples) * CORNERS[primitive];
    const [a, b] = [indices[first], indices[first + 1]];
    total += (primitive === 'lines' ? distance(points, a, b) : triangleArea(points, a, b, indices[first + 2])) || 0;
  }
  const sizeEach = (total * count) / samples / Math.max(1, limit);
  return primitive === 'lines' ? sizeEach : Math.sqrt(sizeEach * TRIANGLES_PER_AREA);
}

function countMarks(marks: Int32Array): number {
  let count = 0;
  for (let at = 0; at < marks.length; at++) if (marks[at] !== 0) count++;
  return count;
}

/** Around an inner point every neighbour is met twice, so the marks cancel. */
function rimOf({ points, indices }: Geometry): Int32Array {
  const marks = new Int32Array(points.length / 3);
  for (let at = 0; at < indices.length; at += 3) {
    const a = Math.imul(indices[at] + 1, 0x9e3779b1);
    const b = Math.imul(indices[at + 1] + 1, 0x9e3779b1);
    const c = Math.imul(indices[at + 2] + 1, 0x9e3779b1);
    marks[indices[at]] ^= b ^ c;
    marks[indices[at + 1]] ^= a ^ c;
    marks[indices[at + 2]] ^= a ^ b;
  }
  return marks;
}

/** Each point's stand-in. */
function cluster(points: FloatArray, corner: number[], spacing: number, kept?: Int32Array): Uint32Array {
  const count = points.length / 3;
  const mask = -1 >>> Math.clz32(count * 2);
  const slots = new Uint32Array(mask + 1);
  const cubes = new Int32Array(count * 3);
  const best = new Uint32Array(count + 1);
  const offsets = new Float32Array(count + 1);
  const cubeOf = new Uint32Array(count);
  let used = 0;
  for (let point = 0; point < count; point++) {
    if (kept && kept[point] !== 0) continue;
    const x = (points[point * 3] - corner[0]) / spacing;
    const y = (points[point * 3 + 1] - corner[1]) / spacing;
    const z = (points[point * 3 + 2] - corner[2]) / spacing;
    const i = x | 0;
    const j = y | 0;
    const k = z | 0;
    const offset = Math.abs(x - i - 0.5) + Math.abs(y - j - 0.5) + Math.abs(z - k - 0.5);
    // Neighbours along x get neighbouring slots, which the processor's cache then holds.
    let slot = (i + ((Math.imul(j, 0x9e3779b1) + Math.imul(k, 0x85ebca6b)) >>> 8)) & mask;
    let cube = slots[slot];
    while (cube !== 0 && (cubes[cube * 3 - 3] !== i || cubes[cube * 3 - 2] !== j || cubes[cube * 3 - 1] !== k)) {
      slot = (slot + 1) & mask;
      cube = slots[slot];
    }
    if (cube === 0) {
      cube = slots[slot] = ++used;
      cubes[cube * 3 - 3] = i;
      cubes[cube * 3 - 2] = j;
      cubes[cube * 3 - 1] = k;
      offsets[cube] = Infinity;
      best[cube] = point;
    }
    cubeOf[point] = cube;
    if (offset < offsets[cube]) {
      offsets[cube] = offset;
      best[cube] = point;
    }
  }
  for (let point = 0; point < count; point++) cubeOf[point] = cubeOf[point] === 0 ? point : best[cubeOf[point]];
  return cubeOf;
}

/** The primitives whose corners still differ. */
function collapse(
  { indices, primitive }: Geometry,
  standIns: Uint32Array,
): { indices: Uint32Array; survivors: Uint32Array } {
  const corners = CORNERS[primitive];
  const kept = new List(Uint32Array);
  const survivors = new List(Uint32Array);
  for (let at = 0; at < indices.length; at += corners) {
    const a = standIns[indices[at]];
    const b = standIns[indices[at + 1]];
    const c = corners === 3 ? standIns[indices[at + 2]] : -1;
    if (a === b || b === c || a === c) continue;
    kept.push(a);
    kept.push(b);
    if (corners === 3) kept.push(c);
    survivors.push(at / corners);
  }
  return { indices: kept.view(), survivors: survivors.view() };
}
