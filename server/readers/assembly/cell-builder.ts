import type { FloatArray, NumericArray } from '../../../shared/values.ts';
import { meshOn, type Topology } from '../../mesh/cells/cells.ts';
import { POLYHEDRON } from '../../mesh/cells/shapes.ts';
import type { UnstructuredMesh } from '../../mesh/types.ts';
import { sequence, validated } from '../dataset/cells.ts';
import { allocate } from '../io/binary.ts';

/** VTK's numbers. */
export const CELL = { vertex: 1, line: 3, triangle: 5, polygon: 7, quad: 9, tet: 10, hex: 12, wedge: 13, pyramid: 14 };

class IndexList {
  private values = new Uint32Array(64);
  length = 0;

  push(value: number): void {
    if (this.length === this.values.length) {
      const larger = allocate(Uint32Array, 2 * this.length);
      larger.set(this.values);
      this.values = larger;
    }
    this.values[this.length] = value;
    if (this.values[this.length++] === value) return;
    throw new Error(
      value === undefined || Number.isNaN(value)
        ? 'its list of cells ends early'
        : `${value} is not a valid node number`,
    );
  }

  finish(): Uint32Array {
    return this.values.slice(0, this.length);
  }
}

/** Collects cells one at a time, for lists whose cells differ in size. */
export class CellBuilder {
  private readonly types = new IndexList();
  private readonly offsets = new IndexList();
  private readonly connectivity = new IndexList();
  private readonly faces = new IndexList();
  private readonly polyhedra: [cell: number, start: number][] = [];

  /** `origin` is the number that the file gives its first node. */
  constructor(public origin = 0) {
    this.offsets.push(0);
  }

  /** A cell of the `count` nodes from `list[first]`, taken in the given order if there is one. */
  add(type: number, list: ArrayLike<number>, first: number, count: number, order?: readonly number[]): void {
    if (!(count >= 0)) throw new Error(`a cell cannot have ${count} nodes`);
    for (let i = 0; i < count; i++) this.connectivity.push(list[first + (order ? order[i] : i)] - this.origin);
    this.endCell(type);
  }

  addPolyhedron(faces: NumericArray[]): void {
    this.polyhedra.push([this.types.length, this.faces.length]);
    this.faces.push(faces.length);
    const nodes = new Set<number>();
    for (const face of faces) {
      this.faces.push(face.length);
      for (const node of face) {
        this.faces.push(node - this.origin);
        nodes.add(node - this.origin);
      }
    }
    for (const node of nodes) this.connectivity.push(node);
    this.endCell(POLYHEDRON);
  }

  /** Reads a number of faces, then each one's number of nodes and its nodes. Gives the position after them. */
  addFaceStream(list: NumericArray, first: number): number {
    const faces: NumericArray[] = [];
    let at = first + 1;
    if (!(list[first] >= 0)) throw new Error('its list of cells ends early');
    while (faces.length < list[first]) {
      faces.push(run(list, at + 1, list[at]));
      at += 1 + list[at];
    }
    this.addPolyhedron(faces);
    return at;
  }

  finish(points: FloatArray): UnstructuredMesh {
    return validated(meshOn(points, this.topology()));
  }

  /** Unchecked. */
  topology(): Topology {
    const cells: Topology = {
      cellTypes: new Uint8Array(this.types.finish()),
      offsets: this.offsets.finish(),
      connectivity: this.connectivity.finish(),
    };
    if (this.polyhedra.length > 0) {
      cells.polyhedra = { starts: new Int32Array(this.types.length).fill(-1), faces: this.faces.finish() };
      for (const [cell, start] of this.polyhedra) cells.polyhedra.starts[cell] = start;
    }
    return cells;
  }

  private endCell(type: number): void {
    this.types.push(type);
    this.offsets.push(this.connectivity.length);
  }
}

/** The `count` values from `first`, which must all be there. */
export function run(list: NumericArray, first: number, count: number): NumericArray {
  if (first >= 0 && count >= 0 && first + count <= list.length) return list.subarray(first, first + count);
  throw new Error('a cell or face lies outside its list');
}

/** Where each run starts, when runs of these sizes follow one another. */
export function startsOf(sizes: NumericArray): Float64Array {
  const starts = new Float64Array(sizes.length);
  for (let i = 1; i < sizes.length; i++) starts[i] = starts[i - 1] + sizes[i - 1];
  return starts;
}

export function cellsOfSize(type: number, size: number, connectivity: Uint32Array): Topology {
  const count = connectivity.length / size;
  if (!Number.isInteger(count))
    throw new Error(`${connectivity.length} node numbers do not make cells of ${size} nodes`);
  return { cellTypes: new Uint8Array(count).fill(type), offsets: sequence(count + 1, size), connectivity };
}

export const uniformCells = (points: FloatArray, type: number, size: number, list: Uint32Array): UnstructuredMesh =>
  validated(meshOn(points, cellsOfSize(type, size, list)));
