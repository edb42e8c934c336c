import { LRUCache } from 'lru-cache';
import { asNarrowText, type ByteSource, withFile } from '../io/input-file.ts';
import { GrowingArray } from '../io/lines.ts';
import { NumberScanner } from '../io/number-scanner.ts';
import { lineEnd, TextCursor } from '../io/text-cursor.ts';
import { type Layout, readLayout } from './table-layout.ts';

const CACHE_BYTES = 48 * 2 ** 20;
const [LINE_FEED, SPACE, HASH] = [10, 32, 35];

/** The tables of finished restarts are parsed once, however often the run is opened again. */
const parsed = new LRUCache<string, Float64Array[]>({
  maxSize: CACHE_BYTES,
  sizeCalculation: (columns) => columns.reduce((bytes, column) => bytes + column.byteLength + 256, 1),
});

export const layoutOfFile = (path: string): Promise<Layout | undefined> =>
  withFile(path, async (file) => readLayout(await asNarrowText(file), path));

/** The named columns of one file, in the order of the names. It has no rows if it lacks one of them. */
export function readTable(path: string, names: string[]): Promise<Float64Array[]> {
  return withFile(path, async (file) => {
    const key = JSON.stringify([path, file.stamp, names]);
    const known = parsed.get(key);
    if (known) return known;
    const text = await asNarrowText(file);
    const layout = await readLayout(text, path);
    const places = names.flatMap((name) => layout?.get(name) ?? []);
    const columns = places.length < names.length ? names.map(() => new Float64Array()) : await readRows(text, places);
    parsed.set(key, columns);
    return columns;
  });
}

/** A job that is killed leaves a row unfinished, and its restart may go on in that line. Such rows are passed over. */
async function readRows(file: ByteSource, places: number[]): Promise<Float64Array[]> {
  const rising = [...new Set(places)].sort((a, b) => a - b);
  const slots = places.map((place) => rising.indexOf(place));
  const least = rising[rising.length - 1] + 1;
  const columns = places.map(() => new GrowingArray(Float64Array));
  const row = new Float64Array(rising.length);
  const cursor = new TextCursor(file);
  let [width, number, lastWord] = [0, 0, ''];
  while (!cursor.atEnd) {
    const bytes = await cursor.lines();
    const line = new NumberScanner(bytes);
    const hasFeeds = bytes.includes(LINE_FEED);
    let lastRow: [number, number] | undefined;
    const finalWord = (at?: [number, number]): string =>
      at
        ? (bytes
            .toString('latin1', ...at)
            .trim()
            .split(/\s+/)
            .pop() ?? '')
        : lastWord;
    for (let start = 0, end = 0; start < bytes.length; start = end + 1) {
      end = hasFeeds ? bytes.indexOf(LINE_FEED, start) : lineEnd(bytes, start);
      if (end < 0) end = bytes.length;
      number++;
      while (start < end && bytes[start] <= SPACE) start++;
      if (start === end || bytes[start] === HASH) continue;
      line.position = start;
      line.end = end;
      const words = line.skip(Infinity);
      const unended = cursor.atEnd && end === bytes.length;
      if (width === 0 && words < least && !unended) throw new Error(`line ${number} has ${words} of ${least} columns`);
      width ||= Math.max(words, least);
      if (words !== width) continue;
      if (unended && words === least && isCutShort(finalWord([start, end]), finalWord(lastRow))) continue;
      line.position = start;
      try {
        for (let slot = 0; slot < rising.length; slot++) {
          line.skip(rising[slot] - (slot > 0 ? rising[slot - 1] + 1 : 0));
          line.fill(row, slot, slot + 1);
        }
      } catch (error) {
        if (unended || bytes.subarray(start, end).includes(HASH)) continue;
        throw new Error(`${(error as Error).message}, on line ${number}`);
      }
      for (let at = 0; at < slots.length; at++) columns[at].push(row[slots[at]]);
      lastRow = [start, end];
    }
    lastWord = finalWord(lastRow);
  }
  return columns.map((column) => column.finish());
}

/** Judges the number that ends a file with no line end by the one above it. */
function isCutShort(word: string, above: string): boolean {
  return above.length >= 10 && (word.length < above.length - 3 || (/e/i.test(above) && !/e[+-]?\d\d/i.test(word)));
}
