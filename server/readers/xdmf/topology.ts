import type { FloatArray, NumericArray } from '../../../shared/values.ts';
import { meshOn, type Topology } from '../../mesh/cells/cells.ts';
import { POLYHEDRON } from '../../mesh/cells/shapes.ts';
import type { Span } from '../../mesh/ghosts.ts';
import { numbersIn } from '../../mesh/lists.ts';
import type { UnstructuredMesh } from '../../mesh/types.ts';
import { CELL, CellBuilder, cellsOfSize } from '../assembly/cell-builder.ts';
import { toIndices } from '../assembly/lazy-array.ts';
import type { ReadCells, ReadRun } from '../assembly/pieces.ts';
import { product } from '../assembly/selection.ts';
import { POLY_CELL_TYPES, validated } from '../dataset/cells.ts';
import { quote } from '../io/failures.ts';
import { type DataItem, dimensionsOf } from './data-items.ts';
import { type Element, keywordOf } from './xml.ts';

interface Shape {
  names: string[];
  /** Its number in a mixed topology. */
  code: number;
  /** VTK's type, or how that follows from a number of nodes that the file gives. */
  type: number | ((nodes: number) => number);
  nodes?: number;
}

const SHAPES: Shape[] = [
  { names: ['polyvertex'], code: 1, type: POLY_CELL_TYPES.verts },
  { names: ['polyline'], code: 2, type: POLY_CELL_TYPES.lines },
  { names: ['polygon'], code: 3, type: () => CELL.polygon },
  { names: ['triangle'], code: 4, type: CELL.triangle, nodes: 3 },
  { names: ['quadrilateral'], code: 5, type: CELL.quad, nodes: 4 },
  { names: ['tetrahedron'], code: 6, type: CELL.tet, nodes: 4 },
  { names: ['pyramid'], code: 7, type: CELL.pyramid, nodes: 5 },
  { names: ['wedge'], code: 8, type: CELL.wedge, nodes: 6 },
  { names: ['hexahedron'], code: 9, type: CELL.hex, nodes: 8 },
  { names: ['polyhedron'], code: 16, type: POLYHEDRON },
  { names: ['edge_3'], code: 34, type: 21, nodes: 3 },
  { names: ['quadrilateral_9', 'quad_9'], code: 35, type: 28, nodes: 9 },
  { names: ['triangle_6', 'tri_6'], code: 36, type: 22, nodes: 6 },
  { names: ['quadrilateral_8', 'quad_8'], code: 37, type: 23, nodes: 8 },
  { names: ['tetrahedron_10', 'tet_10'], code: 38, type: 24, nodes: 10 },
  { names: ['pyramid_13'], code: 39, type: 27, nodes: 13 },
  { names: ['wedge_15'], code: 40, type: 26, nodes: 15 },
  { names: ['wedge_18'], code: 41, type: 32, nodes: 18 },
  { names: ['hexahedron_20', 'hex_20'], code: 48, type: 25, nodes: 20 },
  { names: ['hexahedron_24', 'hex_24'], code: 49, type: 33, nodes: 24 },
  { names: ['hexahedron_27', 'hex_27'], code: 50, type: 29, nodes: 27 },
];
const BY_CODE = new Map(SHAPES.map((shape) => [shape.code, shape]));

interface Cells {
  /** Unknown for a mixed topology that does not say. */
  zones?: number;
  read: ReadCells;
  readRun?: ReadRun;
}

export function topologyTypeOf(topology: Element): string {
  return keywordOf(topology, 'topologytype', 'type') ?? '';
}

export function cellsOf(topology: Element, list: DataItem | undefined, nodes: number): Cells {
  const name = topologyTypeOf(topology);
  const sizes = dimensionsOf(topology, 'numberofelements', 'dimensions');
  const [origin = 0] = dimensionsOf(topology, 'baseoffset') ?? [];
  const shape = SHAPES.find(({ names }) => names.includes(name));
  if (name === 'mixed' || shape?.type === POLYHEDRON) {
    if (!list) throw new Error(`a ${name} topology has no DataItem`);
    // Some writers give the length of the list where the number of cells is due.
    const zones = sizes && product(sizes) < list.length ? product(sizes) : undefined;
    return {
      zones,
      read: async (points, signal) => mixedCells(points, await list.read(0, list.length, signal), origin, zones, shape),
    };
  }
  if (!shape) throw new Error(`the topology ${quote(name)} is not supported`);
  const length = list?.length ?? nodes;
  const [given] = dimensionsOf(topology, 'nodesperelement') ?? [];
  const implied =
    list && sizes?.[0] ? length / sizes[0] : list && list.shape.length > 1 ? list.shape.at(-1) : undefined;
  const size = shape.nodes ?? (given || implied || (name === 'polyline' ? 2 : 1));
  const declared = sizes && (sizes.length > 1 && product(sizes) === length ? length / size : product(sizes));
  const zones = declared ?? length / size;
  if (!Number.isInteger(zones) || !Number.isInteger(size) || zones * size > length) {
    throw new Error(`${length} node numbers do not make ${zones} cells of type ${name}`);
  }
  const type = typeof shape.type === 'number' ? shape.type : shape.type(size);
  const order = dimensionsOf(topology, 'order');
  if (order && (order.length !== size || order.some((at) => at >= size)))
    throw new Error('its node Order is not valid');
  const readRun = async ([first, end]: Span, signal?: AbortSignal): Promise<Topology> => {
    const stored = list
      ? toIndices(await list.read(first * size, (end - first) * size, signal), origin)
      : numbersIn([first * size, end * size]);
    return cellsOfSize(type, size, order ? stored.map((_, i) => stored[i - (i % size) + order[i % size]]) : stored);
  };
  return {
    zones,
    readRun,
    read: async (points, signal) => validated(meshOn(points, await readRun([0, zones], signal))),
  };
}

export function mixedCells(
  points: FloatArray,
  list: NumericArray,
  origin: number,
  zones = Infinity,
  only?: Shape,
): UnstructuredMesh {
  const cells = new CellBuilder(origin);
  for (let [at, zone] = [0, 0]; at < list.length && zone < zones; zone++) {
    const shape = only ?? BY_CODE.get(list[at++]);
    if (!shape) throw new Error(`cell ${zone} has the XDMF cell type ${list[at - 1]}, which is not supported`);
    if (shape.type === POLYHEDRON) {
      at = cells.addFaceStream(list, at);
      continue;
    }
    const size = shape.nodes ?? list[at++];
    cells.add(typeof shape.type === 'number' ? shape.type : shape.type(size), list, at, size);
    at += size;
  }
  return cells.finish(points);
}
