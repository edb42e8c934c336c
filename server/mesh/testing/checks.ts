import type { Block, UnstructuredMesh } from '../types.ts';

interface Triangles {
  points: ArrayLike<number>;
  indices: ArrayLike<number>;
}

export const trianglesOf = (blocks: Block[]): Triangles[] =>
  blocks.map(({ mesh }) => ({
    points: (mesh as UnstructuredMesh).points,
    indices: (mesh as UnstructuredMesh).connectivity,
  }));

function corners(surfaces: Triangles[]): number[][][] {
  return surfaces.flatMap(({ points, indices }) =>
    Array.from({ length: indices.length / 3 }, (_, triangle) =>
      [0, 1, 2].map((corner) => [0, 1, 2].map((axis) => points[indices[triangle * 3 + corner] * 3 + axis])),
    ),
  );
}

/** How many edges are not run once each way, by position. None for a closed surface that is wound alike. */
export function openEdges(surfaces: Triangles[]): number {
  const balance = new Map<string, number>();
  for (const triangle of corners(surfaces)) {
    const names = triangle.map((point) => point.map((at) => Math.round(at * 1e9 + 0.123)).join());
    names.forEach((from, at) => {
      const to = names[(at + 1) % 3];
      const key = [from, to].sort().join(' ');
      if (from !== to) balance.set(key, (balance.get(key) ?? 0) + (from < to ? 1 : -1));
    });
  }
  return [...balance.values()].filter(Boolean).length;
}

/** Positive when the triangles face outwards. */
export function enclosedVolume(surfaces: Triangles[]): number {
  const minor = (b: number[], c: number[], axis: number) =>
    b[(axis + 1) % 3] * c[(axis + 2) % 3] - b[(axis + 2) % 3] * c[(axis + 1) % 3];
  return corners(surfaces).reduce(
    (sum, [a, b, c]) => sum + a.reduce((det, at, axis) => det + at * minor(b, c, axis), 0) / 6,
    0,
  );
}

/** Seeded numbers from 0 to 1 that depend only on the place, so that all domains agree on them. */
export function noise(seed: number): (x: number, y: number, z: number) => number {
  return (...place) => {
    const [x, y, z] = place.map((at) => Math.round(at * 1e4));
    return Math.abs(Math.sin(x * 12.9898 + y * 78.233 + z * 37.719 + seed) * 43758.5453) % 1;
  };
}
