import { diagonalOf, unionOf } from '../../../shared/bounds.ts';
import { add, dot, tripleAt, unitOrZero } from '../../../shared/vectors.ts';
import { SMOOTH_COSINE } from './normals.ts';
import type { Mesh, Part } from './parts.ts';

/** Points nearer than this share of the whole are one point. */
const TOLERANCE = 1e-5;
/** With more, the triangles are too small for a seam to show. */
const MOST_RIM_VERTICES = 60_000;

/** The vertices that the triangles do not close round. */
export function rimOf(triangles: Uint32Array, vertices: number): Uint32Array {
  // Round an inner vertex each neighbour comes once before it and once after it, so they cancel.
  const balance = new Int32Array(vertices);
  for (let i = 0; i < triangles.length; i += 3) {
    for (let k = 0; k < 3; k++)
      balance[triangles[i + k]] += triangles[i + ((k + 1) % 3)] - triangles[i + ((k + 2) % 3)];
  }
  const rim: number[] = [];
  for (let vertex = 0; vertex < vertices; vertex++) if (balance[vertex] !== 0) rim.push(vertex);
  return Uint32Array.from(rim);
}

/** Gives both sides of a smooth seam between domains one normal, so that the light does not show the seam. */
export function withSmoothSeams(parts: Part[]): Part[] {
  const meshes = parts.filter(
    (part): part is Mesh & Required<Pick<Mesh, 'rim' | 'normals'>> =>
      part.kind === 'mesh' && Boolean(part.rim && part.normals),
  );
  const bounds = unionOf(meshes.map((mesh) => mesh.bounds));
  if (!bounds || meshes.reduce((sum, { rim }) => sum + rim.length, 0) > MOST_RIM_VERTICES) return parts;
  const cell = diagonalOf(bounds) * TOLERANCE;
  const meeting = new Map<number, { mesh: (typeof meshes)[number]; vertex: number }[]>();
  for (const mesh of meshes) {
    for (const vertex of mesh.rim) {
      const [x, y, z] = add(mesh.origin, tripleAt(mesh.positions, vertex)).map((place, k) =>
        Math.round((place - bounds[k * 2]) / cell),
      );
      const key = (x * 2 ** 17 + y) * 2 ** 17 + z;
      const others = meeting.get(key);
      if (others) others.push({ mesh, vertex });
      else meeting.set(key, [{ mesh, vertex }]);
    }
  }
  const changed = new Map<Part, Float32Array>();
  for (const group of meeting.values()) {
    // A pole, or detail finer than the tolerance, gathers many.
    if (group.length < 2 || group.length > 24) continue;
    const normals = group.map(({ mesh, vertex }) => tripleAt(mesh.normals, vertex));
    group.forEach(({ mesh, vertex }, i) => {
      const mean = unitOrZero(
        normals.filter((other) => dot(other, normals[i]) >= SMOOTH_COSINE).reduce((a, b) => add(a, b)),
      );
      if (dot(mean, normals[i]) > 0.99999) return;
      if (!changed.has(mesh)) changed.set(mesh, mesh.normals.slice());
      changed.get(mesh)?.set(mean, vertex * 3);
    });
  }
  return parts.map((part) => (changed.has(part) ? { ...part, normals: changed.get(part) } : part));
}
