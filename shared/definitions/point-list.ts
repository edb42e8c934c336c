import { FarglassError } from '../errors.ts';
import { decodeText } from '../text.ts';
import { numberOrText } from './field-text.ts';

const MAX_BYTES = 16 * 2 ** 20;

/** Seed points from text: x, y and perhaps z on each line. Comments, lines of words before the first point and further columns are passed over. */
export function parsePointList(bytes: Uint8Array, name: string): number[] {
  if (bytes.length > MAX_BYTES)
    throw new FarglassError(`${name} is over the limit of ${MAX_BYTES / 2 ** 20} MB for a list of points.`);
  const coordinates: number[] = [];
  let columns: number | undefined;
  for (const [at, whole] of decodeText(bytes)
    .split(/\r\n?|\n/)
    .entries()) {
    const line = whole.replace(/#.*|["()]/g, '').trim();
    // Commas inside fields that something else separates are decimal commas.
    const decimalComma = /\d,\d/.test(line) && /;|\d[ \t]+[-+\d]/.test(line);
    const words = (decimalComma ? line.replaceAll(',', '.') : line).split(/[\s,;]+/).filter(Boolean);
    const values = words
      .slice(0, 3)
      .map((word) => numberOrText(word.replace(/(?<=[\d.])d(?=[-+\d])/i, 'e').replace('−', '-')));
    if (words.length === 0 || (columns === undefined && typeof values[0] === 'string')) continue;
    columns ??= Math.max(2, values.length);
    if (values.length !== columns || !values.every((value) => typeof value === 'number')) {
      throw new FarglassError(
        `${name}, line ${at + 1}: expected ${columns} coordinates, and found "${line.slice(0, 60)}".`,
      );
    }
    coordinates.push(values[0], values[1], values[2] ?? 0);
  }
  if (coordinates.length === 0)
    throw new FarglassError(`${name} holds no points.`, { hint: 'Write x, y and z on each line.' });
  return coordinates;
}
