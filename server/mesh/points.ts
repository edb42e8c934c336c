import type { FloatArray, Vec3 } from '../../shared/values.ts';
import { gridOf, nodeCount } from './grid.ts';
import type { Mesh } from './types.ts';

/** Writes x, y and z of the first `count` of the nodes. */
export function readPoints(
  mesh: Mesh,
  nodes: ArrayLike<number>,
  count: number = nodes.length,
  into: Float64Array = new Float64Array(count * 3),
): Float64Array {
  if (mesh.kind === 'rectilinear') {
    const [x, y, z] = mesh.axes;
    for (let at = 0; at < count; at++) {
      const row = Math.floor(nodes[at] / x.length);
      const layer = Math.floor(row / y.length);
      into[at * 3] = x[nodes[at] - row * x.length];
      into[at * 3 + 1] = y[row - layer * y.length];
      into[at * 3 + 2] = z[layer];
    }
  } else {
    const { points } = mesh;
    for (let at = 0; at < count; at++) {
      const from = nodes[at] * 3;
      into[at * 3] = points[from];
      into[at * 3 + 1] = points[from + 1];
      into[at * 3 + 2] = points[from + 2];
    }
  }
  return into;
}

export function nodePoint(mesh: Mesh, node: number): Vec3 {
  return [...readPoints(mesh, [node])] as Vec3;
}

/** x, y, z of every node. For a rectilinear mesh this takes 24 new bytes a node. */
export function pointsOf(mesh: Mesh): FloatArray {
  if (mesh.kind !== 'rectilinear') return mesh.points;
  const points = new Float64Array(nodeCount(mesh) * 3);
  const [xs, ys, zs] = mesh.axes;
  let at = 0;
  for (const z of zs) {
    for (const y of ys) {
      for (let i = 0; i < xs.length; i++) {
        points[at++] = xs[i];
        points[at++] = y;
        points[at++] = z;
      }
    }
  }
  return points;
}

/** The same zones on moved nodes. */
export function withPoints(mesh: Mesh, points: FloatArray): Mesh {
  return mesh.kind === 'rectilinear'
    ? { kind: 'curvilinear', dimensions: gridOf(mesh).nodes, points }
    : { ...mesh, points };
}

/** A function of position, at every node. */
export function nodeValues(mesh: Mesh, of: (x: number, y: number, z: number) => number): Float64Array {
  const values = new Float64Array(nodeCount(mesh));
  if (mesh.kind === 'rectilinear') {
    const [xs, ys, zs] = mesh.axes;
    let node = 0;
    for (const z of zs) for (const y of ys) for (let i = 0; i < xs.length; i++) values[node++] = of(xs[i], y, z);
  } else {
    const { points } = mesh;
    for (let node = 0; node < values.length; node++) {
      values[node] = of(points[node * 3], points[node * 3 + 1], points[node * 3 + 2]);
    }
  }
  return values;
}
