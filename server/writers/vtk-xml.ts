import type { FileHandle } from 'node:fs/promises';
import type { Centering } from '../../shared/protocol/catalog.ts';
import type { NumericArray } from '../../shared/values.ts';
import {
  type Block,
  GHOST_DUPLICATE,
  GHOST_HIDDEN,
  GHOST_REFINED,
  type Mesh,
  type UnstructuredMesh,
} from '../mesh/types.ts';
import { replaceFile } from './replace-file.ts';

export interface WriteOptions {
  time?: number;
  cycle?: number;
  signal?: AbortSignal;
}

const DATASETS = {
  rectilinear: { type: 'RectilinearGrid', extension: '.vtr' },
  curvilinear: { type: 'StructuredGrid', extension: '.vts' },
  unstructured: { type: 'UnstructuredGrid', extension: '.vtu' },
};
const CHUNK_BYTES = 16 * 2 ** 20;

export function vtkExtension(mesh: Mesh): string {
  return DATASETS[mesh.kind].extension;
}

export function xmlText(text: string): string {
  return text.replace(/[&<>"'\t\n\r]/g, (mark) => `&#${mark.charCodeAt(0)};`).replace(/\p{Cc}/gu, ' ');
}

/** Gives each array its tag, and writes them all after the XML. */
class AppendedArrays {
  private readonly arrays: NumericArray[] = [];
  private offset = 0;

  tag(name: string, values: NumericArray, components = 1): string {
    const type = values[Symbol.toStringTag].replace('Array', '').replace('Uint', 'UInt');
    const shape = `NumberOfComponents="${components}" NumberOfTuples="${values.length / components}"`;
    const tag = `<DataArray type="${type}" Name="${xmlText(name)}" ${shape} format="appended" offset="${this.offset}"/>\n`;
    this.arrays.push(values);
    this.offset += 8 + values.byteLength;
    return tag;
  }

  async write(file: FileHandle, signal?: AbortSignal): Promise<void> {
    for (const { buffer, byteOffset, byteLength } of this.arrays) {
      await file.writeFile(new Uint8Array(BigUint64Array.of(BigInt(byteLength)).buffer));
      for (let done = 0; done < byteLength; done += CHUNK_BYTES) {
        signal?.throwIfAborted();
        await file.writeFile(new Uint8Array(buffer, byteOffset + done, Math.min(CHUNK_BYTES, byteLength - done)));
      }
    }
  }
}

/** Writes one block at full precision. Other programs expect `path` to end in `vtkExtension(block.mesh)`. */
export async function writeVtkXml(
  path: string,
  block: Block,
  { time, cycle, signal }: WriteOptions = {},
): Promise<void> {
  const { type } = DATASETS[block.mesh.kind];
  const arrays = new AppendedArrays();
  const fieldData = [
    time === undefined
      ? ''
      : arrays.tag('TIME', Float64Array.of(time)) + arrays.tag('TimeValue', Float64Array.of(time)),
    cycle === undefined ? '' : arrays.tag('CYCLE', Float64Array.of(cycle)),
  ].join('');
  const { whole, size, geometry } = meshXml(block.mesh, arrays);
  const xml = `<?xml version="1.0"?>
<VTKFile type="${type}" version="2.2" byte_order="LittleEndian" header_type="UInt64">
<${type}${whole}>
<FieldData>\n${fieldData}</FieldData>
<Piece ${size}>
${pointData(block, arrays)}${cellData(block, arrays)}${geometry}</Piece>
</${type}>
<AppendedData encoding="raw">\n_`;
  await replaceFile(path, async (file) => {
    await file.writeFile(xml);
    await arrays.write(file, signal);
    await file.writeFile('\n</AppendedData>\n</VTKFile>\n');
  });
}

function fieldTags({ fields }: Block, centering: Centering, arrays: AppendedArrays, skipped?: string): string {
  return [...fields]
    .filter(([name, field]) => field.centering === centering && name !== skipped)
    .map(([name, { values, components }]) => arrays.tag(name, values, components))
    .join('');
}

function pointData(block: Block, arrays: AppendedArrays): string {
  const ghosts = block.ghostNodes
    ? arrays.tag(
        'vtkGhostType',
        block.ghostNodes.map((flags) => (flags ? 1 : 0)),
      )
    : '';
  return `<PointData>\n${ghosts}${fieldTags(block, 'node', arrays)}</PointData>\n`;
}

function cellData(block: Block, arrays: AppendedArrays): string {
  const vtkFlags = (flags: number): number =>
    (flags & GHOST_DUPLICATE && 1) | (flags & GHOST_REFINED && 8) | (flags & GHOST_HIDDEN && 32);
  const ghosts = block.ghostZones ? arrays.tag('vtkGhostType', block.ghostZones.map(vtkFlags)) : '';
  const degrees = block.mesh.kind === 'unstructured' ? block.mesh.degrees : undefined;
  const name = 'HigherOrderDegrees';
  const opening = degrees ? `<CellData ${name}="${name}">\n${arrays.tag(name, degrees, 3)}` : '<CellData>\n';
  return `${opening}${ghosts}${fieldTags(block, 'zone', arrays, degrees && name)}</CellData>\n`;
}

function meshXml(mesh: Mesh, arrays: AppendedArrays): { whole: string; size: string; geometry: string } {
  const geometry =
    mesh.kind === 'rectilinear'
      ? `<Coordinates>\n${mesh.axes.map((axis, a) => arrays.tag('xyz'[a], axis)).join('')}</Coordinates>\n`
      : `<Points>\n${arrays.tag('Points', mesh.points, 3)}</Points>\n`;
  if (mesh.kind === 'unstructured') {
    const size = `NumberOfPoints="${mesh.points.length / 3}" NumberOfCells="${mesh.cellTypes.length}"`;
    return { whole: '', size, geometry: `${geometry}<Cells>\n${cellTags(mesh, arrays)}</Cells>\n` };
  }
  const dimensions = mesh.kind === 'rectilinear' ? mesh.axes.map((axis) => axis.length) : mesh.dimensions;
  const extent = dimensions.map((nodes) => `0 ${nodes - 1}`).join(' ');
  return { whole: ` WholeExtent="${extent}"`, size: `Extent="${extent}"`, geometry };
}

/** VTK takes signed indices without converting them. */
function indices(values: Uint32Array, largest: number): NumericArray {
  return largest < 2 ** 31 ? new Int32Array(values.buffer, values.byteOffset, values.length) : values;
}

function cellTags(
  { cellTypes, offsets, connectivity, points, polyhedra }: UnstructuredMesh,
  arrays: AppendedArrays,
): string {
  const tags =
    arrays.tag('connectivity', indices(connectivity, points.length / 3)) +
    arrays.tag('offsets', indices(offsets.subarray(1), connectivity.length)) +
    arrays.tag('types', cellTypes);
  if (!polyhedra) return tags;
  // The file needs the face lists one after another in cell order, which a mesh does not promise.
  const lists = Array.from(polyhedra.starts, (start) => {
    if (start < 0) return undefined;
    let end = start + 1;
    for (let left = polyhedra.faces[start]; left > 0; left--) end += 1 + polyhedra.faces[end];
    return polyhedra.faces.subarray(start, end);
  });
  const faces = new Int32Array(lists.reduce((sum, list) => sum + (list?.length ?? 0), 0));
  let length = 0;
  const ends = Int32Array.from(lists, (list) => {
    if (!list) return -1;
    faces.set(list, length);
    length += list.length;
    return length;
  });
  return tags + arrays.tag('faces', faces) + arrays.tag('faceoffsets', ends);
}
