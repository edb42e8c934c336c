import type { NumericArray } from '../../../shared/values.ts';
import type { Span } from '../ghosts.ts';
import { gridOf, type StructuredMesh } from '../grid.ts';
import { joined } from '../lists.ts';
import { fitsSingle, type Instance, instantiate, KEPT_BYTES, layOut, reserve, tableIn } from './module.ts';
import type { LevelSet, Surface } from './surface.ts';

interface Exports extends Record<'nodeCount' | 'cellCount' | 'sawNaN' | 'sawTie' | 'sawEnd', WebAssembly.Global> {
  begin(...sizesAndAddresses: number[]): void;
  cutByPlane(plane: number, nz: number, room: number): void;
  writeTo(...addresses: number[]): void;
  classify(k: number, first: boolean): number;
  build(k: number, first: boolean): void;
}

/** Ghosts, NaN and ties are left to the caller. Only a rectilinear solid has points, or can be cut by a plane. */
export interface GridSurface extends Surface {
  mayHaveNaN: boolean;
  hasTies: boolean;
  /** The first node on the last plane or in the layer under it. */
  lastLayer: number;
}

/** After the table and a zone's numbers. */
const PLANE_AT = 256 * 128 + 64;
const AXES_AT = PLANE_AT + 64;
/** Bytes per node of t, points, from and to, then per cell of corners and zones. */
const OUTPUT_BYTES = [8, 24, 4, 4, 12, 4];
const NODE_OUTPUTS = 4;

/** How a grid's zones are cut: into segments, or into triangles wound for a right- or left-handed mesh. */
export type Zones = 'flat' | 'solid' | 'mirrored';

interface GridPart {
  zones: Zones;
  /** The layers of zones to cut, along the last axis that has any. */
  layers: Span;
  /** Added to the zones' numbers. */
  firstZone: number;
}

/** Lays out memory for grid.as, and feeds it a plane at a time. */
export class GridKernel {
  private kernel: Instance<Exports>;
  private readonly tables: Partial<Record<Zones, Uint8Array>> = {};
  /** Nodes and cells that the outputs have room for. */
  private room = [0, 0];
  private outputs: number[] = [];

  constructor(private readonly module: WebAssembly.Module) {
    this.kernel = instantiate(module);
  }

  contour(
    mesh: StructuredMesh,
    field: LevelSet,
    { layers, zones, firstZone }: GridPart,
    signal?: AbortSignal,
  ): GridSurface {
    if (this.kernel.memory.buffer.byteLength > KEPT_BYTES) {
      this.kernel = instantiate(this.module);
      this.room = [0, 0];
    }
    const { kernel } = this;
    const { nodes, axes } = gridOf(mesh);
    const [nx, ny, nz] = zones === 'flat' ? [nodes[axes[0]], 1, nodes[axes[1]]] : nodes;
    const { values, level = 0, plane = [] }: Partial<{ values: NumericArray; level: number; plane: number[] }> = field;
    const Type = values && fitsSingle(values) ? Float32Array : Float64Array;
    const valueBytes = values ? Type.BYTES_PER_ELEMENT : 0;
    const sizes = [
      (nx + ny + nz) * 8,
      values ? 2 * nx * ny * valueBytes : (nx + 2 * ny + nz) * 8,
      68 * ny * Math.ceil(nx / 64) + 4 * nx * ny + 128,
    ];
    const [, valuesAt, roomAt, outputsAt] = layOut(AXES_AT, ...sizes);
    reserve(kernel.memory, outputsAt);
    const hasAxes = mesh.kind === 'rectilinear' && zones !== 'flat';
    kernel.begin(nx, ny, firstZone, level, valueBytes, valuesAt, hasAxes ? AXES_AT : 0, 0, roomAt);
    this.makeRoom(outputsAt, this.room);

    this.tables[zones] ??= tableIn(this.module, zones);
    const { buffer } = kernel.memory;
    new Uint8Array(buffer).set(this.tables[zones]);
    new Float64Array(buffer, PLANE_AT).set(plane);
    if (hasAxes) new Float64Array(buffer, AXES_AT).set(joined(Float64Array, mesh.axes));
    if (!values) kernel.cutByPlane(PLANE_AT, nz, valuesAt);

    let planeStart = 0;
    for (let k = layers[0]; k <= layers[1]; k++) {
      signal?.throwIfAborted();
      if (values)
        new Type(kernel.memory.buffer, valuesAt).set(
          values.subarray(k * nx * ny, (k + 1) * nx * ny),
          (k & 1) * nx * ny,
        );
      const count = kernel.classify(k, k === layers[0]);
      // At most four zones meet at an edge, and a zone has fewer triangles than crossed edges.
      const needed = [count, kernel.cellCount.value + 4 * (count - planeStart)];
      if (needed.some((wanted, at) => wanted > this.room[at])) {
        this.makeRoom(
          outputsAt,
          needed.map((wanted, at) => Math.max(this.room[at], Math.ceil(wanted * 1.5))),
        );
      }
      planeStart = kernel.nodeCount.value;
      kernel.build(k, k === layers[0]);
    }
    return { ...this.results(zones === 'flat' ? 2 : 3, hasAxes), lastLayer: planeStart };
  }

  /** Makes room, and moves what has been written so far. */
  private makeRoom(first: number, room: number[]): void {
    const { memory, nodeCount, cellCount } = this.kernel;
    const outputs = layOut(first, ...OUTPUT_BYTES.map((bytes, at) => bytes * room[+(at >= NODE_OUTPUTS)]));
    reserve(memory, outputs.pop() as number);
    for (let at = outputs.length - 1; at > 0 && nodeCount.value > 0; at--) {
      const used = OUTPUT_BYTES[at] * (at < NODE_OUTPUTS ? nodeCount : cellCount).value;
      new Uint8Array(memory.buffer).copyWithin(outputs[at], this.outputs[at], this.outputs[at] + used);
    }
    this.room = room;
    this.outputs = outputs;
    this.kernel.writeTo(...outputs);
  }

  private results(width: number, hasPoints: boolean): Omit<GridSurface, 'lastLayer'> {
    const { memory, nodeCount, cellCount, sawNaN, sawTie, sawEnd } = this.kernel;
    const [t, points, from, to, corners, zones] = this.outputs;
    return {
      t: new Float64Array(memory.buffer, t, nodeCount.value),
      points: hasPoints ? new Float64Array(memory.buffer, points, nodeCount.value * 3) : undefined,
      from: new Uint32Array(memory.buffer, from, nodeCount.value),
      to: new Uint32Array(memory.buffer, to, nodeCount.value),
      corners: new Uint32Array(memory.buffer, corners, cellCount.value * width),
      zones: new Uint32Array(memory.buffer, zones, cellCount.value),
      mayHaveNaN: sawNaN.value !== 0,
      hasTies: sawTie.value !== 0,
      inside: sawEnd.value === 0,
    };
  }
}
