import { basename } from 'node:path';
import type { FloatArray } from '../../../shared/values.ts';
import { joined } from '../../mesh/lists.ts';
import type { UnstructuredMesh } from '../../mesh/types.ts';
import { CELL, CellBuilder, uniformCells } from '../assembly/cell-builder.ts';
import { toIndices } from '../assembly/lazy-array.ts';
import { pointsFromAxes, unstructuredGrid } from '../assembly/pieces.ts';
import type { Dataset, Hdf5File } from '../hdf5/file.ts';
import { numbersOf } from '../hdf5/values.ts';
import { mixedCells } from '../xdmf/topology.ts';
import type { Observed, Snapshot } from './holdings.ts';
import { turnedOutward } from './surfaces.ts';

const TIME = 'observation_value';
const BOOKKEEPING = /^(?:(?:\w+_)?connectivity|total_extents|grid_names|bases|quadratures|domain|functions_of_time)$/;
/** Files that have these also put an XDMF cell type before the nodes of each cell. */
const ZONAL = ['ElementId', 'BlockId'];
/** By the dimension of the elements. */
const CELL_TYPES = [CELL.vertex, CELL.line, CELL.quad, CELL.hex];

/** The times of one of SpECTRE's `.vol` groups. Their names are hashes, in no order. */
export async function observations(file: Hdf5File, group: string, name: string): Promise<Snapshot[]> {
  const [dimension] = numbersOf((await file.attributes(group, ['dimension'])).get('dimension'));
  const snapshots: Snapshot[] = [];
  for (const id of (await file.names(group)).filter((other) => other.startsWith('ObservationId'))) {
    const path = `${group}/${id}`;
    const [time = Number.NaN] = numbersOf((await file.attributes(path, [TIME])).get(TIME));
    snapshots.push({ name, time, open: () => observedAt(file, path, dimension) });
  }
  return snapshots;
}

async function observedAt(file: Hdf5File, group: string, stated?: number): Promise<Observed> {
  const arrays = new Map<string, Dataset>();
  for (const name of await file.names(group)) {
    const dataset = await file.optionalDataset(`${group}/${name}`);
    if (dataset) arrays.set(name, dataset);
  }
  const frame = ['InertialCoordinates_x', ...arrays.keys()].find(
    (name) => name.endsWith('Coordinates_x') && arrays.has(name),
  );
  const list = arrays.get('connectivity');
  if (!frame || !list) throw file.fail(`${group} has no ${frame ? 'connectivity' : 'coordinates'}`);
  const axisNames = [...'xyz'].map((axis) => frame.slice(0, -1) + axis);
  const axes = axisNames.flatMap((name) => arrays.get(name) ?? []);
  const poles = arrays.get('pole_connectivity');
  const dimension = stated ?? (poles ? 2 : axes.length);
  if (![1, 2, 3].includes(dimension)) throw file.fail(`${group} has elements of dimension ${dimension}`);
  const corners = 2 ** dimension;
  const mixed = arrays.get(ZONAL[0]);

  const readCells = async (points: FloatArray, signal?: AbortSignal): Promise<UnstructuredMesh> => {
    const main = toIndices(await list.read(0, list.length, signal));
    const caps = toIndices((await poles?.read()) ?? new Uint32Array());
    if (mixed) return mixedCells(points, joined(Uint32Array, [main, caps]), 0);
    if (!poles) return uniformCells(points, CELL_TYPES[dimension], corners, main);
    const cells = new CellBuilder();
    for (let at = 0; at < main.length; at += 4) cells.add(CELL.quad, main, at, 4);
    for (let at = 0; at < caps.length; at += 3) cells.add(CELL.triangle, caps, at, 3);
    return cells.finish(points);
  };
  const isClosed = dimension === 2 && axes.length === 3 && (poles || arrays.get('total_extents')?.length === 2);
  const nodes = axes[0].length;
  const zones = mixed?.length ?? list.length / corners;
  const fields = [...arrays].flatMap(([name, values]): Observed['arrays'] => {
    if (BOOKKEEPING.test(name) || axisNames.includes(name) || !values.isNumeric) return [];
    if (ZONAL.includes(name)) return poles || values.length !== zones ? [] : [{ name, centering: 'zone', values }];
    return values.length === nodes ? [{ name, centering: 'node', values }] : [];
  });
  const geometry = unstructuredGrid(pointsFromAxes(axes), nodes, zones, async (points, signal) => {
    const mesh = await readCells(points, signal);
    return isClosed ? turnedOutward(mesh) : mesh;
  });
  return { geometry: { ...geometry, mayHaveMore: poles !== undefined }, arrays: fields, name: basename(file.path) };
}
