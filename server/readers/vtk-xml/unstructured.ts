import type { NumericArray } from '../../../shared/values.ts';
import { meshOn, type Topology, typesOf } from '../../mesh/cells/cells.ts';
import { POLYHEDRON } from '../../mesh/cells/shapes.ts';
import type { Span } from '../../mesh/ghosts.ts';
import { joined } from '../../mesh/lists.ts';
import { rangeOfValues } from '../../mesh/measures/extents.ts';
import type { Polyhedra } from '../../mesh/types.ts';
import { listRun, type PolyList, polyRun, type StoredList, typedRun } from '../dataset/cell-runs.ts';
import { type CellList, POLY_KINDS, type PolyKind, polyMesh, validated, withDegrees } from '../dataset/cells.ts';
import { readPoints, sampledPlaneZ } from '../dataset/grids.ts';
import type { Geometry, StoredArray } from '../dataset/piece.ts';
import { type ArrayType, allocate } from '../io/binary.ts';
import { within } from '../io/failures.ts';
import type { ByteSource } from '../io/input-file.ts';
import { parseCount } from '../io/number-scanner.ts';
import type { XmlArrays } from './arrays.ts';
import { child, type XmlElement } from './elements.ts';

const HIGH_ORDER_HEXAHEDRA = [72, 79];

/** How far back one look goes for the end of the last polyhedron before a run. */
const LOOK_BACK = 2 ** 16;

/** Reads the named arrays of one element, such as `Cells` or `Polys`. */
class CellArrays {
  /** An array of text remembers where its runs are. */
  private readonly known = new Map<string, StoredArray>();

  constructor(
    private readonly arrays: XmlArrays,
    private readonly parent: XmlElement | undefined,
    /** Each array is read to its end, so one that claims to be much longer is refused. */
    private readonly toEnd: boolean,
  ) {}

  find(name: string): XmlElement | undefined {
    return this.parent?.children.find(({ attributes }) => attributes.Name?.toLowerCase() === name);
  }

  async read<T extends NumericArray>(file: ByteSource, name: string, [first, end]: Span, as: ArrayType<T>): Promise<T> {
    if (end === first) return new as(0);
    const element = this.find(name);
    if (!element) throw new Error(`its cells have no "${name}" array`);
    const array = this.toEnd ? this.arrays.array(element, end) : (this.known.get(name) ?? this.arrays.array(element));
    this.known.set(name, array);
    return within(`array "${name}"`, array.read(file, first, end - first, as));
  }

  /** The file gives where each entry ends. */
  stored(file: ByteSource, ends = 'offsets', items = 'connectivity'): StoredList {
    return {
      starts: async (first, count) => {
        const read = await this.read(file, ends, [Math.max(0, first - 1), first + count - 1], Float64Array);
        return first > 0 ? read : joined(Float64Array, [new Float64Array(1), read]);
      },
      items: (first, count) => this.read(file, items, [first, first + count], Uint32Array),
    };
  }

  async list(file: ByteSource, count: number): Promise<CellList> {
    const stored = await this.read(file, 'offsets', [0, count], Uint32Array);
    const offsets = allocate(Uint32Array, count + 1);
    offsets.set(stored, 1);
    return { offsets, connectivity: await this.read(file, 'connectivity', [0, offsets[count]], Uint32Array) };
  }
}

const cellArrays = (arrays: XmlArrays, parent?: XmlElement): Record<'whole' | 'inRuns', CellArrays> => ({
  whole: new CellArrays(arrays, parent, true),
  inRuns: new CellArrays(arrays, parent, false),
});

function countOf(piece: XmlElement, what: string): number {
  return parseCount(piece.attributes[`NumberOf${what}`] ?? '0', `NumberOf${what}`);
}

export function polyGeometry(piece: XmlElement, arrays: XmlArrays, points: StoredArray, nodes: number): Geometry {
  const lists = POLY_KINDS.map((kind) => {
    const name = kind[0].toUpperCase() + kind.slice(1);
    return { kind, count: countOf(piece, name), ...cellArrays(arrays, child(piece, name)) };
  });
  const run = (file: ByteSource, zones: Span): Promise<Topology | undefined> => {
    const kinds = lists.map(({ kind, count, inRuns }): [PolyKind, PolyList] => [
      kind,
      { count, run: (span) => listRun(inRuns.stored(file), span) },
    ]);
    return polyRun(Object.fromEntries(kinds), zones);
  };
  return {
    nodes,
    zones: lists.reduce((sum, { count }) => sum + count, 0),
    planeZ: (file) => sampledPlaneZ(file, points, nodes),
    async mesh(file) {
      const [coordinates, verts, lines, polys, strips] = await Promise.all([
        within('its points', readPoints(file, points, 0, nodes)),
        ...lists.map(({ count, whole }) => whole.list(file, count)),
      ]);
      return polyMesh(coordinates, { verts, lines, polys, strips });
    },
    runs: { points, cells: run },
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
  const { whole, inRuns } = cellArrays(arrays, child(piece, 'Cells'));
  const completed = async (
    file: ByteSource,
    cells: CellArrays,
    plain: Topology,
    [first, end]: Span,
  ): Promise<Topology> => {
    const readFaces = cells.find('polyhedron_offsets') ? readSharedFaces : readFaceStreams;
    const { cellTypes } = plain;
    const polyhedra = typesOf(cellTypes).includes(POLYHEDRON)
      ? await readFaces(file, cells, cellTypes, first)
      : undefined;
    const orders = degrees && (await arrays.array(degrees, zones).read(file, 3 * first, 3 * (end - first)));
    const topology = withDegrees({ ...plain, polyhedra }, orders);
    if (version < 2.1) renumberHexahedra(topology);
    return topology;
  };
  return {
    nodes,
    zones,
    planeZ: (file) => sampledPlaneZ(file, points, nodes),
    async mesh(file) {
      const [coordinates, cellTypes, list] = await Promise.all([
        within('its points', readPoints(file, points, 0, nodes)),
        whole.read(file, 'types', [0, zones], Uint8Array),
        whole.list(file, zones),
      ]);
      return validated(meshOn(coordinates, await completed(file, whole, { cellTypes, ...list }, [0, zones])));
    },
    runs: {
      points,
      async cells(file, span) {
        const cellTypes = await inRuns.read(file, 'types', span, Uint8Array);
        return completed(file, inRuns, await typedRun(cellTypes, inRuns.stored(file), span), span);
      },
    },
  };
}

/** Each polyhedron says where its faces end, and other cells say -1. */
async function readFaceStreams(
  file: ByteSource,
  cells: CellArrays,
  cellTypes: Uint8Array,
  first: number,
): Promise<Polyhedra> {
  let start = 0;
  for (let to = first; to > 0 && start === 0; to -= LOOK_BACK) {
    const before = await cells.read(file, 'faceoffsets', [Math.max(0, to - LOOK_BACK), to], Float64Array);
    start = before.reduce((most, end) => Math.max(most, end), 0);
  }
  const ends = await cells.read(file, 'faceoffsets', [first, first + cellTypes.length], Float64Array);
  const starts = new Int32Array(cellTypes.length).fill(-1);
  let end = start;
  for (let cell = 0; cell < ends.length; cell++) {
    if (ends[cell] <= end) continue;
    if (cellTypes[cell] === POLYHEDRON) starts[cell] = end - start;
    end = ends[cell];
  }
  return { starts, faces: await cells.read(file, 'faces', [start, end], Uint32Array) };
}

/** From file version 2.3, polyhedra refer to a list of faces that they may share. */
async function readSharedFaces(
  file: ByteSource,
  cells: CellArrays,
  cellTypes: Uint8Array,
  first: number,
): Promise<Polyhedra> {
  const lists = cells.stored(file, 'polyhedron_offsets', 'polyhedron_to_faces');
  const used = await listRun(lists, [first, first + cellTypes.length]);
  const [least, most] = rangeOfValues(used.connectivity) ?? [0, -1];
  const { offsets, connectivity } = await listRun(cells.stored(file, 'face_offsets', 'face_connectivity'), [
    least,
    most + 1,
  ]);
  const nodesOf = (face: number): Uint32Array =>
    connectivity.subarray(offsets[face - least], offsets[face - least + 1]);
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
function renumberHexahedra({ cellTypes, offsets, connectivity, degrees }: Topology): void {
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
