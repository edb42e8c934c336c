import type { FloatArray, NumericArray } from '../../../shared/values.ts';
import { meshOn, soleType, type Topology } from '../../mesh/cells/cells.ts';
import { POLYHEDRON } from '../../mesh/cells/shapes.ts';
import { builtIndexKernel } from '../../mesh/kernels/indices.ts';
import type { Polyhedra, UnstructuredMesh } from '../../mesh/types.ts';

export interface CellList {
  /** Starts with 0. */
  offsets: Uint32Array;
  connectivity: Uint32Array;
}

const ANY_COUNT = -1;
const UNKNOWN = -2;
/** The number of nodes of each VTK cell type, or less than 0. */
export const NODE_COUNTS = new Int8Array(256).fill(UNKNOWN);
NODE_COUNTS.set([ANY_COUNT, 1, ANY_COUNT, 2, ANY_COUNT, 3, ANY_COUNT, ANY_COUNT, 4, 4, 4, 8, 8, 6, 5, 10, 12]);
NODE_COUNTS.set([3, 6, 8, 10, 20, 15, 13, 9, 27, 6, 12, 18, 24, 7, 4, ANY_COUNT, 19], 21);
NODE_COUNTS.fill(ANY_COUNT, 41, 43).fill(ANY_COUNT, 68, 82);

/** Polygonal data has four lists, in this order. Each gives a type from the number of nodes. */
export const POLY_CELL_TYPES = {
  verts: (nodes: number): number => (nodes === 1 ? 1 : 2),
  lines: (nodes: number): number => (nodes === 2 ? 3 : 4),
  polys: (nodes: number): number => (nodes === 3 ? 5 : nodes === 4 ? 9 : 7),
  strips: (): number => 6,
};
export type PolyKind = keyof typeof POLY_CELL_TYPES;
export const POLY_KINDS = Object.keys(POLY_CELL_TYPES) as PolyKind[];

export function sequence(length: number, step = 1): Uint32Array {
  const values = new Uint32Array(length);
  for (let i = 0; i < length; i++) values[i] = i * step;
  return values;
}

export function pointMesh(points: FloatArray): UnstructuredMesh {
  const count = points.length / 3;
  const cellTypes = new Uint8Array(count).fill(1);
  return { kind: 'unstructured', points, cellTypes, offsets: sequence(count + 1), connectivity: sequence(count) };
}

export const polyMesh = (points: FloatArray, lists: Partial<Record<PolyKind, CellList>>): UnstructuredMesh =>
  validated(meshOn(points, polyCells(lists)));

export function polyCells(lists: Partial<Record<PolyKind, CellList>>): Topology {
  const present = Object.values(lists);
  const cellTypes = new Uint8Array(present.reduce((sum, list) => sum + list.offsets.length - 1, 0));
  const offsets = new Uint32Array(cellTypes.length + 1);
  const connectivity = new Uint32Array(present.reduce((sum, list) => sum + list.connectivity.length, 0));
  let cell = 0;
  let base = 0;
  for (const kind of POLY_KINDS) {
    const list = lists[kind];
    if (!list) continue;
    const typeOf = POLY_CELL_TYPES[kind];
    for (let i = 1; i < list.offsets.length; i++) {
      const nodes = list.offsets[i] - list.offsets[i - 1];
      cellTypes[cell++] = nodes === 0 ? 0 : typeOf(nodes);
      offsets[cell] = base + list.offsets[i];
    }
    connectivity.set(list.connectivity, base);
    base += list.connectivity.length;
  }
  return { cellTypes, offsets, connectivity };
}

export const validated = (mesh: UnstructuredMesh): UnstructuredMesh => validCells(mesh, mesh.points.length / 3);

/** Refuses cells that later code could not follow safely. `first` is the number that the file gives the first. */
export function validCells<Cells extends Topology>(cells: Cells, nodes: number, first = 0): Cells {
  const { cellTypes, offsets, connectivity, polyhedra } = cells;
  if (offsets.length !== cellTypes.length + 1) {
    throw new Error(`it has ${offsets.length - 1} cells but ${cellTypes.length} cell types`);
  }
  if (offsets[0] !== 0 || offsets[cellTypes.length] !== connectivity.length) {
    throw new Error('its cell offsets do not span its connectivity');
  }
  const kernel = builtIndexKernel();
  const size = NODE_COUNTS[soleType(cellTypes) ?? 0];
  const uniform = size > 0 && size * cellTypes.length === connectivity.length && kernel?.risesBy(offsets, size);
  for (let cell = 0; !uniform && cell < cellTypes.length; cell++) {
    const count = offsets[cell + 1] - offsets[cell];
    const expected = NODE_COUNTS[cellTypes[cell]];
    if (count === expected && count > 0) continue;
    if (expected === UNKNOWN)
      throw new Error(`cell ${first + cell} has VTK cell type ${cellTypes[cell]}, which is not supported`);
    if (count < 0) throw new Error(`its cell offsets run backwards at cell ${first + cell}`);
    if (expected !== ANY_COUNT) {
      throw new Error(`cell ${first + cell} has ${count} nodes where its type, ${cellTypes[cell]}, has ${expected}`);
    }
    if (cellTypes[cell] === POLYHEDRON) checkFaces(polyhedra, cell, nodes, first + cell);
  }
  if (!kernel?.allBelow(connectivity, nodes)) checkNodes(connectivity, 0, connectivity.length, nodes);
  return cells;
}

function checkNodes(list: Uint32Array, start: number, end: number, nodes: number): void {
  for (let i = start; i < end; i++) {
    if (list[i] >= nodes) throw new Error(`a cell uses point ${list[i]}, but there are only ${nodes} points`);
  }
}

function checkFaces(polyhedra: Polyhedra | undefined, cell: number, nodes: number, number: number): void {
  let at = polyhedra?.starts[cell] ?? -1;
  if (!polyhedra || at < 0 || at >= polyhedra.faces.length) throw new Error(`polyhedron ${number} has no faces`);
  const { faces } = polyhedra;
  for (let left = faces[at++]; left > 0; left--) {
    const end = at + 1 + faces[at];
    if (!(end <= faces.length)) throw new Error(`the faces of polyhedron ${number} are incomplete`);
    checkNodes(faces, at + 1, end, nodes);
    at = end;
  }
}

export function withDegrees<Cells extends Topology>(cells: Cells, degrees: NumericArray | undefined): Cells {
  return degrees?.length === 3 * cells.cellTypes.length ? { ...cells, degrees: Uint8Array.from(degrees) } : cells;
}
