import type { Bounds, Range, Vec3 } from '../../../shared/values.ts';
import { linearMesh } from '../cells/linear.ts';
import { deriveBlock, mix } from '../derive.ts';
import { gridOf, zoneCount } from '../grid.ts';
import type { LevelSet } from '../kernels/surface.ts';
import { perObject } from '../lists.ts';
import { meshBounds } from '../measures/extents.ts';
import { nodeValues } from '../points.ts';
import type { Block, RectilinearMesh } from '../types.ts';
import { crossingFraction } from './cases.ts';
import { contour } from './contour.ts';
import { contourGrid } from './grid.ts';
import { contourUnstructured } from './unstructured.ts';

/** Where the plane holds a face, the zone behind it (against the normal) gives the cut. */
export interface Plane {
  origin: Vec3;
  /** Of unit length. */
  normal: Vec3;
  /** Nodes this near count as on the plane. */
  tolerance: number;
}

export function distanceFrom({ origin, normal, tolerance }: Plane): (x: number, y: number, z: number) => number {
  const [ox, oy, oz] = origin;
  const [nx, ny, nz] = normal;
  return (x, y, z) => {
    const distance = (x - ox) * nx + (y - oy) * ny + (z - oz) * nz;
    return Math.abs(distance) <= tolerance ? 0 : distance;
  };
}

/** The least and greatest distance of a box from the plane. */
export function distanceRange(plane: Plane, bounds: Bounds): Range {
  const distance = distanceFrom(plane);
  const corner = (side: number): Vec3 =>
    plane.normal.map((part, axis) => bounds[axis * 2 + (part < 0 ? 1 - side : side)]) as Vec3;
  return [distance(...corner(0)), distance(...corner(1))];
}

export function crosses(plane: Plane, bounds: Bounds | null): boolean {
  const [nearest, farthest] = bounds ? distanceRange(plane, bounds) : [0, 0];
  return nearest < 0 && farthest >= 0;
}

/** The axis along which a direction lies, if any. */
export function axisOf(direction: Vec3): number | undefined {
  const axes = [0, 1, 2].filter((axis) => direction[axis] !== 0);
  return axes.length === 1 ? axes[0] : undefined;
}

const levelSetOf = ({ origin, normal, tolerance }: Plane): LevelSet => ({ plane: [...origin, ...normal, tolerance] });

const boundsOfMesh = perObject(meshBounds);

/** What the plane cuts from the block: no block if that is nothing. */
export function cut(block: Block, plane: Plane, signal?: AbortSignal): Block[] {
  const { mesh } = block;
  if (!crosses(plane, boundsOfMesh(mesh))) return [];
  const tuned =
    mesh.kind === 'rectilinear'
      ? cutRectilinear(block, mesh, plane, signal)
      : linearMesh(mesh).mesh === mesh
        ? contourUnstructured(block, levelSetOf(plane), signal)
        : undefined;
  const result = tuned ?? contour(block, nodeValues(mesh, distanceFrom(plane)), 0, signal);
  return zoneCount(result.mesh) > 0 && !result.ghostZones?.every(Boolean) ? [result] : [];
}

function cutRectilinear(block: Block, mesh: RectilinearMesh, plane: Plane, signal?: AbortSignal): Block | undefined {
  const axis = axisOf(plane.normal);
  if (axis !== undefined) return cutAcross(block, mesh, axis, plane);
  const [xs] = mesh.axes;
  const ordered = xs.every((x, at) => at === 0 || (x - xs[at - 1]) * (xs[1] - xs[0]) > 0);
  return ordered ? contourGrid(block, levelSetOf(plane), signal) : undefined;
}

/** A cut across an axis of a rectilinear mesh is rectilinear too. */
function cutAcross(block: Block, mesh: RectilinearMesh, axis: number, plane: Plane): Block | undefined {
  const along = mesh.axes[axis];
  const distance = distanceFrom(plane);
  const distances = along.map((at) => distance(...(plane.origin.with(axis, at) as Vec3)));
  const layer = distances.findIndex((here, at) => at + 1 < along.length && here < 0 !== distances[at + 1] < 0);
  if (layer < 0) return undefined;
  const [below, above] = distances[layer] < 0 ? [layer, layer + 1] : [layer + 1, layer];
  const t = crossingFraction(distances[below], distances[above], 0);
  const { nodes, zones, nodeStrides, zoneStrides } = gridOf(mesh);
  const sheet = (counts: Vec3, strides: Vec3, at: number): Uint32Array => {
    const [u, v] = [0, 1, 2].filter((other) => other !== axis);
    return new Uint32Array(counts[u] * counts[v]).map(
      (_, place) => at * strides[axis] + (place % counts[u]) * strides[u] + Math.floor(place / counts[u]) * strides[v],
    );
  };
  const from = sheet(nodes, nodeStrides, below);
  const axes = mesh.axes.with(axis, Float64Array.of(mix(along[below], along[above], t))) as RectilinearMesh['axes'];
  return deriveBlock(
    block,
    { kind: 'rectilinear', axes },
    { kind: 'edges', from, to: sheet(nodes, nodeStrides, above), t: new Float64Array(from.length).fill(t) },
    sheet(zones, zoneStrides, layer),
  );
}
