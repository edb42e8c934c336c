import { sequence } from '../lists.ts';

/* Where each node of a Lagrange cell lies on the cell's lattice, in VTK's order of nodes. */

export type Site = number[];

const inner = (order: number): number[] => sequence(order).slice(1);
const between = (a: Site, b: Site, order: number): Site[] =>
  inner(order).map((step) => a.map((from, axis) => from + ((b[axis] - from) * step) / order));

/** Each corner moved one step along each of its edges, which gives the corners of the next simplex inwards. */
function inset(corners: Site[], order: number): Site[] {
  return corners.map((corner) =>
    corner.map((from, axis) => from + corners.reduce((sum, other) => sum + other[axis] - from, 0) / order),
  );
}

export const curveSites = (order: number): Site[] => [0, order, ...inner(order)].map((i) => [i]);

function triangleOn(corners: Site[], order: number): Site[] {
  if (order <= 0) return order === 0 ? [corners[0]] : [];
  const edges = corners.flatMap((corner, at) => between(corner, corners[(at + 1) % 3], order));
  return [...corners, ...edges, ...triangleOn(inset(corners, order), order - 3)];
}

const simplexCorners = (dimension: number, order: number): Site[] =>
  sequence(dimension + 1).map((corner) => sequence(dimension).map((axis) => (axis === corner - 1 ? order : 0)));

export const triangleSites = (order: number): Site[] => triangleOn(simplexCorners(2, order), order);

const digits = (text: string): number[][] => text.split(' ').map((word) => [...word].map(Number));
const TETRA_EDGES = digits('01 12 20 03 13 23');
const TETRA_FACES = digits('013 231 032 021');

function tetraOn(corners: Site[], order: number): Site[] {
  if (order <= 0) return order === 0 ? [corners[0]] : [];
  const faces = TETRA_FACES.map((face) => face.map((corner) => corners[corner]));
  return [
    ...corners,
    ...TETRA_EDGES.flatMap(([a, b]) => between(corners[a], corners[b], order)),
    ...faces.flatMap((face) => triangleOn(inset(face, order), order - 3)),
    ...tetraOn(inset(corners, order), order - 4),
  ];
}

export const tetraSites = (order: number): Site[] => tetraOn(simplexCorners(3, order), order);

/** Per axis, a group of nodes is at the low end (0), at the high end (1), or runs through the inside (2). */
const QUAD_GROUPS = digits('00 10 11 01 20 12 21 02 22');
const HEXAHEDRON_GROUPS = digits(
  '000 100 110 010 001 101 111 011 200 120 210 020 201 121 211 021 002 102 112 012 022 122 202 212 220 221 222',
);

/** Every combination, the first axis fastest. */
export function combinations(axes: number[][]): Site[] {
  return axes.reduce<Site[]>((sites, axis) => axis.flatMap((at) => sites.map((site) => [...site, at])), [[]]);
}

/** A quadrilateral for two orders, a hexahedron for three. */
export function boxSites(orders: number[]): Site[] {
  return (orders.length === 2 ? QUAD_GROUPS : HEXAHEDRON_GROUPS).flatMap((group) =>
    combinations(group.map((place, axis) => [[0], [orders[axis]], inner(orders[axis])][place])),
  );
}

export function wedgeSites(order: number, height: number): Site[] {
  const corners = simplexCorners(2, order);
  const edges = corners.map((corner, at) => between(corner, corners[(at + 1) % 3], order));
  const face = combinations([inner(order), inner(order)]).filter(([i, j]) => i + j < order);
  const lifted = (sites: Site[], layers: number[]): Site[] => layers.flatMap((k) => sites.map((site) => [...site, k]));
  return [
    ...[corners, edges.flat()].flatMap((sites) => lifted(sites, [0, height])),
    ...corners.flatMap((corner) => lifted([corner], inner(height))),
    ...lifted(face, [0, height]),
    ...[...edges, face].flatMap((sites) => lifted(sites, inner(height))),
  ];
}
