import { headText } from '../io/input-file.ts';
import { parseNumber } from '../io/number-scanner.ts';
import type { FolderFormat, Format } from '../types.ts';
import { horizonTableName, isInSegment } from './names.ts';

/** Other programs use such names too, so the rows must look like SpEC's: a time and x, y, z, or a size. */
function isHorizonTable(head: Uint8Array, path: string): boolean {
  const { table } = horizonTableName(path) ?? {};
  if (!table) return false;
  const [row] = headText(head)
    .split(/[\r\n]+/)
    .map((line) => line.trim().split(/[\s,;]+/))
    .filter(([first]) => parseNumber(first) !== undefined);
  return /Ah[A-Z]/.test(path) || row?.length === 4;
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
