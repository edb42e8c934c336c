import type { NumericArray } from '../../../shared/values.ts';
import { casesOf } from '../contour-cases.ts';
import type { Span } from '../ghosts.ts';
import { gridOf, type StructuredMesh } from '../grid.ts';
import { HEXAHEDRON, SHAPES, type Shape } from '../shapes.ts';
import { fitsSingle, instantiate } from './module.ts';

interface Exports extends Record<'nodeCount' | 'triangleCount' | 'sawNaN' | 'sawTie', WebAssembly.Global> {
  begin(...sizesAndAddresses: number[]): void;
  writeTo(...addresses: number[]): void;
  classify(k: number, first: boolean): number;
  build(k: number, first: boolean): void;
}

/** Values and a level, or a plane: its origin, its normal and its tolerance. */
export type GridField = { values: NumericArray; level: number } | { plane: number[] };

/** Views of the kernel's memory, valid until it next runs. Ghosts, NaN and ties are left to the caller. */
export interface GridSurface {
  t: Float64Array;
  /** Only for a rectilinear mesh. */
  points: Float64Array;
  from: Uint32Array;
  to: Uint32Array;
  triangles: Uint32Array;
  zones: Uint32Array;
  mayHaveNaN: boolean;
  hasTies: boolean;
}

const CASE_BYTES = 64;
const PLANE_AT = 256 * CASE_BYTES + 64;
const AXES_AT = PLANE_AT + 64;
/** The kernel reads whole vectors, so it may go this far past a row. */
const SPARE_BYTES = 64;
const PAGE_BYTES = 2 ** 16;
/** Memory cannot shrink, so one that has grown past this is not used again. */
const KEPT_BYTES = 256 * 2 ** 20;
/** Bytes per node of t, points, from and to, then per triangle of triangles and zones. */
const OUTPUT_BYTES = [8, 24, 4, 4, 12, 4];
const NODE_OUTPUTS = 4;

/** From the kernel's numbering of a zone's corners to VTK's, and back. */
const SWAPPED = [0, 1, 3, 2, 4, 5, 7, 6];

function edgeBetween(a: number, b: number): number {
  const [x, y, z] = [0, 1, 2].map((axis) => ((a & b) >> axis) & 1);
  return { 1: y + 2 * z, 2: 4 + x + 2 * z, 4: 8 + x + 2 * y }[a ^ b] as number;
}

function caseTable(mirrored: boolean): Uint8Array {
  const table = new Uint8Array(256 * CASE_BYTES);
  for (let above = 0; above < 256; above++) {
    const corners = SWAPPED.reduce((bits, corner, at) => bits | (((above >> at) & 1) << corner), 0);
    const { crossings, simplices } = casesOf(SHAPES[HEXAHEDRON] as Shape)(corners);
    const wound = simplices.map((corner, at) => (mirrored ? simplices[at + [0, 1, -1][at % 3]] : corner));
    const offsets = wound.map((at) => 4 * edgeBetween(SWAPPED[crossings[at * 2]], SWAPPED[crossings[at * 2 + 1]]));
    table.set([simplices.length / 3, ...offsets], above * CASE_BYTES);
  }
  return table;
}

const tables: Uint8Array[] = [];
const aligned = (bytes: number): number => Math.ceil(bytes / 64) * 64;

/** Lays out memory for grid.as, and feeds it a plane at a time. */
export class GridKernel {
  private kernel: Exports & { memory: WebAssembly.Memory };
  /** Nodes and triangles that the outputs have room for. */
  private room = [0, 0];
  private outputs: number[] = [];

  constructor(private readonly module: WebAssembly.Module) {
    this.kernel = instantiate(module);
  }

  contour(mesh: StructuredMesh, field: GridField, layers: Span, mirrored: boolean, signal?: AbortSignal): GridSurface {
    if (this.kernel.memory.buffer.byteLength > KEPT_BYTES) {
      this.kernel = instantiate(this.module);
      this.room = [0, 0];
    }
    const { kernel } = this;
    const [nx, ny, nz] = gridOf(mesh).nodes;
    const { values, level = 0, plane = [] }: Partial<{ values: NumericArray; level: number; plane: number[] }> = field;
    const Type = values && fitsSingle(values) ? Float32Array : Float64Array;
    const valueBytes = values ? Type.BYTES_PER_ELEMENT : 0;
    const valuesAt = aligned(AXES_AT + (nx + ny + nz) * 8);
    const masksAt = aligned(valuesAt + 2 * nx * ny * valueBytes + SPARE_BYTES);
    const outputsAt = aligned(masksAt + 2 * 7 * ny * (Math.ceil(nx / 32) + 1) * 4);
    const rectilinear = mesh.kind === 'rectilinear';
    kernel.begin(nx, ny, level, valueBytes, valuesAt, masksAt, rectilinear ? AXES_AT : 0, PLANE_AT, 0);
    this.layOut(outputsAt, this.room);

    tables[+mirrored] ??= caseTable(mirrored);
    const { buffer } = kernel.memory;
    new Uint8Array(buffer).set(tables[+mirrored]);
    new Float64Array(buffer, PLANE_AT).set(plane);
    if (rectilinear) new Float64Array(buffer, AXES_AT).set(mesh.axes.flatMap((axis) => [...axis]));

    for (let k = layers[0], planeStart = 0; k <= layers[1]; k++) {
      signal?.throwIfAborted();
      if (values)
        new Type(kernel.memory.buffer, valuesAt).set(
          values.subarray(k * nx * ny, (k + 1) * nx * ny),
          (k & 1) * nx * ny,
        );
      const nodes = kernel.classify(k, k === layers[0]);
      // At most four zones meet at an edge, and a zone has fewer triangles than crossed edges.
      const needed = [nodes, kernel.triangleCount.value + 4 * (nodes - planeStart)];
      if (needed.some((count, at) => count > this.room[at])) {
        this.layOut(
          outputsAt,
          needed.map((count, at) => Math.max(this.room[at], Math.ceil(count * 1.5))),
        );
      }
      planeStart = kernel.nodeCount.value;
      kernel.build(k, k === layers[0]);
    }
    return this.results();
  }

  /** Makes room, and moves what has been written so far. */
  private layOut(first: number, room: number[]): void {
    const { memory, nodeCount, triangleCount } = this.kernel;
    let end = first;
    const outputs = OUTPUT_BYTES.map((bytes, at) => {
      const start = end;
      end += aligned(bytes * room[+(at >= NODE_OUTPUTS)]);
      return start;
    });
    if (end > memory.buffer.byteLength) memory.grow(Math.ceil((end - memory.buffer.byteLength) / PAGE_BYTES));
    for (let at = outputs.length - 1; at > 0 && nodeCount.value > 0; at--) {
      const used = OUTPUT_BYTES[at] * (at < NODE_OUTPUTS ? nodeCount : triangleCount).value;
      new Uint8Array(memory.buffer).copyWithin(outputs[at], this.outputs[at], this.outputs[at] + used);
    }
    this.room = room;
    this.outputs = outputs;
    this.kernel.writeTo(...outputs);
  }

  private results(): GridSurface {
    const { memory, nodeCount, triangleCount, sawNaN, sawTie } = this.kernel;
    const [t, points, from, to, triangles, zones] = this.outputs;
    return {
      t: new Float64Array(memory.buffer, t, nodeCount.value),
      points: new Float64Array(memory.buffer, points, nodeCount.value * 3),
      from: new Uint32Array(memory.buffer, from, nodeCount.value),
      to: new Uint32Array(memory.buffer, to, nodeCount.value),
      triangles: new Uint32Array(memory.buffer, triangles, triangleCount.value * 3),
      zones: new Uint32Array(memory.buffer, zones, triangleCount.value),
      mayHaveNaN: sawNaN.value !== 0,
      hasTies: sawTie.value !== 0,
    };
  }
}
