import type { Centering } from '../../../shared/protocol/catalog.ts';
import { datasetOpener } from '../dataset/database.ts';
import { applyNumberField } from '../dataset/field-data.ts';
import type { Attribute, Dataset } from '../dataset/piece.ts';
import { quote, truncated } from '../io/failures.ts';
import { type ByteSource, headText } from '../io/input-file.ts';
import { parseNumber } from '../io/number-scanner.ts';
import type { Format } from '../types.ts';
import { scanAttribute, scanField } from './attributes.ts';
import { LegacyGeometry } from './geometry.ts';
import { Sections } from './sections.ts';

const SIGNATURE = /^\s*#\s*vtk\s+DataFile/i;

export const VTK_LEGACY: Format = {
  name: 'VTK legacy',
  extensions: ['.vtk'],
  recognises: (head) => SIGNATURE.test(headText(head)),
  open: datasetOpener('VTK legacy', scanLegacy),
};

/** Reads up to the dataset's type, and returns the title. */
async function scanPreamble(sections: Sections): Promise<string> {
  if (!SIGNATURE.test(`${await sections.word()} ${await sections.line()}`)) {
    throw new Error('it does not begin with "# vtk DataFile", so it is not a legacy VTK file');
  }
  const title: string[] = [];
  // The title should be one line, but may be missing or have blank lines around it.
  while (title.length < 8) {
    const line = await sections.line();
    if (/^(?:ASCII|BINARY)$/i.test(line) && (await sections.accept('DATASET'))) {
      sections.binary = line.toUpperCase() === 'BINARY';
      return title.join(' ');
    }
    title.push(line);
  }
  throw new Error('its header lacks ASCII or BINARY followed by DATASET, so it is truncated or holds no mesh');
}

async function scanLegacy(file: ByteSource): Promise<Dataset> {
  const sections = new Sections(file);
  const dataset: Dataset = { pieces: [], notes: [] };
  const title = await scanPreamble(sections);
  // Athena and its relatives give the time in the title.
  for (const [, name, value] of title.matchAll(/\b(time|cycle)\s*=\s*([^\s,;]+)/gi)) {
    applyNumberField(dataset, name.toUpperCase(), parseNumber(value) ?? Number.NaN);
  }
  const geometry = new LegacyGeometry((await sections.words(1, 'DATASET'))[0].toUpperCase());
  const attributes: (Attribute & { tuples: number })[] = [];
  let data: { centering: Centering; tuples: number } | undefined;
  for (let word = await sections.word(); word; word = await sections.word()) {
    const keyword = word.toUpperCase();
    if (keyword === 'POINT_DATA' || keyword === 'CELL_DATA') {
      data = { centering: keyword === 'POINT_DATA' ? 'node' : 'zone', tuples: await sections.count(keyword) };
    } else if (keyword.startsWith('#')) await sections.line();
    else if (!(await geometry.scan(keyword, sections))) {
      const arrays =
        keyword === 'FIELD'
          ? await scanField(sections, data?.tuples, dataset)
          : data && (await scanAttribute(keyword, sections, data.tuples, dataset.notes));
      if (!arrays) throw await unexpected(word, sections);
      for (const array of arrays) if (data) attributes.push({ ...data, array });
    }
  }
  geometry.degrees = attributes.find(
    ({ centering, array }) => centering === 'zone' && array.name === 'HigherOrderDegrees' && array.components === 3,
  )?.array;
  const mesh = geometry.build();
  for (const { centering, tuples } of attributes) {
    const [keyword, needed, what] =
      centering === 'node' ? ['POINT_DATA', mesh.nodes, 'points'] : ['CELL_DATA', mesh.zones, 'cells'];
    if (tuples !== needed) throw new Error(`its ${keyword} has ${tuples} entries, but its mesh has ${needed} ${what}`);
  }
  return { ...dataset, pieces: [{ ...mesh, attributes }] };
}

async function unexpected(word: string, sections: Sections): Promise<Error> {
  if (parseNumber(word) !== undefined)
    return new Error(`an array has more values than its header says, from ${quote(word)} on`);
  if ((await sections.word()) === '') return truncated(`it ends with ${quote(word)}`);
  return new Error(`${quote(word)} stands where a keyword should, so the array before it may be of the wrong length`);
}
