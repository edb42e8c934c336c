import { typesOf } from '../../mesh/cells/cells.ts';
import { POLYHEDRON } from '../../mesh/cells/shapes.ts';
import type { Span } from '../../mesh/ghosts.ts';
import type { UnstructuredMesh } from '../../mesh/types.ts';
import { listRun, type StoredList } from '../dataset/cell-runs.ts';
import type { CellList } from '../dataset/cells.ts';
import type { StoredArray } from '../dataset/piece.ts';
import { allocate } from '../io/binary.ts';
import { within } from '../io/failures.ts';
import type { ByteSource } from '../io/input-file.ts';
import type { Sections } from './sections.ts';
import { StreamRuns } from './stream-runs.ts';

export interface StoredCells {
  count: number;
  read(file: ByteSource): Promise<CellList>;
  /** Undefined where the list has no offsets, and the run cannot be found without them. */
  run(file: ByteSource, cells: Span, types?: StoredArray): Promise<CellList | undefined>;
}

/** From version 5 a cell list is two arrays. Before, it is one, with each cell's length ahead of its nodes. */
export async function scanCells(sections: Sections, keyword: string): Promise<StoredCells> {
  const count = await sections.count(keyword);
  const size = await sections.count(keyword);
  if (!(await sections.accept('OFFSETS'))) {
    if (size < count) throw new Error(`${keyword} gives ${count} cells only ${size} numbers`);
    const stream = await sections.array(keyword, 'int', size);
    const runs = new StreamRuns(stream, size, count);
    return {
      count,
      read: async (file) => splitStream(await within(keyword, stream.read(file, 0, size, Uint32Array)), count),
      async run(file, cells, types) {
        const numbers = await within(keyword, runs.read(file, cells, types));
        return numbers && splitStream(numbers, cells[1] - cells[0]);
      },
    };
  }
  const offsets = await sections.array('OFFSETS', await sections.word(), count);
  if (!(await sections.accept('CONNECTIVITY')))
    throw new Error(`CONNECTIVITY does not follow the OFFSETS of ${keyword}`);
  const connectivity = await sections.array('CONNECTIVITY', await sections.word(), size);
  return {
    count: Math.max(0, count - 1),
    read: async (file) => ({
      offsets: count > 0 ? await within(keyword, offsets.read(file, 0, count, Uint32Array)) : new Uint32Array(1),
      connectivity: await within(keyword, connectivity.read(file, 0, size, Uint32Array)),
    }),
    run(file, cells) {
      const list: StoredList = {
        starts: (first, length) => offsets.read(file, first, length, Float64Array),
        items: (first, length) => connectivity.read(file, first, length, Uint32Array),
      };
      return within(keyword, listRun(list, cells));
    },
  };
}

function splitStream(stream: Uint32Array, count: number): CellList {
  const offsets = new Uint32Array(count + 1);
  const connectivity = allocate(Uint32Array, stream.length - count);
  let from = 0;
  let to = 0;
  for (let cell = 0; cell < count; cell++) {
    const end = to + stream[from++];
    if (!(end <= connectivity.length)) throw new Error(`cell ${cell} runs past the end of the cell list`);
    while (to < end) connectivity[to++] = stream[from++];
    offsets[cell + 1] = to;
  }
  return { offsets, connectivity: connectivity.subarray(0, to) };
}

/** A legacy file stores a polyhedron's faces in place of its nodes. */
export function separatePolyhedra(
  list: CellList,
  cellTypes: Uint8Array,
  first = 0,
): CellList & Pick<UnstructuredMesh, 'polyhedra'> {
  if (!typesOf(cellTypes).includes(POLYHEDRON) || list.offsets.length !== cellTypes.length + 1) return list;
  const starts = new Int32Array(cellTypes.length).fill(-1);
  const offsets = new Uint32Array(list.offsets.length);
  const connectivity = new Uint32Array(list.connectivity.length);
  for (let cell = 0; cell < cellTypes.length; cell++) {
    if (list.offsets[cell + 1] < list.offsets[cell])
      throw new Error(`its cell offsets run backwards at cell ${first + cell}`);
    const stored = list.connectivity.subarray(list.offsets[cell], list.offsets[cell + 1]);
    const nodes = cellTypes[cell] === POLYHEDRON ? nodesOfFaces(stored, first + cell) : stored;
    if (cellTypes[cell] === POLYHEDRON) starts[cell] = list.offsets[cell];
    connectivity.set(nodes, offsets[cell]);
    offsets[cell + 1] = offsets[cell] + nodes.length;
  }
  const polyhedra = { starts, faces: list.connectivity };
  return { offsets, connectivity: connectivity.subarray(0, offsets[cellTypes.length]), polyhedra };
}

function nodesOfFaces(stream: Uint32Array, cell: number): number[] {
  const nodes = new Set<number>();
  for (let face = 0, at = 1; face < stream[0]; face++) {
    const end = at + 1 + stream[at];
    if (!(end <= stream.length)) throw new Error(`the faces of polyhedron ${cell} are incomplete`);
    while (++at < end) nodes.add(stream[at]);
  }
  return [...nodes];
}
