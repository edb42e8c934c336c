import { join } from 'node:path';
import type { Block } from '../mesh/types.ts';
import { pointMesh } from '../readers/dataset/cells.ts';
import { visitLine } from './export.ts';
import { replaceFile } from './replace-file.ts';
import { vtkExtension, type WriteOptions, writeVtkXml, xmlText } from './vtk-xml.ts';

/* A series as SpEC's converters write it: `Data/data0.vtu` and so on, listed in `Data.pvd` and in `Data.visit`. */

export interface WrittenStep {
  time?: number;
  /** Inside the series' folder, one for each domain. */
  files: string[];
}

/** A `.visit` index needs as many files for every step, so this stands in for those that a step lacks. */
const FILLER = 'empty.vtu';

/** The folder comes first. */
export const seriesEntries = (name: string): string[] => [name, `${name}.pvd`, `${name}.visit`];

export const isSeriesFile = (name: string): boolean => name === FILLER || /^data\d+(?:_\d+)?\.vt[urs]$/.test(name);

/** `part` numbers the domains of a step that has several. Gives the file's name. */
export async function writeStepFile(
  folder: string,
  { step, part }: { step: number; part?: number },
  block: Block,
  options: WriteOptions,
): Promise<string> {
  const name = `data${step}${part === undefined ? '' : `_${part}`}${vtkExtension(block.mesh)}`;
  await writeVtkXml(join(folder, name), block, options);
  return name;
}

export async function writeIndexes(folder: string, name: string, steps: WrittenStep[]): Promise<void> {
  const most = steps.reduce((count, { files }) => Math.max(count, files.length), 0);
  if (steps.some(({ files }) => files.length < most))
    await writeVtkXml(join(folder, name, FILLER), {
      domain: 0,
      mesh: pointMesh(new Float32Array()),
      fields: new Map(),
    });
  await replaceFile(join(folder, `${name}.pvd`), (file) => file.writeFile(collection(name, steps, most > 1)));
  await replaceFile(join(folder, `${name}.visit`), (file) => file.writeFile(visitIndex(name, steps, most)));
}

function collection(name: string, steps: WrittenStep[], inParts: boolean): string {
  const rows = steps.flatMap(({ time, files }, step) =>
    files.map(
      (file, part) =>
        `<DataSet${inParts ? ` part="${part}"` : ''} timestep="${time ?? step}" file="${xmlText(`${name}/${file}`)}"/>\n`,
    ),
  );
  return `<?xml version="1.0"?>
<VTKFile type="Collection" version="0.1" byte_order="LittleEndian">
<Collection>
${rows.join('')}</Collection>
</VTKFile>
`;
}

function visitIndex(name: string, steps: WrittenStep[], blocks: number): string {
  const times = steps.every(({ time }) => time !== undefined) ? steps.map(({ time }) => `!TIME ${time}\n`) : [];
  const paths = steps.flatMap(({ files }) =>
    Array.from({ length: blocks }, (_, part) => `${name}/${files[part] ?? FILLER}`),
  );
  return `!NBLOCKS ${blocks}\n${times.join('')}${paths.map(visitLine).join('')}`;
}
