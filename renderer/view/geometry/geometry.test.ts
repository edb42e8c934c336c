import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import type { SurfacePiece } from '../../../shared/protocol/geometry.ts';
import type { Vec3 } from '../../../shared/values.ts';
import { add, cross, dot, length, subtract, tripleAt, unitOrZero } from '../../../shared/vectors.ts';
import { polyline, sheet, sphere, square } from '../testing/pieces.ts';
import { edgesOf, polylinesOf, tubesOf } from './lines.ts';
import { withPart } from './merge.ts';
import { type Mesh, type Part, valueAt } from './parts.ts';
import { prepareSurface } from './prepare.ts';
import { withSmoothSeams } from './seams.ts';
import { ellipsoid, frustum, stamp } from './shapes.ts';

const vertices = (mesh: Mesh) =>
  Array.from({ length: mesh.positions.length / 3 }, (_, i) => ({
    at: tripleAt(mesh.positions, i),
    normal: tripleAt(mesh.normals!, i),
  }));

function faces({ positions, indices }: Pick<Mesh, 'positions' | 'indices'>): Vec3[][] {
  return Array.from({ length: indices.length / 3 }, (_, i) =>
    [0, 1, 2].map((k) => tripleAt(positions, indices[i * 3 + k])),
  );
}

/** Positive when the triangles face outwards. */
const volumeOf = (mesh: Mesh): number => faces(mesh).reduce((sum, [a, b, c]) => sum + dot(a, cross(b, c)) / 6, 0);

describe('normals', () => {
  it('point along the radius of a sphere', () => {
    for (const { at, normal } of vertices(prepareSurface(sphere(1e20))))
      expect(dot(unitOrZero(at), normal)).toBeGreaterThan(0.98);
  });

  it('keep the edges of a cube sharp', () => {
    const cube = frustum(Math.SQRT1_2, Math.SQRT1_2, -0.5, 0.5, 4);
    for (const { normal } of vertices(cube)) expect(Math.max(...normal.map(Math.abs))).toBeCloseTo(1, 5);
    expect(volumeOf(cube)).toBeCloseTo(1, 5);
    expect(edgesOf(cube, 'outlines').indices).toHaveLength(6 * 4 * 2);
  });

  it('agree across the seam of two domains, but not across a fold', () => {
    const arc = (from: number) => prepareSurface(sheet(2, 2, (u, v) => [Math.sin(from + u), v, Math.cos(from + u)]));
    const wall = prepareSurface(sheet(1, 2, (u, v) => [0, v, 1 + u]));
    const tilts = (parts: Part[]) =>
      parts
        .flatMap((part) => vertices(part as Mesh).filter(({ at }) => at[0] === 0 && at[1] === 0.5 && at[2] === 1))
        .map(({ normal }) => Math.abs(normal[0]));
    const parts = [arc(-1), arc(0), wall];
    expect(tilts(parts)[0]).toBeCloseTo(Math.sin(0.25), 4);
    expect(tilts(withSmoothSeams(parts))).toEqual([0, 0, 1].map((tilt) => expect.closeTo(tilt, 4)));
  });
});

it('preparing any mesh keeps each triangle in place, with its own zonal and nodal values', () => {
  const points = fc.array(fc.integer({ min: -3, max: 3 }), { minLength: 24, maxLength: 24 });
  const triangles = fc.array(fc.tuple(fc.nat(7), fc.nat(7), fc.nat(7), fc.constantFrom(0, 1, 2, Number.NaN)), {
    maxLength: 40,
  });
  fc.assert(
    fc.property(points, triangles, (coordinates, cells) => {
      const piece: SurfacePiece = {
        ...square(1),
        positions: Float32Array.from(coordinates),
        indices: Uint32Array.from(cells.flatMap((cell) => cell.slice(0, 3))),
        scalars: { centering: 'zone', values: Float32Array.from(cells, (cell) => cell[3]) },
        extras: { opacity: { centering: 'node', values: Float32Array.from({ length: 8 }, (_, i) => i) } },
      };
      const mesh = prepareSurface(piece);
      expect(faces(mesh)).toEqual(faces(piece));
      mesh.indices.forEach((vertex, corner) => {
        expect(mesh.channels.color!.values[vertex]).toBe(cells[Math.floor(corner / 3)][3]);
        expect(mesh.channels.opacity!.values[vertex]).toBe(piece.indices[corner]);
      });
      for (const { normal } of vertices(mesh)) expect(length(normal)).toBeCloseTo(1, 5);
    }),
    { seed: 1, numRuns: 60 },
  );
});

it('20,000 small domains make a few meshes, each value still at its place', () => {
  let parts: Part[] = [];
  const tile = square(1, ([x]) => x);
  for (let domain = 0; domain < 20_000; domain++) {
    parts = withPart(
      parts,
      prepareSurface({ ...tile, origin: [1e9 + domain, 0, 0], scalars: { ...tile.scalars!, offset: 1e9 + domain } }),
    );
  }
  const meshes = parts as Mesh[];
  expect(meshes.length).toBeLessThan(25);
  expect(meshes.reduce((sum, mesh) => sum + mesh.indices.length, 0)).toBe(20_000 * 6);
  for (const { indices, origin, positions, channels } of meshes) {
    expect(indices.every((vertex) => valueAt(channels.color!, vertex) === origin[0] + positions[vertex * 3])).toBe(
      true,
    );
  }
});

describe('solids', () => {
  it('have the volumes of their shapes, however they are turned', () => {
    const placed = (template: Mesh) =>
      stamp(template, [{ at: [3, 1, 2], along: [1, -2, 0.5], size: 2, source: 0 }], [0, 0, 0], {});
    expect(volumeOf(placed(ellipsoid(1, -1, 1, 100))) / 8).toBeCloseTo((4 * Math.PI) / 3, 1);
    expect(volumeOf(placed(frustum(1, 0, 0, 3, 200))) / 8).toBeCloseTo(Math.PI, 2);
  });

  it('a tube keeps its radius round a helix, faces outwards and does not twist', () => {
    const helix = Array.from({ length: 60 }, (_, i): Vec3 => [Math.cos(i / 5), i / 20, Math.sin(i / 5)]);
    const tube = tubesOf(prepareSurface(polyline(helix)), () => 0.1, 8);
    const all = vertices(tube);
    all.forEach(({ at, normal }, i) => {
      expect(length(subtract(at, add(helix[i >> 3], normal, 0.1)))).toBeLessThan(1e-6);
      if (i >= 8) expect(dot(normal, all[i - 8].normal)).toBeGreaterThan(0.97);
    });
    faces(tube).forEach(([a, b, c], i) => {
      expect(dot(unitOrZero(cross(subtract(b, a), subtract(c, a))), all[tube.indices[i * 3]].normal)).toBeGreaterThan(
        0.8,
      );
    });
  });
});

it('segments join into polylines by place, without repeated points', () => {
  const line = polyline([
    [0, 0, 0],
    [1, 0, 0],
    [1, 0, 0],
    [2, 0, 0],
    [5, 5, 5],
    [6, 5, 5],
  ]);
  const lines = prepareSurface({ ...line, indices: Uint32Array.of(0, 1, 1, 2, 2, 3, 4, 5) });
  expect(polylinesOf(lines)).toEqual([
    [0, 1, 3],
    [4, 5],
  ]);
});

it('a wireframe has each edge once', () => {
  expect(edgesOf(prepareSurface(square(3)), 'all').indices).toHaveLength(2 * (2 * 3 * 4 + 9));
});
