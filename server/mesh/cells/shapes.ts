import { sequence } from '../lists.ts';

/** VTK's numbers for the cell types that have a name here. */
export const EMPTY = 0;
export const VERTEX = 1;
export const POLY_VERTEX = 2;
export const LINE = 3;
export const POLY_LINE = 4;
export const TRIANGLE = 5;
export const TRIANGLE_STRIP = 6;
export const POLYGON = 7;
export const PIXEL = 8;
export const QUAD = 9;
export const TETRA = 10;
export const VOXEL = 11;
export const HEXAHEDRON = 12;
export const WEDGE = 13;
export const PYRAMID = 14;
const PENTAGONAL_PRISM = 15;
const HEXAGONAL_PRISM = 16;
export const POLYHEDRON = 42;

/** How the corners of a linear cell are joined. */
export interface Shape {
  dimension: 0 | 1 | 2 | 3;
  corners: number;
  /**
   * The faces of a solid, the edges of a polygon or the ends of a line, as corner numbers. A solid's faces all
   * wind the same way, which is outwards when its `signedVolume` is positive.
   */
  facets: number[][];
}

const polygons: Shape[] = [];

export function polygonShape(corners: number): Shape {
  polygons[corners] ??= { dimension: 2, corners, facets: sequence(corners).map((at) => [at, (at + 1) % corners]) };
  return polygons[corners];
}

export function polygonType(corners: number): number {
  return corners > 4 ? POLYGON : [EMPTY, VERTEX, LINE, TRIANGLE, QUAD][corners];
}

function prism(sides: number): Shape {
  const base = sequence(sides);
  const walls = base.map((at) => [at, (at + 1) % sides, sides + ((at + 1) % sides), sides + at]);
  return { dimension: 3, corners: sides * 2, facets: [base.toReversed(), base.map((at) => sides + at), ...walls] };
}

function cone(sides: number): Shape {
  const base = sequence(sides);
  const walls = base.map((at) => [at, (at + 1) % sides, sides]);
  return { dimension: 3, corners: sides + 1, facets: [base.toReversed(), ...walls] };
}

/** By cell type: the linear cells with a fixed number of corners. */
export const SHAPES: (Shape | undefined)[] = Object.assign(new Array(256).fill(undefined), {
  [VERTEX]: { dimension: 0, corners: 1, facets: [] },
  [LINE]: { dimension: 1, corners: 2, facets: [[0], [1]] },
  [TRIANGLE]: polygonShape(3),
  [QUAD]: polygonShape(4),
  [TETRA]: cone(3),
  [HEXAHEDRON]: prism(4),
  [WEDGE]: prism(3),
  [PYRAMID]: cone(4),
  [PENTAGONAL_PRISM]: prism(5),
  [HEXAGONAL_PRISM]: prism(6),
});
