import type { Centering } from '../../shared/protocol/catalog.ts';
import type { SurfacePiece } from '../../shared/protocol/geometry.ts';
import type { FloatArray, NumericArray } from '../../shared/values.ts';

export interface Values {
  centering: Centering;
  values: NumericArray;
}

/** A SurfacePiece of any size, still in full precision. */
export interface Geometry {
  kind: 'geometry';
  primitive: SurfacePiece['primitive'];
  points: FloatArray;
  indices: Uint32Array;
  /** By role: `scalars` colours it, and the others become `extras`. */
  values: Record<string, Values>;
  backdrop?: boolean;
}

export const CORNERS = { triangles: 3, lines: 2, points: 1 } as const;

export const primitiveCount = ({ primitive, indices }: Geometry): number => indices.length / CORNERS[primitive];

export function mapRoles<From, To>(
  roles: Record<string, From>,
  change: (from: From, role: string) => To,
): Record<string, To> {
  return Object.fromEntries(Object.entries(roles).map(([role, from]) => [role, change(from, role)]));
}
