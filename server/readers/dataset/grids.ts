import { unionOf } from '../../../shared/bounds.ts';
import type { Bounds, FloatArray, Vec3 } from '../../../shared/values.ts';
import { slabAxis } from '../../mesh/grid.ts';
import type { RectilinearMesh } from '../../mesh/types.ts';
import { allocate } from '../io/binary.ts';
import type { ByteSource } from '../io/input-file.ts';
import type { Geometry, Slab, StoredArray } from './piece.ts';

const MAX_AXIS_NODES = 2 ** 27;
const MAX_GRID_NODES = 2 ** 40;
const SAMPLE_NODES = 1024;
const SAMPLE_PLACES = [0, 1, 0.5, 0.25, 0.75];

export function unionOfBounds(all: (Bounds | undefined)[]): Bounds | undefined {
  return (all.every(Boolean) && unionOf(all)) || undefined;
}

export function zonesOf(dimensions: Vec3): number {
  return dimensions.includes(0) ? 0 : dimensions.reduce((product, nodes) => product * Math.max(1, nodes - 1), 1);
}

function sizeOf(dimensions: Vec3): Pick<Geometry, 'nodes' | 'zones' | 'dimensions'> {
  const nodes = dimensions[0] * dimensions[1] * dimensions[2];
  if (!dimensions.every((n) => Number.isInteger(n) && n >= 0 && n <= MAX_AXIS_NODES) || nodes > MAX_GRID_NODES) {
    throw new Error(`a grid of ${dimensions.join(' x ')} nodes is impossible or beyond the limit`);
  }
  return { nodes, zones: zonesOf(dimensions), dimensions };
}

export async function readPoints(
  file: ByteSource,
  array: StoredArray,
  first: number,
  count: number,
): Promise<FloatArray> {
  const { components } = array;
  if (components < 1 || components > 3) throw new Error(`its points have ${components} coordinates`);
  const values = await array.read(file, first * components, count * components);
  if (components === 3 && (values instanceof Float32Array || values instanceof Float64Array)) return values;
  const points = allocate(Float64Array, 3 * count);
  for (let i = 0; i < values.length; i++) points[3 * Math.floor(i / components) + (i % components)] = values[i];
  return points;
}

function sharedZ(points: FloatArray): number | undefined {
  for (let i = 2; i < points.length; i += 3) if (points[i] !== points[2]) return undefined;
  return points[2];
}

/** Judges from five stretches of the points, since reading them all would not be reading a header. */
export async function sampledPlaneZ(file: ByteSource, points: StoredArray, nodes: number): Promise<number | undefined> {
  const few = nodes <= SAMPLE_NODES * SAMPLE_PLACES.length;
  const count = few ? nodes : SAMPLE_NODES;
  let plane: number | undefined;
  for (const place of few ? [0] : SAMPLE_PLACES) {
    const z = sharedZ(await readPoints(file, points, Math.floor(place * (nodes - count)), count));
    if (z === undefined || z !== (plane ?? z)) return undefined;
    plane = z;
  }
  return plane;
}

/** Per axis, a slab's first node and how many it has. */
export function windowOf(dimensions: Vec3, slab?: Slab): { first: Vec3; counts: Vec3 } {
  const first: Vec3 = [0, 0, 0];
  if (!slab) return { first, counts: dimensions };
  const axis = slabAxis(dimensions);
  return { first: first.with(axis, slab[0]) as Vec3, counts: dimensions.with(axis, slab[1] - slab[0] + 1) as Vec3 };
}

export function curvilinearGrid(dimensions: Vec3, points: StoredArray): Geometry {
  const size = sizeOf(dimensions);
  const [nx, ny] = dimensions;
  return {
    ...size,
    planeZ: async (file) => (dimensions.includes(1) ? sampledPlaneZ(file, points, size.nodes) : undefined),
    async mesh(file, slab) {
      const { first, counts } = windowOf(dimensions, slab);
      const values = await readPoints(file, points, nx * (first[1] + ny * first[2]), nx * counts[1] * counts[2]);
      return { kind: 'curvilinear', dimensions: [...counts], points: values };
    },
  };
}

export function rectilinearGrid(dimensions: Vec3, stored: StoredArray[]): Geometry {
  return {
    ...sizeOf(dimensions),
    planeZ: async (file) => (dimensions[2] === 1 ? (await stored[2].read(file, 0, 1))[0] : undefined),
    async mesh(file, slab) {
      const { first, counts } = windowOf(dimensions, slab);
      const axis = (a: number): Promise<Float64Array> => stored[a].read(file, first[a], counts[a], Float64Array);
      return { kind: 'rectilinear', axes: [await axis(0), await axis(1), await axis(2)] };
    },
  };
}

interface Lattice {
  dimensions: Vec3;
  origin: number[];
  spacing: number[];
  /** The index of the first node along each axis. */
  start?: number[];
  /** Row by row, the matrix that turns the axes. */
  direction?: number[];
}

export function uniformGrid({ dimensions, origin, spacing, start = [0, 0, 0], direction }: Lattice): Geometry {
  if (![...origin, ...spacing, ...(direction ?? [])].every(Number.isFinite)) {
    throw new Error('its origin, spacing or direction is not finite');
  }
  const size = sizeOf(dimensions);
  const axes = (from: number[], slab?: Slab): RectilinearMesh['axes'] => {
    const { first, counts } = windowOf(dimensions, slab);
    const axis = (a: number): Float64Array =>
      new Float64Array(counts[a]).map((_, i) => from[a] + (start[a] + first[a] + i) * spacing[a]);
    return [axis(0), axis(1), axis(2)];
  };
  if (direction?.some((value, i) => value !== (i % 4 === 0 ? 1 : 0))) {
    const flat = dimensions[2] === 1 && direction[6] === 0 && direction[7] === 0;
    return {
      ...size,
      planeZ: async () => (flat ? origin[2] + direction[8] * start[2] * spacing[2] : undefined),
      async mesh(_, slab) {
        const [x, y, z] = axes([0, 0, 0], slab);
        return {
          kind: 'curvilinear',
          dimensions: [x.length, y.length, z.length],
          points: turn([x, y, z], direction, origin),
        };
      },
    };
  }
  const bounds = dimensions.flatMap((nodes, a) =>
    [0, nodes - 1].map((i) => origin[a] + (start[a] + i) * spacing[a]).sort((p, q) => p - q),
  ) as Bounds;
  return {
    ...size,
    bounds,
    planeZ: async () => (dimensions[2] === 1 ? bounds[4] : undefined),
    mesh: async (_, slab) => ({ kind: 'rectilinear', axes: axes(origin, slab) }),
  };
}

function turn([xs, ys, zs]: RectilinearMesh['axes'], matrix: number[], origin: number[]): Float64Array {
  const points = allocate(Float64Array, 3 * xs.length * ys.length * zs.length);
  let at = 0;
  for (const z of zs) {
    for (const y of ys) {
      for (const x of xs) {
        for (let a = 0; a < 3; a++) {
          points[at++] = origin[a] + matrix[3 * a] * x + matrix[3 * a + 1] * y + matrix[3 * a + 2] * z;
        }
      }
    }
  }
  return points;
}
