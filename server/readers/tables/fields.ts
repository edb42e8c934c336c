import { parseNumber } from '../io/number-scanner.ts';
import { textOf } from '../io/text-cursor.ts';

/** A space stands for any run of white space. */
export const DELIMITERS = [';', '\t', ',', '|', ' '];

const QUOTE = 34;
const MISSING = /^(?:|na|n\/a|#n\/a|#[a-z/0]+[!?]|null|none|-+)$/i;

/** Fills `bounds` with the start and end of each field, without the white space around it, and returns their number. */
export function splitFields(bytes: Buffer, start: number, end: number, delimiter: string, bounds: number[]): number {
  const mark = delimiter.charCodeAt(0);
  const spaced = mark === 32;
  let count = 0;
  for (let at = start; at <= end; at++) {
    while (at < end && bytes[at] <= 32 && (spaced || bytes[at] !== mark)) at++;
    if (spaced && (at === end || (count > 0 && bytes[at] === 35))) break;
    const first = at;
    for (let quoted = false; at < end && (quoted || (spaced ? bytes[at] > 32 : bytes[at] !== mark)); at++) {
      if (bytes[at] === QUOTE && bytes[first] === QUOTE) quoted = !quoted;
    }
    let last = at;
    while (last > first && bytes[last - 1] <= 32) last--;
    bounds[2 * count] = first;
    bounds[2 * count++ + 1] = last;
  }
  return count;
}

export function fieldText(bytes: Buffer, start: number, end: number): string {
  const text = textOf(bytes, start, end);
  return (/^".*"$/.test(text) ? text.slice(1, -1).replaceAll('""', '"') : text).trim();
}

export function fieldsOf(text: string, delimiter: string): string[] {
  const bytes = Buffer.from(text);
  const bounds: number[] = [];
  const length = splitFields(bytes, 0, bytes.length, delimiter, bounds);
  return Array.from({ length }, (_, i) => fieldText(bytes, bounds[2 * i], bounds[2 * i + 1]));
}

export function isMissing(field: string): boolean {
  return MISSING.test(field);
}

/** Undefined for text. */
export function fieldNumber(field: string, decimalComma: boolean): number | undefined {
  const text = field.replace('\u2212', '-');
  if (!decimalComma) return parseNumber(text);
  // Beside decimal commas, a point may be a thousands mark.
  return text.includes('.') ? undefined : parseNumber(text.replace(',', '.'));
}

/** A spreadsheet's error values, such as #DIV/0!, start like comments but are cells. */
export function isComment(text: string): boolean {
  return /^\s*(?:#(?!N\/A|[A-Z/0]+[!?])|%|!|\/\/)/.test(text);
}

/** Repeats get a number. */
export function distinctNames(names: string[]): string[] {
  const counts = new Map<string, number>();
  return names.map((name) => {
    let unique = name;
    while (counts.has(unique)) {
      counts.set(name, (counts.get(name) ?? 1) + 1);
      unique = `${name}_${counts.get(name)}`;
    }
    counts.set(unique, 1);
    return unique;
  });
}
