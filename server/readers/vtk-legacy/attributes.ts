import type { NumericArray } from '../../../shared/values.ts';
import { applyNumberField, applyTextField, NUMBER_FIELDS, TEXT_FIELDS } from '../dataset/field-data.ts';
import type { Dataset, StoredArray } from '../dataset/piece.ts';
import { quote } from '../io/failures.ts';
import { parseCount } from '../io/number-scanner.ts';
import { decodeName, isStringType, type Sections } from './sections.ts';

/** Attributes that are a name and a type, with their number of components. */
const FIXED_WIDTH = new Map([
  ['VECTORS', 3],
  ['NORMALS', 3],
  ['TENSORS', 9],
  ['TENSORS6', 6],
  ['GLOBAL_IDS', 1],
  ['PEDIGREE_IDS', 1],
  ['EDGE_FLAGS', 1],
]);

/** The variables in one section of point or cell data, or undefined if the keyword starts none. */
export async function scanAttribute(
  keyword: string,
  sections: Sections,
  tuples: number,
  notes: string[],
): Promise<StoredArray[] | undefined> {
  const values = async (name: string, type: string, components: number): Promise<StoredArray[]> => {
    if (components === 0) throw new Error(`${quote(name)} has no components`);
    if (!isStringType(type)) return [await sections.array(decodeName(name), type, tuples, components)];
    await sections.strings(type, tuples * components);
    notes.push(`Array ${quote(decodeName(name))} is left out: it holds text.`);
    return [];
  };
  const width = FIXED_WIDTH.get(keyword);
  if (width || keyword === 'SCALARS') {
    const [name, type] = await sections.words(2, keyword);
    const components = width ?? (await sections.optionalCount()) ?? 1;
    if (!width && (await sections.accept('LOOKUP_TABLE'))) await sections.word();
    return values(name, type, components);
  }
  if (keyword === 'TEXTURE_COORDINATES') {
    const [name, components, type] = await sections.words(3, keyword);
    return values(name, type, parseCount(components, `the dimension of ${quote(name)}`));
  }
  if (keyword !== 'COLOR_SCALARS' && keyword !== 'LOOKUP_TABLE') return undefined;
  const [name] = await sections.words(1, keyword);
  const count = await sections.count(keyword);
  const type = sections.binary ? 'unsigned_char' : 'float';
  if (keyword === 'COLOR_SCALARS')
    return (await values(name, type, count)).map((array) => (sections.binary ? array : asBytes(array)));
  await sections.array(name, type, count, 4);
  return [];
}

/** Colours are bytes, which an ASCII file spells as fractions. */
function asBytes(array: StoredArray): StoredArray {
  return {
    ...array,
    async read<T extends NumericArray>(...[file, first, count]: Parameters<StoredArray['read']>): Promise<T> {
      return Uint8Array.from(await array.read(file, first, count), (value) => 255 * value + 0.5) as T;
    },
  };
}

/** The arrays of a FIELD section that have `tuples` entries. The others may describe the whole dataset. */
export async function scanField(
  sections: Sections,
  tuples: number | undefined,
  dataset: Dataset,
): Promise<StoredArray[]> {
  await sections.words(1, 'FIELD');
  const arrays: StoredArray[] = [];
  for (let left = await sections.count('FIELD'); left > 0; left--) {
    const name = decodeName((await sections.words(1, 'FIELD'))[0]);
    if (name === 'NULL_ARRAY') continue;
    const components = await sections.count(quote(name));
    const length = await sections.count(quote(name));
    const [type] = await sections.words(1, quote(name));
    if (isStringType(type)) {
      const texts = await sections.strings(type, components * length);
      if (TEXT_FIELDS.includes(name)) applyTextField(dataset, name, texts);
      else if (tuples !== undefined) dataset.notes.push(`Array ${quote(name)} is left out: it holds text.`);
      continue;
    }
    const array = await sections.array(name, type, length, components);
    if (length === tuples && components > 0) arrays.push(array);
    else if (NUMBER_FIELDS.includes(name) && length * components > 0) {
      applyNumberField(dataset, name, (await array.read(sections.file, 0, 1))[0]);
    } else if (tuples !== undefined) {
      dataset.notes.push(`Array ${quote(name)} is left out: it has ${length} entries where the mesh has ${tuples}.`);
    }
  }
  return arrays;
}
