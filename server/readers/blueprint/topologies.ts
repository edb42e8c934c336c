import type { FloatArray, NumericArray } from '../../../shared/values.ts';
import { POLYHEDRON } from '../../mesh/cells/shapes.ts';
import type { UnstructuredMesh } from '../../mesh/types.ts';
import { CELL, CellBuilder, cellsOfSize, run, startsOf } from '../assembly/cell-builder.ts';
import { type LazyArray, readAll, strided, toIndices } from '../assembly/lazy-array.ts';
import {
  gridOfAxes,
  gridOfRuns,
  pointGrid,
  pointsFromAxes,
  threeDimensions,
  unstructuredGrid,
} from '../assembly/pieces.ts';
import { product } from '../assembly/selection.ts';
import { curvilinearGrid, uniformGrid } from '../dataset/grids.ts';
import type { Geometry } from '../dataset/piece.ts';
import { quote } from '../io/failures.ts';
import type { Tree } from './tree.ts';

interface Shape {
  type: number;
  size?: number;
}

const SHAPES = new Map<string, Shape>([
  ['point', { type: CELL.vertex, size: 1 }],
  ['line', { type: CELL.line, size: 2 }],
  ['tri', { type: CELL.triangle, size: 3 }],
  ['quad', { type: CELL.quad, size: 4 }],
  ['tet', { type: CELL.tet, size: 4 }],
  ['hex', { type: CELL.hex, size: 8 }],
  ['wedge', { type: CELL.wedge, size: 6 }],
  ['pyramid', { type: CELL.pyramid, size: 5 }],
  ['polygonal', { type: CELL.polygon }],
  ['polyhedral', { type: POLYHEDRON }],
]);

function shapeNamed(name = ''): Shape {
  const shape = SHAPES.get(name);
  if (!shape) throw new Error(`the element shape ${quote(name)} is not supported`);
  return shape;
}

/** Puts a coordinate set's axes in the order in which they are drawn. */
export function orderAxes(names: string[]): string[] {
  const sorted = names.toSorted().join(' ');
  if (sorted === 'r z') return ['z', 'r'];
  if (/^(x( y( z)?)?|i( j( k)?)?|r)$/.test(sorted)) return sorted.split(' ');
  throw new Error(`coordinates along ${quote(names.join(', '))} are not supported`);
}

export async function logicalSizes(node: Tree, path: string): Promise<number[]> {
  const sizes = await Promise.all([...'ijk'].map((axis) => node.number(`${path}/${axis}`)));
  return sizes.filter((size) => size !== undefined);
}

/** The part of a padded array that `offsets` and `strides` under `node` choose. */
export async function unpadded(array: LazyArray, node: Tree | undefined, sizes: number[]): Promise<LazyArray> {
  const [offsets, given] = [await node?.values('offsets'), await node?.values('strides')];
  if (!offsets && !given) return array;
  const strides = sizes.map(
    (_, axis) => given?.[axis] ?? product(sizes.slice(0, axis).map((size, i) => size + (offsets?.[i] ?? 0))),
  );
  const first = strides.reduce((sum, stride, axis) => sum + stride * (offsets?.[axis] ?? 0), 0);
  return strided(array, first, sizes, strides);
}

export async function geometryOf(topology: Tree, coordset: Tree): Promise<Geometry> {
  const type = await topology.keyword('type');
  const implicit = (await coordset.keyword('type')) !== 'explicit';
  const grid = implicit ? await implicitGrid(coordset) : undefined;
  if (grid && type !== 'points' && type !== 'unstructured') return grid;
  const axes = grid ? [] : await axesOf(coordset);
  if (type === 'structured') {
    const sizes = (await logicalSizes(topology, 'elements/dims')).map((zones) => zones + 1);
    const padding = await topology.at('elements/dims');
    const coordinates = await Promise.all(axes.map((axis) => unpadded(axis, padding, sizes)));
    return curvilinearGrid(threeDimensions(sizes), pointsFromAxes(coordinates));
  }
  if (grid || (type !== 'points' && type !== 'unstructured')) {
    throw new Error(
      `a topology of type ${quote(type ?? '')} on ${implicit ? 'implicit' : 'explicit'} coordinates is not supported`,
    );
  }
  const nodes = axes[0].length;
  if (type === 'points') return pointGrid(pointsFromAxes(axes), nodes);
  const shape = await topology.keyword('elements/shape');
  const { type: cellType, size } = shape === 'mixed' ? { type: 0, size: undefined } : shapeNamed(shape);
  const connectivity = await topology.requiredArray('elements/connectivity');
  const zones = size ? connectivity.length / size : (await topology.requiredArray('elements/sizes')).length;
  if (!Number.isInteger(zones))
    throw new Error(
      `${topology.path} has a connectivity of ${connectivity.length} values, and a ${shape} takes ${size}`,
    );
  if (!size) {
    return unstructuredGrid(pointsFromAxes(axes), nodes, zones, (points, signal) =>
      variedCells(points, topology, shape === 'mixed' ? undefined : cellType, signal),
    );
  }
  return gridOfRuns(pointsFromAxes(axes), nodes, zones, async ([first, end], signal) =>
    cellsOfSize(cellType, size, toIndices(await connectivity.read(first * size, (end - first) * size, signal))),
  );
}

async function axesOf(coordset: Tree): Promise<LazyArray[]> {
  const names = orderAxes((await (await coordset.at('values'))?.names()) ?? []);
  return Promise.all(names.map((name) => coordset.requiredArray(`values/${name}`)));
}

async function implicitGrid(coordset: Tree): Promise<Geometry> {
  if ((await coordset.keyword('type')) === 'rectilinear') return gridOfAxes(await axesOf(coordset));
  const sizes = await logicalSizes(coordset, 'dims');
  if (sizes.length === 0) {
    const isUniform = (await coordset.keyword('type')) === 'uniform';
    const fault = isUniform ? 'has no dims/i' : 'is not a uniform, rectilinear or explicit coordinate set';
    throw new Error(`${coordset.path} ${fault}`);
  }
  const cylindrical = (await coordset.at('origin/r')) ?? (await coordset.at('spacing/dr'));
  const along = (prefix: string, otherwise: number): Promise<number[]> =>
    Promise.all(
      [...(cylindrical ? 'zr_' : 'xyz')].map(async (axis) => (await coordset.number(prefix + axis)) ?? otherwise),
    );
  return uniformGrid({
    dimensions: threeDimensions(sizes),
    origin: await along('origin/', 0),
    spacing: await along('spacing/d', 1),
  });
}

/** Gives the entries of each element or subelement. */
async function readLists(
  topology: Tree,
  group: string,
  signal?: AbortSignal,
): Promise<{ count: number; at(index: number): NumericArray }> {
  const entries = await readAll(await topology.requiredArray(`${group}/connectivity`), signal);
  const sizes = await topology.values(`${group}/sizes`, signal);
  if (!sizes) {
    const { size = Number.NaN } = shapeNamed(await topology.keyword(`${group}/shape`));
    return { count: entries.length / size, at: (index) => run(entries, index * size, size) };
  }
  const given = await topology.values(`${group}/offsets`, signal);
  const offsets = given?.length ? given : startsOf(sizes);
  // Entries are used once, so that overlapping lists cannot multiply a small file.
  if ((sizes as Float64Array).reduce((sum, size) => sum + size, 0) > entries.length) {
    throw new Error(`the sizes in ${topology.path}/${group} add up to more than its connectivity`);
  }
  return { count: sizes.length, at: (index) => run(entries, offsets[index], sizes[index]) };
}

async function variedCells(
  points: FloatArray,
  topology: Tree,
  only?: number,
  signal?: AbortSignal,
): Promise<UnstructuredMesh> {
  const elements = await readLists(topology, 'elements', signal);
  const faces = (await topology.at('subelements/connectivity')) && (await readLists(topology, 'subelements', signal));
  const shapes = only === undefined ? await readAll(await topology.requiredArray('elements/shapes'), signal) : [];
  const types = new Map<number | undefined, number>();
  for (const [name, code] of await topology.children('elements/shape_map'))
    types.set(await code.number(), shapeNamed(name).type);
  const cells = new CellBuilder();
  for (let zone = 0; zone < elements.count; zone++) {
    const type = only ?? types.get(shapes[zone]);
    const entries = elements.at(zone);
    if (type === undefined) throw new Error(`the shape ${shapes[zone]} is not in ${topology.path}/elements/shape_map`);
    if (type !== POLYHEDRON) cells.add(type, entries, 0, entries.length);
    else if (faces) cells.addPolyhedron(Array.from(entries, faces.at));
    else throw new Error(`${topology.path} has polyhedra but no subelements`);
  }
  return cells.finish(points);
}
