import type { NumericArray } from '../../shared/values.ts';
import { Cells, polyhedronFaces } from '../mesh/cells/cells.ts';
import { linearized } from '../mesh/cells/linear.ts';
import { LINE, POLY_LINE, POLYGON, POLYHEDRON, QUAD, TRIANGLE, VERTEX } from '../mesh/cells/shapes.ts';
import { extractZones } from '../mesh/extract.ts';
import { gridOf, nodeCount, zoneCount } from '../mesh/grid.ts';
import { List } from '../mesh/lists.ts';
import { topologicalDimension } from '../mesh/measures/sizes.ts';
import type { Block, Field, UnstructuredMesh } from '../mesh/types.ts';
import { bytesOf, type Chunks, type Content, numberLines } from './content.ts';

/* Version 4.2, which every reader takes and which VisIt writes. */

const TYPES: Record<string, string> = {
  Float32Array: 'float',
  Float64Array: 'double',
  Int8Array: 'char',
  Uint8Array: 'unsigned_char',
  Int16Array: 'short',
  Uint16Array: 'unsigned_short',
  Int32Array: 'int',
  Uint32Array: 'unsigned_int',
};

/** In the order in which POLYDATA numbers its cells. */
const POLY_SECTIONS = { VERTICES: [VERTEX], LINES: [LINE, POLY_LINE], POLYGONS: [TRIANGLE, QUAD, POLYGON] };
const sectionOf = (type: number): number => Object.values(POLY_SECTIONS).findIndex((types) => types.includes(type));

type Numbers = (values: NumericArray, perLine?: number) => Chunks;

const typeOf = (values: NumericArray): string => TYPES[values[Symbol.toStringTag]];
const escaped = (name: string): string => name.replace(/[^!-~]|["%]/gu, encodeURIComponent);

function bigEndian(values: NumericArray): Chunks {
  const bytes = Buffer.from(bytesOf(values));
  if (values.BYTES_PER_ELEMENT > 1) bytes[`swap${(values.BYTES_PER_ELEMENT * 8) as 16 | 32 | 64}`]();
  return [bytes, '\n'];
}

function* cellList(keyword: string, mesh: UnstructuredMesh, types: number[] | undefined, binary?: boolean): Chunks {
  const cells = new Cells(mesh);
  const list = new List(Int32Array);
  let count = 0;
  for (let zone = 0; zone < cells.count; zone++) {
    const { type, nodes, size } = cells.select(zone);
    if (types?.includes(type) === false) continue;
    const faces = type === POLYHEDRON && polyhedronFaces(mesh, zone);
    const entry = faces ? [faces.length, ...faces.flatMap((face) => [face.length, ...face])] : nodes.subarray(0, size);
    list.push(entry.length);
    for (const number of entry) list.push(number);
    count++;
  }
  if (count === 0 && types) return;
  const all = list.view();
  yield `${keyword} ${count} ${all.length}\n`;
  if (binary) return yield* bigEndian(all);
  for (let at = 0; at < all.length; at += all[at] + 1) yield `${all.subarray(at, at + all[at] + 1).join(' ')}\n`;
}

function* geometry({ mesh }: Block, asPolygons: boolean, numbers: Numbers, binary?: boolean): Chunks {
  if (mesh.kind !== 'unstructured') yield `DIMENSIONS ${gridOf(mesh).nodes.join(' ')}\n`;
  if (mesh.kind === 'rectilinear') {
    for (const [axis, values] of mesh.axes.entries()) {
      yield `${'XYZ'[axis]}_COORDINATES ${values.length} double\n`;
      yield* numbers(values);
    }
    return;
  }
  yield `POINTS ${nodeCount(mesh)} ${typeOf(mesh.points)}\n`;
  yield* numbers(mesh.points);
  if (mesh.kind === 'curvilinear') return;
  if (asPolygons) {
    for (const [keyword, types] of Object.entries(POLY_SECTIONS)) yield* cellList(keyword, mesh, types, binary);
    return;
  }
  yield* cellList('CELLS', mesh, undefined, binary);
  yield `CELL_TYPES ${mesh.cellTypes.length}\n`;
  yield* numbers(Int32Array.from(mesh.cellTypes), 1);
}

/** Readers take only the first SCALARS or VECTORS unless told otherwise, and every array of a FIELD. */
function* arrays(heading: string, fields: Content['fields'], numbers: Numbers): Chunks {
  if (fields.length === 0) return;
  yield heading;
  const [[name, { components, values }]] = fields;
  const lead = { 1: 'SCALARS', 3: 'VECTORS' }[components];
  if (lead) {
    yield `${lead} ${escaped(name)} ${typeOf(values)}\n${components === 1 ? 'LOOKUP_TABLE default\n' : ''}`;
    yield* numbers(values);
  }
  yield* fieldData(fields.slice(lead ? 1 : 0), numbers);
}

function* fieldData(fields: [string, Pick<Field, 'components' | 'values'>][], numbers: Numbers): Chunks {
  if (fields.length > 0) yield `FIELD FieldData ${fields.length}\n`;
  for (const [name, { components, values }] of fields) {
    yield `${escaped(name)} ${components} ${values.length / components} ${typeOf(values)}\n`;
    yield* numbers(values);
  }
}

/** A cut or a surface is POLYDATA, whose cells must be in order of their kind. */
function arranged({ block: stored, dimensions }: Content): { block: Block; asPolygons: boolean } {
  const block = stored.mesh.kind === 'unstructured' && stored.mesh.degrees ? linearized(stored) : stored;
  const { mesh } = block;
  if (mesh.kind !== 'unstructured' || topologicalDimension(mesh) >= dimensions.stored)
    return { block, asPolygons: false };
  const sections = Int8Array.from(mesh.cellTypes, sectionOf);
  if (sections.includes(-1)) return { block, asPolygons: false };
  if (sections.every((section) => section === sections[0])) return { block, asPolygons: true };
  const zones = Uint32Array.from(sections.keys()).sort((a, b) => sections[a] - sections[b] || a - b);
  return { block: extractZones(block, zones), asPolygons: true };
}

export function* legacyVtk(content: Content): Chunks {
  const { binary, cycle, time } = content;
  const numbers: Numbers = (values, perLine = 9) => (binary ? bigEndian(values) : numberLines(values, perLine));
  const { block, asPolygons } = arranged(content);
  const kind = { rectilinear: 'RECTILINEAR_GRID', curvilinear: 'STRUCTURED_GRID', unstructured: 'UNSTRUCTURED_GRID' };
  yield `# vtk DataFile Version 4.2\nvtk output\n${binary ? 'BINARY' : 'ASCII'}\n`;
  yield `DATASET ${asPolygons ? 'POLYDATA' : kind[block.mesh.kind]}\n`;
  const moment: Parameters<typeof fieldData>[0] = [];
  if (cycle !== undefined) moment.push(['CYCLE', { components: 1, values: Int32Array.of(cycle) }]);
  if (time !== undefined) moment.push(['TIME', { components: 1, values: Float64Array.of(time) }]);
  yield* fieldData(moment, numbers);
  yield* geometry(block, asPolygons, numbers, binary);
  const fields: Content['fields'] = content.fields.map(([name]) => [name, block.fields.get(name) as Field]);
  if (block.ghostZones) {
    const values = block.ghostZones.map((flags) => Number(flags !== 0));
    fields.push(['avtGhostZones', { centering: 'zone', components: 1, values }]);
  }
  const on = (wanted: string): Content['fields'] => fields.filter(([, { centering }]) => centering === wanted);
  yield* arrays(`CELL_DATA ${zoneCount(block.mesh)}\n`, on('zone'), numbers);
  yield* arrays(`POINT_DATA ${nodeCount(block.mesh)}\n`, on('node'), numbers);
}
