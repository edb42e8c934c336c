import type { Centering } from '../../../shared/protocol/catalog.ts';
import type { FloatArray, NumericArray, Vec3 } from '../../../shared/values.ts';
import { meshOn, type Topology, uniformTopology } from '../../mesh/cells/cells.ts';
import { VERTEX } from '../../mesh/cells/shapes.ts';
import type { Span } from '../../mesh/ghosts.ts';
import { numbersIn } from '../../mesh/lists.ts';
import type { Block, UnstructuredMesh } from '../../mesh/types.ts';
import { pointMesh, validated } from '../dataset/cells.ts';
import { describeDataset, headerOf, readCells, readPiece } from '../dataset/database.ts';
import { readPoints, rectilinearGrid, sampledPlaneZ } from '../dataset/grids.ts';
import type { Attribute, Dataset, Geometry, Piece, StoredArray } from '../dataset/piece.ts';
import { type ArrayType, allocate } from '../io/binary.ts';
import type { ByteSource } from '../io/input-file.ts';
import type { Domain, ReadRequest, Step } from '../types.ts';
import { constant, interleaved, type LazyArray } from './lazy-array.ts';

/* Describes lazy arrays as pieces, which gives them slabs, ghost arrays and distinct variable names. */

/** Lazy arrays find their own files, so all that they take from a piece's source is the signal. */
class NoFile implements ByteSource {
  readonly size = 0;
  constructor(readonly signal?: AbortSignal) {}
  readInto(): Promise<void> {
    return Promise.reject(new Error('there is no file to read'));
  }
}

function signalOf(source: ByteSource): AbortSignal | undefined {
  return source instanceof NoFile ? source.signal : undefined;
}

export function storedArray(array: LazyArray, components = 1, name = ''): StoredArray {
  return {
    name,
    components,
    async read<T extends NumericArray>(source: ByteSource, first: number, count: number, as?: ArrayType<T>) {
      const values = await array.read(first, count, signalOf(source));
      if (!as || values instanceof as) return values as T;
      const converted = allocate(as, count);
      converted.set(values);
      return converted;
    },
  };
}

export function attribute(name: string, centering: Centering, array: LazyArray, components = 1): Attribute {
  return { centering, array: storedArray(array, components, name) };
}

/** Points from one array for each of up to three axes. */
export function pointsFromAxes(axes: LazyArray[]): StoredArray {
  return storedArray(interleaved(axes), axes.length);
}

export function threeDimensions(sizes: readonly number[]): Vec3 {
  return [sizes[0] ?? 1, sizes[1] ?? 1, sizes[2] ?? 1];
}

export function gridOfAxes(axes: LazyArray[], sizes = axes.map(({ length }) => length)): Geometry {
  const all = [0, 1, 2].map((axis) => storedArray(axes[axis] ?? constant(0, 1)));
  return rectilinearGrid(threeDimensions(sizes), all);
}

export type ReadCells = (points: FloatArray, signal?: AbortSignal) => UnstructuredMesh | Promise<UnstructuredMesh>;

export type ReadRun = (zones: Span, signal?: AbortSignal) => Promise<Topology | undefined>;

export function unstructuredGrid(
  points: StoredArray,
  nodes: number,
  zones: number,
  readAll: ReadCells,
  readRun?: ReadRun,
): Geometry {
  return {
    nodes,
    zones,
    planeZ: async (source) => (points.components < 3 ? 0 : sampledPlaneZ(source, points, nodes)),
    mesh: async (source) => readAll(await readPoints(source, points, 0, nodes), signalOf(source)),
    runs: readRun && { points, cells: (source, zones) => readRun(zones, signalOf(source)) },
  };
}

/** For cells of which any run can be read, so that the whole is only the longest run. */
export function gridOfRuns(
  points: StoredArray,
  nodes: number,
  zones: number,
  readRun: (zones: Span, signal?: AbortSignal) => Promise<Topology>,
): Geometry {
  const readAll: ReadCells = async (xyz, signal) => validated(meshOn(xyz, await readRun([0, zones], signal)));
  return unstructuredGrid(points, nodes, zones, readAll, readRun);
}

export const pointGrid = (points: StoredArray, nodes: number): Geometry =>
  gridOfRuns(points, nodes, nodes, async (zones) => uniformTopology(VERTEX, numbersIn(zones)));

/** Reads a geometry with those of the attributes that the request names. */
export async function readBlock(domain: number, piece: Piece, request: ReadRequest): Promise<Block> {
  const variables = piece.attributes.map(({ centering, array: { name, components } }) => ({
    name,
    mesh: '',
    centering,
    components,
  }));
  const step = { info: { meshes: [], variables, materials: [], expressions: [] } };
  return { ...(await readPiece({ pieces: [piece], step }, 0, new NoFile(request.signal), request)), domain };
}

export function domainOf(geometry: Geometry, read: Domain['read']): Domain {
  const readOwnCells: Domain['readCells'] = async (zones, signal) => {
    const cells = await readCells(geometry, new NoFile(signal), zones);
    // A lazy array may give a view of what it keeps.
    return cells && { ...cells, connectivity: cells.connectivity.slice() };
  };
  return { ...headerOf(geometry), read, readCells: geometry.runs && readOwnCells };
}

export interface NamedPiece extends Piece {
  name?: string;
  level?: number;
  /** Adds the ghost flags that are not stored as an attribute. */
  markGhosts?(block: Block, request: ReadRequest): void | Promise<void>;
}

/** A step of one mesh, whose domains are the pieces. */
export async function stepOfPieces(dataset: Dataset & { pieces: NamedPiece[] }): Promise<Step> {
  const pieces: NamedPiece[] = dataset.pieces;
  const described = await describeDataset(dataset, new NoFile());
  const levels = pieces.reduce((most, { level = -1 }) => Math.max(most, level + 1), 0);
  if (levels > 0) described.step.info.meshes[0].levels = levels;
  return {
    ...described.step,
    async domain(_, index) {
      const piece = pieces[index];
      const read = async (request: ReadRequest): Promise<Block> => {
        const block = await readPiece(described, index, new NoFile(request.signal), request);
        if (piece.nodes > 0) await piece.markGhosts?.(block, request);
        return block;
      };
      return { ...domainOf(piece, read), name: piece.name, level: piece.level };
    },
  };
}

export function emptyDomain(domain: number): Domain {
  return { read: async () => ({ domain, mesh: pointMesh(new Float32Array()), fields: new Map() }) };
}
