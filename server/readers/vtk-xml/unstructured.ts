import type { NumericArray } from '../../../shared/values.ts';
import { typesOf } from '../../mesh/cells/cells.ts';
import { POLYHEDRON } from '../../mesh/cells/shapes.ts';
import type { Polyhedra, UnstructuredMesh } from '../../mesh/types.ts';
import { type CellList, POLY_KINDS, polyMesh, validated, withDegrees } from '../dataset/cells.ts';
import { readPoints, sampledPlaneZ } from '../dataset/grids.ts';
import type { Geometry, StoredArray } from '../dataset/piece.ts';
import { type ArrayType, allocate } from '../io/binary.ts';
import { within } from '../io/failures.ts';
import type { ByteSource } from '../io/input-file.ts';
import { parseCount } from '../io/number-scanner.ts';
import type { XmlArrays } from './arrays.ts';
import { child, type XmlElement } from './elements.ts';

const HIGH_ORDER_HEXAHEDRA = [72, 79];

/** Reads the named arrays of one element, such as `Cells` or `Polys`. */
class CellArrays {
  constructor(
    private readonly file: ByteSource,
    private readonly arrays: XmlArrays,
    private readonly parent: XmlElement | undefined,
  ) {}

  find(name: string): XmlElement | undefined {
    return this.parent?.children.find(({ attributes }) => attributes.Name?.toLowerCase() === name);
  }

  async read<T extends NumericArray>(name: string, count: number, as: ArrayType<T>): Promise<T> {
    if (count === 0) return new as(0);
    const element = this.find(name);
    if (!element) throw new Error(`its cells have no "${name}" array`);
    return within(`array "${name}"`, this.arrays.array(element, count).read(this.file, 0, count, as));
  }

  /** The file gives where each entry ends. */
  async list(count: number, ends = 'offsets', items = 'connectivity'): Promise<CellList> {
    const stored = await this.read(ends, count, Uint32Array);
    const offsets = allocate(Uint32Array, count + 1);
    offsets.set(stored, 1);
    return { offsets, connectivity: await this.read(items, offsets[count], Uint32Array) };
  }
}

function countOf(piece: XmlElement, what: string): number {
  return parseCount(piece.attributes[`NumberOf${what}`] ?? '0', `NumberOf${what}`);
}

export function polyGeometry(piece: XmlElement, arrays: XmlArrays, points: StoredArray, nodes: number): Geometry {
  const names = POLY_KINDS.map((kind) => kind[0].toUpperCase() + kind.slice(1));
  const counts = names.map((name) => countOf(piece, name));
  return {
    nodes,
    zones: counts.reduce((sum, count) => sum + count),
    planeZ: (file) => sampledPlaneZ(file, points, nodes),
    async mesh(file) {
      const [coordinates, verts, lines, polys, strips] = await Promise.all([
        within('its points', readPoints(file, points, 0, nodes)),
        ...names.map((name, i) => new CellArrays(file, arrays, child(piece, name)).list(counts[i])),
      ]);
      return polyMesh(coordinates, { verts, lines, polys, strips });
    },
  };
}

export function unstructuredGeometry(
  piece: XmlElement,
  arrays: XmlArrays,
  points: StoredArray,
  nodes: number,
  version: number,
): Geometry {
  const zones = countOf(piece, 'Cells');
  const cellData = child(piece, 'CellData');
  const degreesName = cellData?.attributes.HigherOrderDegrees;
  const degrees = cellData?.children.find(({ attributes }) => degreesName && attributes.Name === degreesName);
  return {
    nodes,
    zones,
    planeZ: (file) => sampledPlaneZ(file, points, nodes),
    async mesh(file) {
      const cells = new CellArrays(file, arrays, child(piece, 'Cells'));
      const [coordinates, cellTypes, list, orders] = await Promise.all([
        within('its points', readPoints(file, points, 0, nodes)),
        cells.read('types', zones, Uint8Array),
        cells.list(zones),
        degrees && arrays.array(degrees, zones).read(file, 0, 3 * zones),
      ]);
      const readFaces = cells.find('polyhedron_offsets') ? readSharedFaces : readFaceStreams;
      const polyhedra = typesOf(cellTypes).includes(POLYHEDRON) ? await readFaces(cells, cellTypes) : undefined;
      const mesh = withDegrees(
        validated({ kind: 'unstructured', points: coordinates, cellTypes, ...list, polyhedra }),
        orders,
      );
      if (version < 2.1) renumberHexahedra(mesh);
      return mesh;
    },
  };
}

async function readFaceStreams(cells: CellArrays, cellTypes: Uint8Array): Promise<Polyhedra> {
  const ends = await cells.read('faceoffsets', cellTypes.length, Float64Array);
  const starts = new Int32Array(cellTypes.length).fill(-1);
  let end = 0;
  for (let cell = 0; cell < ends.length; cell++) {
    if (ends[cell] <= end) continue;
    if (cellTypes[cell] === POLYHEDRON) starts[cell] = end;
    end = ends[cell];
  }
  return { starts, faces: await cells.read('faces', end, Uint32Array) };
}

/** From file version 2.3, polyhedra refer to a list of faces that they may share. */
async function readSharedFaces(cells: CellArrays, cellTypes: Uint8Array): Promise<Polyhedra> {
  const used = await cells.list(cellTypes.length, 'polyhedron_offsets', 'polyhedron_to_faces');
  const count = used.connectivity.reduce((most, face) => Math.max(most, face + 1), 0);
  const { offsets, connectivity } = await cells.list(count, 'face_offsets', 'face_connectivity');
  const nodesOf = (face: number): Uint32Array => connectivity.subarray(offsets[face], offsets[face + 1]);
  const faces = allocate(
    Uint32Array,
    used.connectivity.reduce((sum, face) => sum + 1 + nodesOf(face).length, cellTypes.length),
  );
  const starts = new Int32Array(cellTypes.length).fill(-1);
  let at = 0;
  for (let cell = 0; cell < cellTypes.length; cell++) {
    if (cellTypes[cell] !== POLYHEDRON) continue;
    const own = used.connectivity.subarray(used.offsets[cell], used.offsets[cell + 1]);
    starts[cell] = at;
    faces[at++] = own.length;
    for (const face of own) {
      faces[at] = nodesOf(face).length;
      faces.set(nodesOf(face), at + 1);
      at += 1 + faces[at];
    }
  }
  return { starts, faces: faces.subarray(0, at) };
}

/** Before file version 2.1, the last two edges of a high-order hexahedron came in the other order. */
function renumberHexahedra({ cellTypes, offsets, connectivity, degrees }: UnstructuredMesh): void {
  for (const type of typesOf(cellTypes).filter((present) => HIGH_ORDER_HEXAHEDRA.includes(present))) {
    for (let cell = cellTypes.indexOf(type); cell >= 0; cell = cellTypes.indexOf(type, cell + 1)) {
      const nodes = connectivity.subarray(offsets[cell], offsets[cell + 1]);
      const [x, y, z] = [0, 1, 2].map((a) => (degrees?.[3 * cell + a] || Math.round(Math.cbrt(nodes.length)) - 1) - 1);
      const first = 8 + 4 * (x + y) + 2 * z;
      for (let i = first; i < first + z && i + z < nodes.length; i++)
        [nodes[i], nodes[i + z]] = [nodes[i + z], nodes[i]];
    }
  }
}
