import type { FloatArray } from '../../../shared/values.ts';
import { firstNodeOf, type Grid, gridOf, zoneCount } from '../grid.ts';
import { List, perObject } from '../lists.ts';
import { readPoints } from '../points.ts';
import type { Mesh, Polyhedra, UnstructuredMesh } from '../types.ts';
import { POLYHEDRON, polygonShape, SHAPES, type Shape } from './shapes.ts';

/** Steps through the cells of any kind of mesh without making an object for each. */
export class Cells {
  readonly count: number;
  zone = -1;
  type = 0;
  /** How many of `nodes` the selected cell has. */
  size = 0;
  nodes = new Uint32Array(32);
  private coordinates = new Float64Array(32 * 3);
  private readonly grid?: Grid;

  constructor(readonly mesh: Mesh) {
    this.count = zoneCount(mesh);
    if (mesh.kind !== 'unstructured') this.grid = gridOf(mesh);
  }

  select(zone: number): this {
    this.zone = zone;
    if (this.grid) {
      const { corners, cellType } = this.grid;
      const first = firstNodeOf(this.grid, zone);
      this.type = cellType;
      this.size = corners.length;
      for (let at = 0; at < corners.length; at++) this.nodes[at] = first + corners[at];
    } else {
      const { cellTypes, offsets, connectivity } = this.mesh as UnstructuredMesh;
      const start = offsets[zone];
      this.type = cellTypes[zone];
      this.size = offsets[zone + 1] - start;
      if (this.size > this.nodes.length) {
        this.nodes = new Uint32Array(this.size * 2);
        this.coordinates = new Float64Array(this.size * 6);
      }
      for (let at = 0; at < this.size; at++) this.nodes[at] = connectivity[start + at];
    }
    return this;
  }

  /** x, y, z of each of the cell's nodes, valid until the next call. */
  points(): Float64Array {
    return readPoints(this.mesh, this.nodes, this.size, this.coordinates);
  }

  /** Only for a mesh that `linearized` has returned. */
  shape(): Shape {
    return SHAPES[this.type] ?? (this.type === POLYHEDRON ? this.polyhedronShape() : polygonShape(this.size));
  }

  private polyhedronShape(): Shape {
    const faces = polyhedronFaces(this.mesh as UnstructuredMesh, this.zone);
    const facets = faces.map((face) => face.map((node) => this.nodes.indexOf(node)));
    return { dimension: 3, corners: this.size, facets };
  }
}

/** Each face's node numbers. Empty for a cell that has no entry. */
export function polyhedronFaces({ polyhedra }: UnstructuredMesh, zone: number): number[][] {
  if (!polyhedra || polyhedra.starts[zone] < 0) return [];
  const { starts, faces } = polyhedra;
  const found: number[][] = [];
  for (let at = starts[zone] + 1; found.length < faces[starts[zone]]; at += faces[at] + 1) {
    const face: number[] = [];
    for (let entry = at + 1; entry <= at + faces[at]; entry++) face.push(faces[entry]);
    found.push(face);
  }
  return found;
}

export function renumberedFaces({ starts, faces }: Polyhedra, numberOf: (node: number) => number): Polyhedra {
  const renumbered = faces.slice();
  for (const start of starts) {
    if (start < 0) continue;
    for (let face = 0, at = start + 1; face < faces[start]; face++, at += faces[at] + 1) {
      for (let entry = at + 1; entry <= at + faces[at]; entry++) renumbered[entry] = numberOf(faces[entry]);
    }
  }
  return { starts, faces: renumbered };
}

export type Topology = Omit<UnstructuredMesh, 'kind' | 'points'>;

export const meshOn = (points: FloatArray, topology: Topology): UnstructuredMesh => ({
  kind: 'unstructured',
  ...topology,
  points,
});

/** Collects new cells, and the zone that each came from. */
export class CellWriter {
  readonly zones = new List(Uint32Array);
  private readonly types = new List(Uint8Array);
  private readonly offsets = new List(Uint32Array);
  private readonly connectivity = new List(Uint32Array);
  private readonly faceStarts = new Map<number, number>();
  private readonly faces = new List(Uint32Array);

  constructor() {
    this.offsets.push(0);
  }

  /** Adds a node to the cell that the next `close` ends. */
  node(node: number): void {
    this.connectivity.push(node);
  }

  close(type: number, zone: number): void {
    this.types.push(type);
    this.offsets.push(this.connectivity.length);
    this.zones.push(zone);
  }

  add(type: number, zone: number, nodes: ArrayLike<number>, count: number = nodes.length): void {
    for (let at = 0; at < count; at++) this.connectivity.push(nodes[at]);
    this.close(type, zone);
  }

  addPolyhedron(zone: number, faces: number[][]): void {
    this.faceStarts.set(this.types.length, this.faces.length);
    this.faces.push(faces.length);
    const nodes: number[] = [];
    for (const face of faces) {
      this.faces.push(face.length);
      for (const node of face) {
        this.faces.push(node);
        if (!nodes.includes(node)) nodes.push(node);
      }
    }
    this.add(POLYHEDRON, zone, nodes);
  }

  topology(): Topology {
    const topology = {
      cellTypes: this.types.copy(),
      offsets: this.offsets.copy(),
      connectivity: this.connectivity.copy(),
    };
    return this.faceStarts.size > 0 ? { ...topology, polyhedra: this.polyhedra() } : topology;
  }

  private polyhedra(): Polyhedra {
    const starts = new Int32Array(this.types.length).fill(-1);
    for (const [cell, start] of this.faceStarts) starts[cell] = start;
    return { starts, faces: this.faces.copy() };
  }
}

/** Meshes are immutable, so all that have one kind of cell can share these lists. */
const uniformLists = new Map<number, Pick<Topology, 'cellTypes' | 'offsets'>>();

function fillSteps(offsets: Uint32Array, step: number): void {
  for (let cell = 0; cell < offsets.length; cell++) offsets[cell] = cell * step;
}

export function uniformTopology(type: number, connectivity: Uint32Array): Topology {
  const { corners } = SHAPES[type] as Shape;
  const count = connectivity.length / corners;
  let lists = uniformLists.get(type);
  if (!lists || lists.cellTypes.length < count) {
    const room = Math.ceil(count * 1.25);
    lists = { cellTypes: new Uint8Array(room).fill(type), offsets: new Uint32Array(room + 1) };
    fillSteps(lists.offsets, corners);
    uniformLists.set(type, lists);
  }
  return { cellTypes: lists.cellTypes.subarray(0, count), offsets: lists.offsets.subarray(0, count + 1), connectivity };
}

/** The types that occur, rising. */
export const typesOf = perObject((cellTypes: Uint8Array): number[] => {
  // A list that equals itself moved by one place is all one value, and the C library finds that out quickest.
  if (Buffer.compare(cellTypes.subarray(1), cellTypes.subarray(0, -1)) === 0) return [...cellTypes.subarray(0, 1)];
  const seen = new Uint8Array(256);
  for (let cell = 0; cell < cellTypes.length; cell++) seen[cellTypes[cell]] = 1;
  return [...seen.keys()].filter((type) => seen[type]);
});

/** The type of all the cells, if they have the same. */
export function soleType(cellTypes: Uint8Array): number | undefined {
  const types = typesOf(cellTypes);
  return types.length === 1 ? types[0] : undefined;
}

/** The type of all the cells, where `uniformTopology` made them. */
export function uniformType({ cellTypes }: Topology): number | undefined {
  return uniformLists.get(cellTypes[0])?.cellTypes.buffer === cellTypes.buffer ? cellTypes[0] : undefined;
}
