import { inSharedMemory, isShared, isSharing } from '../../threads/shared-memory.ts';
import { type Chore, SharedWork } from '../../threads/spare-threads.ts';
import { soleType } from '../cells/cells.ts';
import { EMPTY, SHAPES } from '../cells/shapes.ts';
import type { UnstructuredMesh } from '../types.ts';
import { GROUP_ZONES, groupsCrossed } from './cell-groups.ts';
import { copyIn, type Instance, instantiate, KEPT_BYTES, layOut, onDemand, reserve } from './module.ts';

type Exports = Record<
  'findAmongFours' | 'findAmongEights' | 'findAmongAny' | 'dropGhosts' | 'gatherCells',
  (...given: number[]) => number
>;

interface Search {
  /** Per node, as in edge-nodes.ts. */
  sides: Uint8Array;
  connectivity: Uint32Array;
  /** Where every cell has four nodes or eight, that number stands for the offsets. */
  offsets: Uint32Array | number;
  /** One number where all cells have that type. */
  types: Uint8Array | number;
  ghostZones?: Uint8Array;
  zones: number;
  /** Per group of cells: 0 where none is crossed. */
  groups?: Uint8Array;
}

const ZONES_PER_RUN = 2 ** 17;
/** Cells are copied into the module's memory in batches that stay in the processor's cache. */
const ZONES_PER_BATCH = 2 ** 13;

/** Passes over the cells of a linear mesh, which is the part of a contour that other threads can share. */
export class CrossedCells implements Chore<Search, Uint32Array> {
  readonly name = 'find crossed cells';
  private kernel: Instance<Exports>;
  /** The search whose sides the memory holds. */
  private loaded = new WeakSet<Search>();

  constructor(private readonly module: WebAssembly.Module) {
    this.kernel = instantiate(module);
  }

  /** Run by run, for each real zone that has nodes on both sides and no NaN: its number, its type and its nodes. */
  find(mesh: UnstructuredMesh, ghostZones: Uint8Array | undefined, sides: Uint8Array): Generator<Uint32Array> {
    const { connectivity, cellTypes } = mesh;
    const alone = !isSharing() || !isShared(connectivity);
    const offered = <Values extends Uint8Array | Uint32Array>(values: Values): Values =>
      alone ? values : inSharedMemory(values);
    const type = soleType(cellTypes);
    const size = mesh.offsets[0] === 0 ? SHAPES[type ?? EMPTY]?.corners : undefined;
    const search: Search = {
      sides: alone ? sides.slice() : inSharedMemory(sides),
      connectivity,
      offsets: size === 4 || size === 8 ? size : offered(mesh.offsets),
      types: type ?? offered(cellTypes),
      ghostZones: ghostZones && offered(ghostZones),
      zones: cellTypes.length,
      groups: groupsCrossed(mesh, sides),
    };
    return new SharedWork(this, search, Math.ceil(search.zones / ZONES_PER_RUN), alone).results();
  }

  run(search: Search, run: number): Uint32Array {
    const { sides, connectivity, types, ghostZones, zones, groups } = search;
    const [size, offsets] = typeof search.offsets === 'number' ? [search.offsets] : [0, search.offsets];
    const startOf = (zone: number): number => offsets?.[zone] ?? size * zone;
    const [first, end] = [run * ZONES_PER_RUN, Math.min(zones, (run + 1) * ZONES_PER_RUN)];
    const nodeBytes = 4 * (startOf(end) - startOf(first));
    const batch = ZONES_PER_BATCH;
    const sizes = [sides.length, batch, batch, 4 * batch, 4 * batch, nodeBytes, nodeBytes + 8 * (end - first)];
    const [, typesAt, ghostsAt, offsetsAt, listAt, nodesAt, cellsAt, memoryBytes] = layOut(0, ...sizes);
    const loaded = this.loaded.has(search);
    if (!loaded && this.kernel.memory.buffer.byteLength > KEPT_BYTES) this.kernel = instantiate(this.module);
    const { kernel } = this;
    const buffer = reserve(kernel.memory, memoryBytes);
    const bytes = Buffer.from(buffer);
    if (!loaded) {
      copyIn(bytes, 0, sides);
      if (typeof types === 'number') bytes.fill(types, typesAt, typesAt + batch);
      this.loaded = new WeakSet([search]);
    }
    let cellsEnd = cellsAt;
    for (let from = first, to = first; from < end; from = to) {
      const wanted = groups?.[from / GROUP_ZONES] ?? 1;
      to = groups ? from + GROUP_ZONES : from + batch;
      while (to < from + batch && groups?.[to / GROUP_ZONES] === wanted) to += GROUP_ZONES;
      to = Math.min(end, to);
      if (!wanted) continue;
      copyIn(bytes, nodesAt, connectivity.subarray(startOf(from), startOf(to)));
      if (offsets) copyIn(bytes, offsetsAt, offsets.subarray(from, to + 1));
      if (typeof types !== 'number') copyIn(bytes, typesAt, types.subarray(from, to));
      const nodes = offsets ? nodesAt - 4 * offsets[from] : nodesAt;
      let listEnd = offsets
        ? kernel.findAmongAny(nodes, offsetsAt, to - from, listAt)
        : kernel[size === 4 ? 'findAmongFours' : 'findAmongEights'](nodes, to - from, listAt);
      if (ghostZones) {
        copyIn(bytes, ghostsAt, ghostZones.subarray(from, to));
        listEnd = kernel.dropGhosts(listAt, listEnd, ghostsAt);
      }
      cellsEnd = kernel.gatherCells(listAt, listEnd, from, typesAt, nodes, offsets ? offsetsAt : 0, size, cellsEnd);
    }
    return new Uint32Array(buffer.slice(cellsAt, cellsEnd));
  }
}

export const builtCrossedCells = onDemand((module) => new CrossedCells(module));
