import { FarglassError, toFailure } from '../../../shared/errors.ts';
import type { Centering } from '../../../shared/protocol/catalog.ts';
import { zoneCount } from '../../mesh/grid.ts';
import { type Block, GHOST_DUPLICATE } from '../../mesh/types.ts';
import { interleaved, type LazyArray, mapped, readAll, strided, toIndices } from '../assembly/lazy-array.ts';
import {
  attribute,
  gridOfAxes,
  type NamedPiece,
  type ReadCells,
  storedArray,
  threeDimensions,
  unstructuredGrid,
} from '../assembly/pieces.ts';
import { rangesOf } from '../dataset/database.ts';
import { curvilinearGrid, uniformGrid } from '../dataset/grids.ts';
import type { Attribute, Geometry } from '../dataset/piece.ts';
import { quote } from '../io/failures.ts';
import { parseNumbers } from '../io/number-scanner.ts';
import type { ReadRequest } from '../types.ts';
import { type DataItem, dimensionsOf, itemsOf } from './data-items.ts';
import type { XdmfDocument } from './document.ts';
import { cellsOf, topologyTypeOf } from './topology.ts';
import { attributeOf, type Element, keywordOf } from './xml.ts';

/** A uniform grid's elements. Grids that share a mesh have pooled their attributes. */
export interface GridParts {
  name?: string;
  topology: Element;
  geometry: Element;
  attributes: Element[];
  sets: Element[];
}

interface Values {
  name: string;
  centering: Centering;
  item: DataItem;
  symmetric: boolean;
}

const CENTERINGS: Record<string, Centering | undefined> = { node: 'node', cell: 'zone' };
/** Where a Tensor6 keeps each of the nine components. */
const SYMMETRIC_PLACES = [0, 1, 2, 1, 3, 4, 2, 4, 5];

export async function pieceOf(document: XdmfDocument, grid: GridParts, notes: string[]): Promise<NamedPiece> {
  const values = await valuesOf(document, grid.attributes, notes);
  const geometry = await geometryOf(document, grid, values.find(({ centering }) => centering === 'zone')?.item);
  const attributes = values.flatMap(({ name, centering, item, symmetric }): Attribute | [] => {
    const tuples = centering === 'node' ? geometry.nodes : geometry.zones;
    const components = item.length / tuples;
    if (tuples === 0) return [];
    if (!Number.isInteger(components) || components === 0) {
      notes.push(`"${name}" is left out: it has ${item.length} values for ${tuples} ${centering}s.`);
      return [];
    }
    if (!symmetric || components !== 6) return attribute(name, centering, item, components);
    return attribute(name, centering, interleaved(SYMMETRIC_PLACES.map((at) => strided(item, at, [tuples], [6]))), 9);
  });
  return {
    ...geometry,
    attributes,
    name: grid.name,
    markGhosts: (block, request) => markGhostSets(document, grid.sets, geometry, block, request),
  };
}

async function valuesOf(document: XdmfDocument, attributes: Element[], notes: string[]): Promise<Values[]> {
  const values: Values[] = [];
  for (const [i, element] of attributes.entries()) {
    const name = attributeOf(element, 'name') ?? `attribute_${i}`;
    try {
      const centre = keywordOf(element, 'center') ?? 'node';
      const centering = Object.hasOwn(CENTERINGS, centre) ? CENTERINGS[centre] : undefined;
      if (keywordOf(element, 'itemtype') === 'finiteelementfunction')
        throw new Error('finite element functions are not supported');
      if (!centering) throw new Error(`values with Center=${quote(centre)} are not supported`);
      const [item] = await itemsOf(document, element);
      if (!item) throw new Error('it has no DataItem');
      values.push({ name, centering, item, symmetric: keywordOf(element, 'attributetype', 'type') === 'tensor6' });
    } catch (error) {
      // An error that names a file is about that file, not about what the attribute asks for.
      if (error instanceof FarglassError) throw error;
      notes.push(`"${name}" is left out: ${toFailure(error).message}.`);
    }
  }
  return values;
}

async function geometryOf(
  document: XdmfDocument,
  { topology, geometry }: GridParts,
  zonal?: DataItem,
): Promise<Geometry> {
  const kind = keywordOf(geometry, 'geometrytype', 'type') ?? 'xyz';
  const shift = parseNumbers(attributeOf(geometry, 'origin') ?? '');
  const items = await itemsOf(document, geometry);
  const needed = /^(origin_|x_y$|vxvy$)/.test(kind) ? 2 : /^(x_y_z|vxvyvz)$/.test(kind) ? 3 : 1;
  if (items.length < needed) throw new Error(`a geometry of type ${quote(kind)} needs ${needed} DataItems`);
  const structured = /^[23]?d?(co)?(rect|s)mesh$/.test(topologyTypeOf(topology));
  const sizes = structured ? dimensionsOf(topology, 'dimensions', 'numberofelements')?.toReversed() : undefined;
  const axes = (): LazyArray[] =>
    items.slice(0, needed).map((item, axis) => (shift[axis] ? mapped(item, (x) => x + shift[axis]) : item));
  if (structured && /^vxvy(vz)?$/.test(kind)) {
    const fits = sizes?.length === needed && sizes.every((size, axis) => size <= items[axis].length);
    return gridOfAxes(axes(), fits ? sizes : undefined);
  }
  if (structured && (!sizes || sizes.length > 3)) throw new Error('a structured topology needs up to three Dimensions');
  if (sizes && /^origin_(dxdy|dxdydz|displacement)$/.test(kind)) {
    const [origin, spacing] = await Promise.all(
      items.slice(0, 2).map(async (item) => [...(await item.read(0, Math.min(3, item.length)))].reverse()),
    );
    if (Math.min(origin.length, spacing.length) < sizes.length)
      throw new Error('its origin or spacing has too few values');
    return uniformGrid({
      dimensions: threeDimensions(sizes),
      origin: [...origin, 0, 0].slice(0, 3),
      spacing: threeDimensions(spacing),
    });
  }
  if (!/^(xyz?|x_y(_z)?)$/.test(kind)) {
    throw new Error(
      `the geometry ${quote(kind)} is not supported with the topology ${quote(topologyTypeOf(topology))}`,
    );
  }
  // Some writers leave the type at XYZ for points in a plane.
  const flat = kind === 'xy' || (items[0].shape.length === 2 && items[0].shape[1] === 2);
  const width = needed > 1 ? needed : flat ? 2 : 3;
  const joined = shift.some(Boolean) ? mapped(items[0], (x, i) => x + (shift[i % width] ?? 0)) : items[0];
  const coordinates = needed > 1 ? interleaved(axes()) : joined;
  const points = storedArray(coordinates, width);
  if (sizes) return curvilinearGrid(threeDimensions(sizes), points);
  const nodes = coordinates.length / width;
  if (!Number.isInteger(nodes)) throw new Error(`${coordinates.length} coordinates do not make points of ${width}`);
  const cells = cellsOf(topology, (await itemsOf(document, topology))[0], nodes);
  const zones = cells.zones ?? zonal?.shape.find((size) => size > 1) ?? 1;
  const readChecked: ReadCells = async (xyz, signal) => {
    const mesh = await cells.read(xyz, signal);
    if (mesh.cellTypes.length === zones || (!zonal && cells.zones === undefined)) return mesh;
    throw new Error(`its topology lists ${mesh.cellTypes.length} cells where ${zones} are due`);
  };
  return unstructuredGrid(points, nodes, zones, readChecked, cells.readRun);
}

async function markGhostSets(
  document: XdmfDocument,
  sets: Element[],
  geometry: Geometry,
  block: Block,
  request: ReadRequest,
): Promise<void> {
  for (const set of sets) {
    const kind = keywordOf(set, 'settype', 'type') ?? 'node';
    if (!(Number(attributeOf(set, 'ghost')) > 0) || (kind !== 'node' && kind !== 'cell')) continue;
    // A mixed topology need not say how many zones it has.
    const known = request.run || request.slab ? geometry : { ...geometry, zones: zoneCount(block.mesh) };
    const [first, count] = rangesOf(known, request)[kind === 'node' ? 'node' : 'zone'];
    const [members] = await itemsOf(document, set);
    const flags = new Uint8Array(count);
    for (const member of members ? toIndices(await readAll(members)) : []) flags[member - first] = GHOST_DUPLICATE;
    const key = kind === 'node' ? 'ghostNodes' : 'ghostZones';
    block[key] = block[key]?.map((flag, i) => flag | flags[i]) ?? flags;
  }
}
