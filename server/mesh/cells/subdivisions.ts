import { FarglassError } from '../../../shared/errors.ts';
import { sequence } from '../lists.ts';
import { boxSites, combinations, curveSites, type Site, tetraSites, triangleSites, wedgeSites } from './lattices.ts';
import * as types from './shapes.ts';

const { HEXAHEDRON, LINE, POLYGON, PYRAMID, QUAD, SHAPES, TETRA, TRIANGLE, VERTEX, WEDGE } = types;

/** A weighted sum of a cell's nodes. */
export type Blend = Map<number, number>;

/** How one kind of cell splits into linear cells. Node numbers past the cell's own are those in `added`. */
export interface Subdivision {
  cells: { type: number; nodes: number[] }[];
  added: Blend[];
}

const plain = (type: number, cells: number[][]): Subdivision => ({
  cells: cells.map((nodes) => ({ type, nodes })),
  added: [],
});
const shifted = (site: Site, steps: string): Site => site.map((at, axis) => at + Number(steps[axis]));
const cellsAt = (site: Site, cells: string[]): Site[][] =>
  cells.map((cell) => cell.split(' ').map((steps) => shifted(site, steps)));

/** Quadratic cells leave out the middles of faces and of the cell; those follow from the edges around them. */
function onLattice(type: number, sites: Site[], size: number, cells: Site[][], middleOf?: MiddleRule): Subdivision {
  const numbers = new Map(sites.map((site, node) => [site.join(), node]));
  const blendAt = (site: Site): Blend => {
    const node = numbers.get(site.join()) as number;
    if (node < size || !middleOf) return new Map([[node, 1]]);
    const blend: Blend = new Map();
    for (const [other, share] of middleOf(site)) {
      for (const [from, weight] of blendAt(other)) blend.set(from, (blend.get(from) ?? 0) + share * weight);
    }
    return blend;
  };
  const inside = cells.filter((cell) => cell.every((site) => numbers.has(site.join())));
  const linear = inside.map((cell) => cell.map((site) => numbers.get(site.join()) as number));
  return { ...plain(type, linear), added: sites.slice(size).map(blendAt) };
}

type MiddleRule = (site: Site) => [Site, number][];

/** Transfinite interpolation: the sites one step away along the directions, with alternating signs. */
function middleAlong(site: Site, directions: Site[]): [Site, number][] {
  return combinations(directions.map(() => [-1, 0, 1])).flatMap((signs): [Site, number][] => {
    const moved = signs.filter((sign) => sign !== 0).length;
    const other = site.map((at, axis) => directions.reduce((sum, step, d) => sum + signs[d] * step[axis], at));
    return moved === 0 ? [] : [[other, -((-0.5) ** moved)]];
  });
}

function box(orders: number[], size: number): Subdivision {
  const solid = orders.length === 3;
  const corners = solid ? '000 100 110 010 001 101 111 011' : '00 10 11 01';
  const cells = combinations(orders.map(sequence)).flatMap((site) => cellsAt(site, [corners]));
  const middleOf: MiddleRule = (site) =>
    middleAlong(
      site,
      site.flatMap((at, axis) => (at === 1 ? [site.map((_, other) => Number(other === axis))] : [])),
    );
  return onLattice(solid ? HEXAHEDRON : QUAD, boxSites(orders), size, cells, middleOf);
}

function curve(size: number): Subdivision {
  const cells = sequence(size - 1).map((i) => [[i], [i + 1]]);
  return onLattice(LINE, curveSites(size - 1), size, cells);
}

function triangle(order: number): Subdivision {
  const sites = triangleSites(order);
  const cells = sites.flatMap((site) => cellsAt(site, ['00 10 01', '10 11 01']));
  return onLattice(TRIANGLE, sites, sites.length, cells);
}

/** An upright tetrahedron, the four of an octahedron, and one upside down. */
const TETRA_STEP = [
  '000 100 010 001',
  '100 011 010 110',
  '100 011 110 101',
  '100 011 101 001',
  '100 011 001 010',
  '110 101 011 111',
];

function tetra(order: number): Subdivision {
  const sites = tetraSites(order);
  return onLattice(
    TETRA,
    sites,
    sites.length,
    sites.flatMap((site) => cellsAt(site, TETRA_STEP)),
  );
}

function wedge(order: number, height: number, size: number): Subdivision {
  const sites = wedgeSites(order, height);
  const cells = sites.flatMap((site) => cellsAt(site, ['000 100 010 001 101 011', '100 110 010 101 111 011']));
  const middleOf: MiddleRule = (site) =>
    middleAlong(site, [
      [site[0], -site[1], 0],
      [0, 0, 1],
    ]);
  return onLattice(WEDGE, sites, size, cells, middleOf);
}

function pyramid(size: number): Subdivision {
  const sides = sequence(4);
  const pyramids = [
    ...sides.map((at) => [at, 5 + at, 13, 5 + ((at + 3) % 4), 9 + at]),
    [9, 10, 11, 12, 4],
    [12, 11, 10, 9, 13],
  ];
  const tetras = sides.map((at) => [5 + at, 9 + at, 9 + ((at + 1) % 4), 13]);
  const middle: Blend = new Map(
    sides.flatMap((at): [number, number][] => [
      [at, -0.25],
      [5 + at, 0.5],
    ]),
  );
  return {
    cells: [...plain(PYRAMID, pyramids).cells, ...plain(TETRA, tetras).cells],
    added: size > 13 ? [] : [middle],
  };
}

/** Corners first, then the middles of the edges, as one ring. */
const ring = (sides: number): number[] => sequence(sides).flatMap((at) => [at, sides + at]);

const centredTriangle = (): Subdivision =>
  plain(
    TRIANGLE,
    ring(3).map((node, at, all) => [node, all[(at + 1) % 6], 6]),
  );

/** Its nodes inside the triangles and the cell are passed over. */
function centredWedge(): Subdivision {
  const { cells } = wedge(2, 2, 18);
  const renumbered = cells.map(({ nodes }) => nodes.map((node) => (node < 15 ? node : node + 2)));
  return plain(WEDGE, renumbered);
}

function orderWith(size: number, count: (order: number) => number): number | undefined {
  let order = 1;
  while (count(order) < size) order++;
  return count(order) === size ? order : undefined;
}

type Rule = (size: number, degrees?: number[]) => Subdivision | undefined | false | 0;
const triangular = (order: number): number => ((order + 1) * (order + 2)) / 2;
const fixed =
  (nodes: number, make: (size: number) => Subdivision): Rule =>
  (size) =>
    size === nodes && make(size);
const steps = (size: number, width: number): number[][] =>
  sequence(Math.max(0, size - width + 1)).map((first) => sequence(width).map((at) => first + at));

function lagrangeBox(dimension: number): Rule {
  return (size, degrees) => {
    const even = orderWith(size, (order) => (order + 1) ** dimension) ?? 0;
    const orders = degrees?.slice(0, dimension) ?? new Array<number>(dimension).fill(even);
    const fits = orders.every(Boolean) && orders.reduce((count, order) => count * (order + 1), 1) === size;
    return fits && box(orders, size);
  };
}

/** By VTK's cell type. A rule gives nothing for a number of nodes that the type cannot have. */
const RULES: Record<number, Rule> = {
  [types.EMPTY]: () => plain(VERTEX, []),
  [types.POLY_VERTEX]: (size) => plain(VERTEX, steps(size, 1)),
  [types.POLY_LINE]: (size) => plain(LINE, steps(size, 2)),
  [types.TRIANGLE_STRIP]: (size) =>
    plain(
      TRIANGLE,
      steps(size, 3).map(([a, b, c]) => (a % 2 === 0 ? [a, b, c] : [b, a, c])),
    ),
  [POLYGON]: (size) => plain(POLYGON, size < 3 ? [] : [sequence(size)]),
  [types.PIXEL]: fixed(4, () => plain(QUAD, [[0, 1, 3, 2]])),
  [types.VOXEL]: fixed(8, () => plain(HEXAHEDRON, [[0, 1, 3, 2, 4, 5, 7, 6]])),
  21: fixed(3, curve),
  22: fixed(6, () => triangle(2)),
  23: fixed(8, (size) => box([2, 2], size)),
  24: fixed(10, () => tetra(2)),
  25: fixed(20, (size) => box([2, 2, 2], size)),
  26: fixed(15, (size) => wedge(2, 2, size)),
  27: fixed(13, pyramid),
  28: fixed(9, (size) => box([2, 2], size)),
  29: fixed(27, (size) => box([2, 2, 2], size)),
  30: fixed(6, (size) => box([2, 1], size)),
  31: fixed(12, (size) => wedge(2, 1, size)),
  32: fixed(18, (size) => wedge(2, 2, size)),
  33: fixed(24, (size) => box([2, 2, 2], size)),
  34: fixed(7, centredTriangle),
  35: fixed(4, curve),
  36: (size) => size >= 6 && size % 2 === 0 && plain(POLYGON, [ring(size / 2)]),
  37: fixed(19, pyramid),
  68: (size) => size >= 2 && curve(size),
  69: (size) => {
    const order = orderWith(size, triangular);
    return size === 7 ? centredTriangle() : order && triangle(order);
  },
  70: lagrangeBox(2),
  71: (size) => {
    const order = size === 15 ? 2 : orderWith(size, (n) => (triangular(n) * (n + 3)) / 3);
    return order && tetra(order);
  },
  72: lagrangeBox(3),
  73: (size, degrees) => {
    if (size === 21) return centredWedge();
    const even = orderWith(size, (order) => triangular(order) * (order + 1)) ?? 0;
    const [order, , height] = degrees ?? [even, even, even];
    return height && triangular(order) * (height + 1) === size && wedge(order, height, size);
  },
};

const UNSUPPORTED: Record<number, string> = { 41: 'Convex point set cells', 74: 'Lagrange pyramids' };
const isBezier = (type: number): boolean => type >= 75 && type <= 81;

export function subdivisionOf(type: number, size: number, degrees?: number[]): Subdivision {
  const shape = SHAPES[type];
  // Writers put several nodes in a vertex or a line when they mean a poly-vertex or a poly-line.
  const rule =
    RULES[type === VERTEX || type === LINE ? type + 1 : type] ??
    (shape && fixed(shape.corners, () => plain(type, [sequence(size)])));
  if (!rule) {
    const name = UNSUPPORTED[type] ?? (isBezier(type) ? 'Bezier cells' : 'Cells of an unknown kind');
    throw new FarglassError(`${name} (VTK type ${type}) are not supported.`);
  }
  const subdivision = rule(size, degrees);
  if (!subdivision) throw new FarglassError(`A cell of VTK type ${type} cannot have ${size} nodes.`);
  return subdivision;
}
