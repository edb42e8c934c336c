import { basename, dirname, extname, join, relative, sep } from 'node:path';
import { FarglassError } from '../../shared/errors.ts';
import type { Block } from '../mesh/types.ts';
import { replaceFile } from './replace-file.ts';
import { vtkExtension, type WriteOptions, writeVtkXml, xmlText } from './vtk-xml.ts';

const OWN_EXTENSIONS = /\.(?:vt[ikmprsu]|pvt[iprsu]|visit)$/i;

function stemOf(path: string): string {
  return path.replace(OWN_EXTENSIONS, '');
}

/** Exports a source of one domain. Returns the path written, whose extension suits the mesh. */
export async function writeSingleBlock(path: string, block: Block, options?: WriteOptions): Promise<string> {
  const file = stemOf(path) + vtkExtension(block.mesh);
  await writeVtkXml(file, block, options);
  return file;
}

/** Exports one of several domains, into a folder named like the index. `part` tells it from the others. */
export async function writePart(
  index: string,
  part: number | string,
  block: Block,
  options?: WriteOptions,
): Promise<string> {
  const stem = stemOf(index);
  return writeSingleBlock(join(stem, `${basename(stem)}_${part}`), block, options);
}

/** Writes the index last, once its parts are whole: a `.visit` list if `path` asks for one, else a `.vtm`. */
export async function writeIndex(path: string, parts: string[]): Promise<string> {
  const names = parts.map((part) => relative(dirname(path), part).replaceAll(sep, '/'));
  const visit = extname(path).toLowerCase() === '.visit';
  if (visit && names.some((name) => /[\r\n]/.test(name))) {
    throw new FarglassError(`Could not write ${path}: a .visit index cannot hold a name with a line break.`);
  }
  const index = visit ? path : `${stemOf(path)}.vtm`;
  await replaceFile(index, (file) => file.writeFile(visit ? visitIndex(names) : multiblockIndex(names)));
  return index;
}

function visitIndex(names: string[]): string {
  return `!NBLOCKS ${names.length}\n${names.map(visitLine).join('')}`;
}

export const visitLine = (name: string): string => `${/^[#!\s]/.test(name) ? './' : ''}${name}\n`;

function multiblockIndex(names: string[]): string {
  return `<?xml version="1.0"?>
<VTKFile type="vtkMultiBlockDataSet" version="1.0">
<vtkMultiBlockDataSet>
${names.map((name, index) => `<DataSet index="${index}" file="${xmlText(name)}"/>\n`).join('')}</vtkMultiBlockDataSet>
</VTKFile>
`;
}
