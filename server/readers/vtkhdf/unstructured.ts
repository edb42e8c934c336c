import { POLYHEDRON } from '../../mesh/cells/shapes.ts';
import type { UnstructuredMesh } from '../../mesh/types.ts';
import { CellBuilder, run } from '../assembly/cell-builder.ts';
import { sliced, toIndices } from '../assembly/lazy-array.ts';
import { attribute, type ReadCells, type ReadRun, storedArray, unstructuredGrid } from '../assembly/pieces.ts';
import { product } from '../assembly/selection.ts';
import { listRun, type PolyList, polyRun, type StoredList, typedRun } from '../dataset/cell-runs.ts';
import { type CellList, POLY_KINDS, type PolyKind, polyMesh, validated, withDegrees } from '../dataset/cells.ts';
import type { Piece } from '../dataset/piece.ts';
import { DATA_GROUPS, type VtkGroup } from './group.ts';

/* The partitions of all steps lie end to end in each dataset. */

const POLY_GROUPS = ['Vertices/', 'Lines/', 'Polygons/', 'Strips/'];
const kindOf = (prefix: string): PolyKind => POLY_KINDS[POLY_GROUPS.indexOf(prefix)];
const MAX_PARTITIONS = 2 ** 20;

interface Span {
  first: number;
  count: number;
}

/** The places of one step's partitions in a dataset, from the table of their sizes. */
async function spansOf(group: VtkGroup, parts: Span, sizes: string, offsets: string, column = 0): Promise<Span[]> {
  let next = (await group.stepEntry([offsets], column)) ?? 0;
  return Array.from(await group.counts(sizes, parts.first, parts.count), (count) => {
    next += count;
    return { first: next - count, count };
  });
}

async function partitionsOf(group: VtkGroup): Promise<Span> {
  const { length } = await group.dataset('NumberOfPoints');
  const steps = (await group.has('Steps')) ? (await group.child('Steps')).numbers('NSteps')[0] : 1;
  const count = (await group.stepEntry(['NumberOfParts'])) ?? Math.max(1, Math.floor(length / (steps || 1)));
  if (count > MAX_PARTITIONS) throw new Error(`it has more than the limit of ${MAX_PARTITIONS} partitions`);
  return { first: (await group.stepEntry(['PartOffsets'])) ?? 0, count };
}

/** Each partition has one more offset than it has entries, so `part` partitions before it shift it by as many. */
async function readList(group: VtkGroup, names: string[], part: number, entries: Span, ids: Span): Promise<CellList> {
  if (entries.count === 0) return { offsets: Uint32Array.of(0), connectivity: new Uint32Array() };
  return {
    offsets: await group.counts(names[0], entries.first + part, entries.count + 1),
    connectivity: await group.counts(names[1], ids.first, ids.count),
  };
}

export async function unstructuredPieces(group: VtkGroup, polygonal: boolean): Promise<Piece[]> {
  const parts = await partitionsOf(group);
  const nodes = await spansOf(group, parts, 'NumberOfPoints', 'PointOffsets');
  const lists: { prefix: string; cells: Span[]; ids: Span[] }[] = [];
  for (const [column, prefix] of (polygonal ? POLY_GROUPS : ['']).entries()) {
    if (polygonal && !(await group.has(`${prefix}NumberOfCells`))) continue;
    const cells = await spansOf(group, parts, `${prefix}NumberOfCells`, 'CellOffsets', column);
    const ids = await spansOf(group, parts, `${prefix}NumberOfConnectivityIds`, 'ConnectivityIdOffsets', column);
    lists.push({ prefix, cells, ids });
  }
  const zonesBefore = (part: number): number => lists.reduce((sum, { cells }) => sum + cells[part].first, 0);
  const before = { node: (part: number): number => nodes[part].first, zone: zonesBefore };
  const arrays = await Promise.all(
    (await group.arrays()).map(async (array) => {
      const start = await group.stepEntry([`${DATA_GROUPS[array.centering]}Offsets/${array.name}`]);
      const shift = start === undefined || parts.count === 0 ? 0 : start - before[array.centering](0);
      return { ...array, shift, components: product(array.dataset.shape.slice(1)) };
    }),
  );
  const points = await group.dataset('Points');
  const width = points.shape[1] ?? 3;
  return nodes.map(({ first, count }, part) => {
    const zones = lists.reduce((sum, { cells }) => sum + cells[part].count, 0);
    const data = arrays.map(({ name, centering, dataset, shift, components }) => {
      const tuples = centering === 'node' ? count : zones;
      const values = sliced(dataset, (before[centering](part) + shift) * components, tuples * components);
      return { name, centering, values, components };
    });
    const degrees = data.find(({ name }) => name === 'HigherOrderDegrees')?.values;
    const readCells: ReadCells = async (coordinates) => {
      const read: CellList[] = [];
      for (const { prefix, cells, ids } of lists) {
        const names = [`${prefix}Offsets`, `${prefix}Connectivity`];
        read.push(await readList(group, names, parts.first + part, cells[part], ids[part]));
      }
      if (polygonal) {
        const kinds = lists.map(({ prefix }, i) => [kindOf(prefix), read[i]]);
        return polyMesh(coordinates, Object.fromEntries(kinds));
      }
      const cells = lists[0].cells[part];
      const cellTypes = new Uint8Array(await group.counts('Types', cells.first, cells.count));
      const plain: UnstructuredMesh = { kind: 'unstructured', points: coordinates, cellTypes, ...read[0] };
      const mesh = cellTypes.includes(POLYHEDRON)
        ? await withFaces(plain, group, parts, part, cells)
        : validated(plain);
      return withDegrees(mesh, await degrees?.read(0, degrees.length));
    };
    const storedList = ({ prefix, cells, ids }: (typeof lists)[number]): StoredList => ({
      starts: async (from, length) =>
        (await group.dataset(`${prefix}Offsets`)).read(cells[part].first + parts.first + part + from, length),
      async items(from, length) {
        if (from + length > ids[part].count) throw new Error('its cell offsets do not span its connectivity');
        return group.counts(`${prefix}Connectivity`, ids[part].first + from, length);
      },
    });
    const readRun: ReadRun = async ([from, to]) => {
      if (polygonal) {
        const kinds = lists.map((list): [PolyKind, PolyList] => [
          kindOf(list.prefix),
          { count: list.cells[part].count, run: (cells) => listRun(storedList(list), cells) },
        ]);
        return polyRun(Object.fromEntries(kinds), [from, to]);
      }
      const cellTypes = new Uint8Array(await group.counts('Types', lists[0].cells[part].first + from, to - from));
      if (cellTypes.includes(POLYHEDRON)) return undefined;
      const cells = await typedRun(cellTypes, storedList(lists[0]), [from, to]);
      return withDegrees(
        cells,
        degrees?.length === 3 * zones ? await degrees.read(3 * from, 3 * (to - from)) : undefined,
      );
    };
    const coordinates = storedArray(sliced(points, first * width, count * width), width);
    return {
      ...unstructuredGrid(coordinates, count, zones, readCells, readRun),
      attributes: data.map(({ name, centering, values, components }) => attribute(name, centering, values, components)),
    };
  });
}

async function withFaces(
  mesh: UnstructuredMesh,
  group: VtkGroup,
  parts: Span,
  part: number,
  cells: Span,
): Promise<UnstructuredMesh> {
  const span = async (sizes: string, offsets: string): Promise<Span> =>
    (await spansOf(group, parts, sizes, offsets))[part];
  const faces = await readList(
    group,
    ['FaceOffsets', 'FaceConnectivity'],
    parts.first + part,
    await span('NumberOfFaces', 'FaceOffsetsOffsets'),
    await span('NumberOfFaceConnectivityIds', 'FaceConnectivityOffsets'),
  );
  const ids = await span('NumberOfPolyhedronToFaceIds', 'PolyhedronToFaceIdOffsets');
  const used = await readList(group, ['PolyhedronOffsets', 'PolyhedronToFaces'], parts.first + part, cells, ids);
  const entry = ({ offsets, connectivity }: CellList, i: number): Uint32Array =>
    toIndices(run(connectivity, offsets[i], offsets[i + 1] - offsets[i]));
  const builder = new CellBuilder();
  mesh.cellTypes.forEach((type, cell) => {
    if (type === POLYHEDRON) builder.addPolyhedron(Array.from(entry(used, cell), (face) => entry(faces, face)));
    else builder.add(type, mesh.connectivity, mesh.offsets[cell], mesh.offsets[cell + 1] - mesh.offsets[cell]);
  });
  return builder.finish(mesh.points);
}
