import { allPowers } from '../../readers/io/decimal.ts';
import { HEXAHEDRON, PYRAMID, QUAD, SHAPES, type Shape, WEDGE } from '../cells/shapes.ts';
import { casesOf } from '../contour/cases.ts';
import { sequence } from '../lists.ts';
import type { Zones } from './grid.ts';
import { KERNEL_TYPES } from './surface.ts';

/** By name. They go into the module when it is built, since each thread would take 20 ms to work them out. */
export function kernelTables(): Record<Zones | 'cells' | 'powers', Uint8Array> {
  return {
    flat: gridTable('flat'),
    solid: gridTable('solid'),
    mirrored: gridTable('mirrored'),
    cells: cellTable(),
    powers: new Uint8Array(allPowers().buffer),
  };
}

/** From the grid kernel's numbering of a zone's corners to VTK's, and back. */
const SWAPPED = [0, 1, 3, 2, 4, 5, 7, 6];
const GRID_CASE_BYTES = 128;

/** An edge's place among a zone's 12 numbers. */
function edgeBetween(a: number, b: number): number {
  const [x, y, z] = [0, 1, 2].map((axis) => ((a & b) >> axis) & 1);
  return { 1: y + 2 * z, 2: 4 + 4 * x + z, 4: 6 + 4 * x + y }[a ^ b] as number;
}

/** As `addTriangles` in grid.as describes it. */
function gridTable(zones: Zones): Uint8Array {
  const shape = SHAPES[zones === 'flat' ? QUAD : HEXAHEDRON] as Shape;
  const cornerOf = zones === 'flat' ? [0, 1, 5, 4] : SWAPPED;
  const table = new Uint8Array(2 ** shape.corners * GRID_CASE_BYTES);
  for (const above of sequence(2 ** shape.corners)) {
    const corners = SWAPPED.reduce((bits, corner, at) => bits | (((above >> at) & 1) << corner), 0);
    const { crossings, simplices } = casesOf(shape)(corners);
    const wound = zones === 'mirrored' ? simplices.map((_, at) => simplices[at + [0, 1, -1][at % 3]]) : simplices;
    const offsets = wound.map((at) => 4 * edgeBetween(cornerOf[crossings[at * 2]], cornerOf[crossings[at * 2 + 1]]));
    for (const offset of offsets) table[(above + 0.5) * GRID_CASE_BYTES + offset] = 1;
    table.set([simplices.length / shape.dimension, ...offsets], above * GRID_CASE_BYTES);
  }
  return table;
}

const AS_HEXAHEDRON: Record<number, number[]> = {
  [HEXAHEDRON]: [0, 1, 2, 3, 4, 5, 6, 7],
  [WEDGE]: [0, 1, 2, 2, 3, 4, 5, 5],
  [PYRAMID]: [0, 1, 2, 3, 4, 4, 4, 4],
};

/** As `cutCells` in cells.as describes it. Corners and crossings are given as offsets into lists of words. */
function cellTable(): Uint8Array {
  const offsets = (places: Iterable<number>): number[] => [...places].map((at) => 4 * at);
  const padded = (bytes: number[], length: number): number[] => sequence(length).map((at) => bytes[at] ?? 0);
  const starts = new Uint32Array(16);
  const entries: number[][] = [];
  for (const type of KERNEL_TYPES) {
    const shape = SHAPES[type] as Shape;
    starts[type] = 64 * (1 + entries.length);
    entries.push([shape.corners, shape.dimension < 3 ? 0 : shape.facets.length, ...offsets(AS_HEXAHEDRON[type] ?? [])]);
    for (const above of sequence(2 ** shape.corners)) {
      const { crossings, simplices } = casesOf(shape)(above);
      entries.push([crossings.length, simplices.length, ...padded(offsets(crossings), 24), ...offsets(simplices)]);
    }
  }
  return Uint8Array.from([...new Uint8Array(starts.buffer), ...entries.flatMap((entry) => padded(entry, 64))]);
}
