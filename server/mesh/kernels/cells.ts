import type { NumericArray } from '../../../shared/values.ts';
import { joined } from '../lists.ts';
import type { UnstructuredMesh } from '../types.ts';
import type { CrossedCells } from './crossed-cells.ts';
import { copyIn, fitsSingle, type Instance, instantiate, KEPT_BYTES, layOut, reserve, tableIn } from './module.ts';
import type { LevelSet, Surface } from './surface.ts';

interface Exports
  extends Record<'beginCells' | 'classifyNodes' | 'placeCutNodes', (...given: number[]) => void>,
    Record<'cutCells' | 'cutNodeCount', (...given: number[]) => number> {
  cutInside: WebAssembly.Global;
}

interface Loaded {
  sides: Uint8Array;
  /** The rest of the loading, which can wait until other threads have started on the cells. */
  finish(): void;
  recordsAt: number;
}

/** A module has 4 GB, and takes up to 37 bytes for each old node and 56 for each new one. */
const MEMORY_BYTES = 2 ** 32;
const SCRATCH_BYTES = 2048;
const RECORD_BYTES = 16;
const PLACED_BYTES = [8, 24, 4, 4];
const MARGIN_BYTES = 2 ** 26;

/** Lays out memory for cells.as, and feeds it the crossed cells as this thread or others find them. */
export class CellKernel {
  private kernel: Instance<Exports>;
  private readonly table: Uint8Array;

  constructor(
    private readonly module: WebAssembly.Module,
    private readonly crossed: CrossedCells,
  ) {
    this.table = tableIn(module, 'cells');
    this.kernel = instantiate(module);
  }

  /** The mesh's cells must be of KERNEL_TYPES and all have `width` dimensions. Undefined if memory is too small. */
  contour(
    mesh: UnstructuredMesh,
    ghostZones: Uint8Array | undefined,
    field: LevelSet,
    width: number,
    signal?: AbortSignal,
  ): Surface | undefined {
    try {
      return this.cut(mesh, ghostZones, field, width, signal);
    } finally {
      if (this.kernel.memory.buffer.byteLength > KEPT_BYTES) this.kernel = instantiate(this.module);
    }
  }

  private cut(...[mesh, ghostZones, field, width, signal]: Parameters<CellKernel['contour']>): Surface | undefined {
    const { kernel } = this;
    const loaded = this.load(mesh, field);
    if (!loaded) return undefined;
    const [corners, zones]: Uint32Array[][] = [[], []];
    const recordsEnd = (): number => loaded.recordsAt + kernel.cutNodeCount() * RECORD_BYTES;
    const runs = this.crossed.find(mesh, ghostZones, loaded.sides);
    loaded.finish();
    for (const cells of runs) {
      signal?.throwIfAborted();
      // No cell makes more than one new node, or one simplex, for each word that describes it, and a fifth more.
      const most = Math.ceil(cells.length * 1.2);
      const [, cellsAt, cornersAt, zonesAt, end] = layOut(
        recordsEnd(),
        most * RECORD_BYTES,
        cells.byteLength,
        most * 12,
        most * 4,
      );
      if (end + kernel.cutNodeCount() * 40 + MARGIN_BYTES > MEMORY_BYTES) return undefined;
      const words = new Uint32Array(reserve(kernel.memory, end));
      words.set(cells, cellsAt / 4);
      const count = kernel.cutCells(cellsAt, cellsAt + cells.byteLength, cornersAt, zonesAt);
      corners.push(words.slice(cornersAt / 4, cornersAt / 4 + count * width));
      zones.push(words.slice(zonesAt / 4, zonesAt / 4 + count));
    }
    const count = kernel.cutNodeCount();
    const [t, points, from, to, end] = layOut(recordsEnd(), ...PLACED_BYTES.map((bytes) => bytes * count));
    const buffer = reserve(kernel.memory, end);
    kernel.placeCutNodes(t, points, from, to);
    return {
      t: new Float64Array(buffer, t, count),
      points: new Float64Array(buffer, points, count * 3),
      from: new Uint32Array(buffer, from, count),
      to: new Uint32Array(buffer, to, count),
      inside: kernel.cutInside.value !== 0,
      corners: joined(Uint32Array, corners),
      zones: joined(Uint32Array, zones),
    };
  }

  /** Copies in the nodes, and finds their sides. */
  private load({ points }: UnstructuredMesh, field: LevelSet): Loaded | undefined {
    const { kernel, table } = this;
    const { values, level = 0, plane = [] }: Partial<{ values: NumericArray; level: number; plane: number[] }> = field;
    const nodes = points.length / 3;
    const Values = values && fitsSingle(values) ? Float32Array : Float64Array;
    const valueBytes = values ? Values.BYTES_PER_ELEMENT : 0;
    const sizes = [
      table.length,
      SCRATCH_BYTES,
      points.byteLength,
      nodes * valueBytes + plane.length * 8,
      nodes,
      nodes * 4,
    ];
    const [, numbersAt, pointsAt, valuesAt, sidesAt, headsAt, recordsAt] = layOut(0, ...sizes);
    if (recordsAt + MARGIN_BYTES > MEMORY_BYTES) return undefined;
    const buffer = reserve(kernel.memory, recordsAt);
    new Uint8Array(buffer).set(table);
    const copyPoints = (): void => copyIn(Buffer.from(buffer, pointsAt, points.byteLength), 0, points);
    if (!values) copyPoints();
    new Values(buffer, valuesAt).set(values ?? plane);
    kernel.beginCells(
      level,
      pointsAt,
      points.BYTES_PER_ELEMENT,
      valuesAt,
      valueBytes,
      sidesAt,
      headsAt,
      numbersAt,
      recordsAt,
    );
    kernel.classifyNodes(nodes);
    const finish = (): void => {
      if (values) copyPoints();
      new Uint32Array(buffer, headsAt, nodes).fill(0);
    };
    return { sides: new Uint8Array(buffer, sidesAt, nodes), finish, recordsAt };
  }
}
