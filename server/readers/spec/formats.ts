import { headText } from '../io/input-file.ts';
import { parseNumber } from '../io/number-scanner.ts';
import type { FolderFormat, Format } from '../types.ts';
import { horizonNamed, horizonTableName, isInSegment } from './names.ts';

/** Other programs use such names too. Unless the name has a horizon's, the rows must look like t, x, y, z. */
function isHorizonTable(head: Uint8Array, path: string): boolean {
  const name = horizonTableName(path);
  if (!name) return false;
  if (horizonNamed(name.family)) return true;
  const text = headText(head);
  const rows = text
    .split(/[\r\n]+/)
    .map((line) => line.split(/[\s,;]+/).flatMap((word) => (word ? [parseNumber(word) ?? Number.NaN] : [])))
    .filter(([time]) => Number.isFinite(time));
  const rises = rows.filter(([time], at) => time > rows[at - 1]?.[0]).length;
  return rows[0]?.length === 4 && 2 * rises >= rows.length && !/^[\s#%"]{0,9}x\b/im.test(text);
}

export const SPEC_TABLE: Format = {
  name: 'SpEC tables',
  extensions: [],
  recognises: (head, path) =>
    isHorizonTable(head, path) ||
    (path.endsWith('.dat') && isInSegment(path) && /^#\s*\[1\]\s*=\s*t(?:ime)?\s*$/im.test(headText(head))),
  open: async (path) => (await import('./open.ts')).openSpecTable(path),
};

export const SPEC_RUN: FolderFormat = {
  name: 'SpEC and SpECTRE runs',
  open: async (path) => (await import('./open.ts')).openSpecRun(path),
};
