import type { Vec3 } from '../../../shared/values.ts';
import { Cells, uniformType } from '../cells/cells.ts';
import { linearMesh } from '../cells/linear.ts';
import { triangulate } from '../cells/polygons.ts';
import { SHAPES, type Shape, TETRA, TRIANGLE } from '../cells/shapes.ts';
import { nodeCount, zoneCount } from '../grid.ts';
import { sequence } from '../lists.ts';
import type { Mesh, RectilinearMesh } from '../types.ts';
import { distance, triangleArea, tripleProduct } from './simplex.ts';

type Visit = (size: number, points: Float64Array, corners: readonly number[]) => void;

const scratch = new Float64Array(4 * 3);
const FIRST = [sequence(1), sequence(2), sequence(3), sequence(4)];

function place(points: Float64Array, from: number, at: number): void {
  for (let axis = 0; axis < 3; axis++) scratch[at * 3 + axis] = points[from * 3 + axis];
}

/**
 * Cones from the first corner over the faces, with signed volumes. A face of more than three corners is fanned
 * about its middle, which encloses just what the bilinear face of a warped hexahedron does.
 */
function forEachCone(points: Float64Array, { facets }: Shape, visit: Visit): void {
  place(points, 0, 0);
  for (const face of facets) {
    const sides = face.length;
    if (sides === 3) {
      place(points, face[2], 3);
    } else {
      for (let axis = 0; axis < 3; axis++) {
        let sum = 0;
        for (let at = 0; at < sides; at++) sum += points[face[at] * 3 + axis] - points[axis];
        scratch[9 + axis] = points[axis] + sum / sides;
      }
    }
    for (let at = 0; at < (sides === 3 ? 1 : sides); at++) {
      place(points, face[at], 1);
      place(points, face[(at + 1) % sides], 2);
      visit(tripleProduct(scratch, 0, 1, 2, 3) / 6, scratch, FIRST[3]);
    }
  }
}

let volumeSoFar = 0;
const addVolume: Visit = (size) => {
  volumeSoFar += size;
};

/** Negative when the solid's faces wind inwards. `points` are its corners. */
export function signedVolume(points: Float64Array, shape: Shape): number {
  if (shape === SHAPES[TETRA]) return tripleProduct(points, 0, 1, 2, 3) / 6;
  volumeSoFar = 0;
  forEachCone(points, shape, addVolume);
  return volumeSoFar;
}

const rings: number[][] = [];

function forEachSimplex(points: Float64Array, shape: Shape, visit: Visit): void {
  if (shape.dimension === 3) {
    const sign = Math.sign(signedVolume(points, shape));
    forEachCone(points, shape, (size, ...rest) => visit(size * sign, ...rest));
  } else if (shape.dimension === 2) {
    rings[shape.corners] ??= sequence(shape.corners);
    const triangles = triangulate(points, rings[shape.corners]);
    for (let at = 0; at < triangles.length; at += 3) {
      const corners = triangles.slice(at, at + 3);
      visit(triangleArea(points, corners[0], corners[1], corners[2]), points, corners);
    }
  } else {
    visit(shape.dimension === 1 ? distance(points, 0, 1) : 1, points, FIRST[shape.dimension]);
  }
}

/** Per zone: its volume, area or length, or 1 for a point. With `dimension`, zones of any other get 0. */
export function zoneSizes(stored: Mesh, dimension?: number): Float64Array {
  if (stored.kind === 'rectilinear') return rectilinearSizes(stored, dimension);
  const sizes = new Float64Array(zoneCount(stored));
  if (stored.kind === 'unstructured' && uniformType(stored) === TRIANGLE && (dimension ?? 2) === 2) {
    const { points, connectivity: nodes } = stored;
    for (let zone = 0; zone < sizes.length; zone++) {
      sizes[zone] = triangleArea(points, nodes[zone * 3], nodes[zone * 3 + 1], nodes[zone * 3 + 2]);
    }
    return sizes;
  }
  const { mesh, parents } = linearMesh(stored);
  const cells = new Cells(mesh);
  let zone = 0;
  const add: Visit = (size) => {
    sizes[zone] += size;
  };
  for (let cell = 0; cell < cells.count; cell++) {
    const shape = cells.select(cell).shape();
    zone = parents ? parents[cell] : cell;
    if (dimension !== undefined && shape.dimension !== dimension) continue;
    if (shape.dimension === 3) sizes[zone] += Math.abs(signedVolume(cells.points(), shape));
    else forEachSimplex(cells.points(), shape, add);
  }
  return sizes;
}

function rectilinearSizes(mesh: RectilinearMesh, dimension?: number): Float64Array {
  const sizes = new Float64Array(zoneCount(mesh));
  if (dimension !== undefined && mesh.axes.filter((axis) => axis.length > 1).length !== dimension) return sizes;
  const [xs, ys, zs] = mesh.axes.map((axis) =>
    axis.length > 1 ? axis.subarray(1).map((end, at) => Math.abs(end - axis[at])) : axis.map(() => 1),
  );
  let zone = 0;
  for (const z of zs) for (const y of ys) for (let i = 0; i < xs.length; i++) sizes[zone++] = xs[i] * y * z;
  return sizes;
}

/** The mean of the selected cell's nodes, which is VisIt's zone centre. */
export function cellCenter(cells: Cells): Vec3 {
  const points = cells.points();
  const center: Vec3 = [0, 0, 0];
  for (let at = 0; at < cells.size * 3; at++) center[at % 3] += points[at];
  return [center[0] / cells.size, center[1] / cells.size, center[2] / cells.size];
}

/** x, y, z of each zone's `cellCenter`. */
export function zoneCenters(mesh: Mesh): Float64Array {
  const cells = new Cells(mesh);
  const centers = new Float64Array(cells.count * 3);
  for (let zone = 0; zone < cells.count; zone++) centers.set(cellCenter(cells.select(zone)), zone * 3);
  return centers;
}

/** x, y, z of each zone's centre of mass. A zone of no size has its `cellCenter`. */
export function zoneCentroids(stored: Mesh): Float64Array {
  const centroids = zoneCenters(stored);
  if (stored.kind === 'rectilinear') return centroids;
  const { mesh, parents } = linearMesh(stored);
  const cells = new Cells(mesh);
  const sizes = new Float64Array(centroids.length / 3);
  const moments = new Float64Array(centroids.length);
  for (let cell = 0; cell < cells.count; cell++) {
    const zone = parents ? parents[cell] : cell;
    forEachSimplex(cells.select(cell).points(), cells.shape(), (size, points, corners) => {
      sizes[zone] += size;
      for (const corner of corners) {
        for (let axis = 0; axis < 3; axis++) {
          moments[zone * 3 + axis] +=
            (size * (points[corner * 3 + axis] - centroids[zone * 3 + axis])) / corners.length;
        }
      }
    });
  }
  return centroids.map((center, at) => center + (moments[at] / sizes[Math.floor(at / 3)] || 0));
}

/** The highest dimension among the zones, or -1 when there are none. */
export function topologicalDimension(stored: Mesh): number {
  if (zoneCount(stored) === 0 || nodeCount(stored) === 0) return -1;
  const { mesh } = linearMesh(stored);
  const cells = new Cells(mesh);
  if (mesh.kind !== 'unstructured' || uniformType(mesh) !== undefined) return cells.select(0).shape().dimension;
  let highest = -1;
  for (let cell = 0; cell < cells.count && highest < 3; cell++) {
    if (cell > 0 && mesh.cellTypes[cell] === mesh.cellTypes[cell - 1]) continue;
    highest = Math.max(highest, cells.select(cell).shape().dimension);
  }
  return highest;
}
