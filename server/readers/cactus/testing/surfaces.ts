import { expect } from 'vitest';
import { cellsOf } from '../../../horizons/outline.ts';
import { tripleProduct } from '../../../mesh/measures/simplex.ts';
import type { Mesh, UnstructuredMesh } from '../../../mesh/types.ts';

/** Checks that each edge is walked once in each direction, and returns the volume, which is positive if faces look out. */
export function closedVolume(mesh: Mesh): number {
  const faces = cellsOf(mesh as UnstructuredMesh);
  const edges = faces.flatMap((face) => face.map((node, at) => [node, face[(at + 1) % face.length]]));
  const walked = new Set(edges.map(String));
  expect(walked.size).toBe(edges.length);
  expect(edges.filter(([a, b]) => !walked.has(String([b, a])))).toEqual([]);
  const { points } = mesh as UnstructuredMesh;
  const fans = faces.flatMap(([first, ...rest]) =>
    rest.slice(1).map((node, at) => tripleProduct(points, 0, first, rest[at], node)),
  );
  return fans.reduce((sum, part) => sum + part / 6, 0);
}
