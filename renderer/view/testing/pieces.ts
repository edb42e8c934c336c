import type { DrawSummary, SurfacePiece } from '../../../shared/protocol/geometry.ts';
import type { Vec3 } from '../../../shared/values.ts';

type Field = (point: Vec3) => number;

/** A surface of quads, each two triangles, over the unit square of parameters. */
export function sheet(
  across: number,
  up: number,
  pointAt: (u: number, v: number) => Vec3,
  nodal?: Field,
): SurfacePiece {
  const points: Vec3[] = [];
  const indices: number[] = [];
  for (let j = 0; j <= up; j++) {
    for (let i = 0; i <= across; i++) {
      const [corner, above] = [points.length, points.length + across + 1];
      points.push(pointAt(i / across, j / up));
      if (i < across && j < up) indices.push(corner, corner + 1, above + 1, corner, above + 1, above);
    }
  }
  return {
    kind: 'surface',
    primitive: 'triangles',
    origin: [0, 0, 0],
    positions: Float32Array.from(points.flat()),
    indices: Uint32Array.from(indices),
    scalars: nodal && { centering: 'node', values: Float32Array.from(points, nodal) },
  };
}

export const square = (cells: number, nodal?: Field, z = 0): SurfacePiece =>
  sheet(cells, cells, (u, v) => [u, v, z], nodal);

export function sphere(radius: number, nodal?: Field, bands = 16): SurfacePiece {
  return sheet(
    2 * bands,
    bands,
    (u, v) => {
      const [turn, rise] = [2 * Math.PI * u, Math.PI * (v - 0.5)];
      return [
        radius * Math.cos(rise) * Math.cos(turn),
        radius * Math.cos(rise) * Math.sin(turn),
        radius * Math.sin(rise),
      ];
    },
    nodal,
  );
}

export function polyline(points: Vec3[], nodal?: Field): SurfacePiece {
  return {
    kind: 'surface',
    primitive: 'lines',
    origin: [0, 0, 0],
    positions: Float32Array.from(points.flat()),
    indices: Uint32Array.from(points.slice(1).flatMap((_, i) => [i, i + 1])),
    scalars: nodal && { centering: 'node', values: Float32Array.from(points, nodal) },
  };
}

/** Its bounds and ranges are left to the view, which takes them from the pieces. */
export const summaryOf = (changes: Partial<DrawSummary> = {}): DrawSummary => ({
  spatialDimension: 3,
  bounds: null,
  originalBounds: null,
  range: null,
  originalRange: null,
  triangles: 0,
  reduced: false,
  warnings: [],
  ...changes,
});
