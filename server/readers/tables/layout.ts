import { quote } from '../io/failures.ts';
import type { ByteSource } from '../io/input-file.ts';
import { forEachLine } from '../io/lines.ts';
import { textOf } from '../io/text-cursor.ts';
import { DELIMITERS, fieldNumber, fieldsOf, isComment, isMissing } from './fields.ts';

/** What the first rows of a table say about all of it. */
export interface TableLayout {
  delimiter: string;
  decimalComma: boolean;
  /** Fields in a row. */
  width: number;
  /** The columns that hold numbers. A name is empty where the file gives none. */
  columns: { index: number; name: string }[];
  firstLine: number;
  /** The lines above the first row, which may recur where files were joined. */
  preamble: string[];
  notes: string[];
}

interface SampleLine {
  text: string;
  number: number;
}

interface Reading {
  delimiter: string;
  decimalComma: boolean;
  width: number;
  rows: string[][];
  score: number;
}

const SAMPLE_ROWS = 200;
const SAMPLE_BYTES = 2 ** 20;
const MAX_COLUMNS = 10_000;

async function sampleLines(file: ByteSource): Promise<SampleLine[]> {
  const lines: SampleLine[] = [];
  let rows = 0;
  await forEachLine(file, ({ bytes, position, end, base, number }) => {
    const text = textOf(bytes, position, end);
    if (!/^[\s,;|"]*$/.test(text)) lines.push({ text, number });
    if (!isComment(text)) rows++;
    return rows < SAMPLE_ROWS && base + end < SAMPLE_BYTES;
  });
  return lines;
}

/** How well a delimiter reads the lines: the number of numbers in rows of the commonest width. */
function readingOf(lines: string[], delimiter: string): Reading {
  const all = lines.map((text) => fieldsOf(text, delimiter));
  const numbers = (row: string[], comma: boolean): number =>
    row.filter((f) => fieldNumber(f, comma) !== undefined).length;
  const total = (comma: boolean): number => all.reduce((sum, row) => sum + numbers(row, comma), 0);
  const decimalComma = total(true) > total(false);
  const scores = new Map<number, number>();
  for (const row of all) scores.set(row.length, (scores.get(row.length) ?? 0) + numbers(row, decimalComma));
  const [width, score] = [...scores].sort((a, b) => b[1] - a[1])[0] ?? [0, 0];
  return {
    delimiter,
    decimalComma,
    width,
    score,
    rows: all.filter((row) => row.length === width && numbers(row, decimalComma) > 0),
  };
}

/** Names from comments such as `# column 2 = time`, `# [2] = time` or `# 1:iteration 2:time`. */
function numberedNames(comments: string[]): Map<number, string> {
  const names = new Map<number, string>();
  for (const text of comments) {
    const several = [...text.matchAll(/(?<=[\s#])(?:(\d+):(?=[a-z_])|\[(\d+)\]=)(\S+)/gi)];
    for (const [, a, b, name] of several) names.set(Number(a ?? b) - 1, name);
    const single = several.length === 0 && /^\W\s*(?:column\s+(\d+)|\[(\d+)\])\s*[=:]\s*(\S.*)/i.exec(text);
    if (single) names.set(Number(single[1] ?? single[2]) - 1, single[3].trim());
  }
  return names;
}

const UNIT = /^(?:[nuµmckMG]?(?:s|m|g|K|J|W|N|V|A|T|Pa|Hz|eV|erg|bar|mol|rad|yr|pc)(?:\^?-?\d)?|°?C|deg|min|h|%|-|1|)$/;

/** A row of these is taken for the header only where no other row will do. */
const isUnit = (field: string): boolean => field.split(/[/*· ]/).every((part) => UNIT.test(part));

function headerOf(preamble: string[], { delimiter, width }: Reading): { names: string[]; line?: string } {
  const numbered = numberedNames(preamble.filter(isComment));
  if (numbered.size > 1) return { names: Array.from({ length: width }, (_, i) => numbered.get(i) ?? '') };
  const doubt = (line: string): number => 2 * Number(isComment(line)) + Number(fieldsOf(line, delimiter).every(isUnit));
  const nearestFirst = preamble.toReversed().sort((a, b) => doubt(a) - doubt(b));
  for (const line of nearestFirst) {
    for (const mark of [delimiter, ' ', ',']) {
      const names = fieldsOf(line.replace(/^\s*(?:[#%!]+|\/\/)/, ''), mark);
      const units = names.every((name) => /^(?:[[(].*[\])][,;]?|[-=]*)$/.test(name));
      const words = names.filter((name) => name !== '' && fieldNumber(name, false) === undefined).length;
      const fits = names.length === width || (names.length === width - 1 && delimiter !== ' ' && mark === delimiter);
      if (fits && !units && 2 * words >= width && !(words === 1 && width === 2 && names[1] === ''))
        return { names, line };
    }
  }
  return { names: [] };
}

export async function tableLayout(file: ByteSource): Promise<TableLayout> {
  const lines = await sampleLines(file);
  const candidates = lines.filter(({ text }) => !isComment(text));
  const texts = candidates.map(({ text }) => text);
  const reading = DELIMITERS.map((delimiter) => readingOf(texts, delimiter)).reduce((a, b) =>
    b.score > a.score ? b : a,
  );
  const { delimiter, decimalComma, width, rows } = reading;
  if (width > MAX_COLUMNS) throw new Error(`it has more than the limit of ${MAX_COLUMNS} columns`);
  const numberOf = (field: string): number | undefined => fieldNumber(field, decimalComma);
  const indices = Array.from({ length: width }, (_, index) => index);
  const numeric = indices.filter((i) => {
    const present = rows.map((row) => row[i]).filter((field) => !isMissing(field));
    return present.length > 0 && 2 * present.filter((field) => numberOf(field) !== undefined).length >= present.length;
  });
  // The first row of data is the first that is mostly numbers, so that a bad value in it is reported, not skipped.
  const first = candidates.find(({ text }) => {
    const row = fieldsOf(text, delimiter);
    const numbers = row.filter((field) => numberOf(field) !== undefined).length;
    const words = row.filter((field) => numberOf(field) === undefined && !isMissing(field)).length;
    return numbers > 0 && (row.length === width || numbers > 1) && numbers >= words - (width - numeric.length);
  });
  if (!first || numeric.length === 0) throw new Error('its format is unknown: it has no rows of numbers');
  const preamble = lines.filter(({ number }) => number < first.number).map(({ text }) => text);
  const { names, line } = headerOf(preamble, reading);
  const skipped = preamble.filter((text) => text !== line && !isComment(text));
  const textual = indices.filter((i) => !numeric.includes(i) && (names[i] || rows.some((row) => row[i] !== '')));
  const notes = [
    ...(skipped.length > 0 ? [`Text above the table is passed over, starting with ${quote(skipped[0])}.`] : []),
    ...textual.map((i) => `Column ${names[i] ? quote(names[i]) : i + 1} is left out: it does not hold numbers.`),
  ];
  const columns = numeric.map((index) => ({ index, name: names[index] ?? '' }));
  return { delimiter, decimalComma, width, columns, firstLine: first.number, preamble, notes };
}
