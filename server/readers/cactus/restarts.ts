import { readTable } from './table-rows.ts';

/**
 * Joins tables whose first column is a time or an iteration. They are taken in the order of their first rows, and each
 * row replaces all from its own time on, also within one table.
 */
export function joinRestarts(pieces: ArrayLike<number>[][], width: number): Float64Array[] {
  const ordered = pieces.filter(([keys]) => keys.length > 0).sort((a, b) => a[0][0] - b[0][0]);
  const total = ordered.reduce((rows, [keys]) => rows + keys.length, 0);
  const joined = Array.from({ length: width }, () => new Float64Array(total));
  let rows = 0;
  for (const piece of ordered) {
    for (let row = 0; row < piece[0].length; row++) {
      if (!Number.isFinite(piece[0][row])) continue;
      while (rows > 0 && joined[0][rows - 1] >= piece[0][row]) rows--;
      for (let column = 0; column < width; column++) joined[column][rows] = piece[column][row];
      rows++;
    }
  }
  return joined.map((column) => column.subarray(0, rows));
}

/** The named columns of a table across restarts. A file that fails is left out if `onFailure` returns. */
export async function readJoined(
  paths: string[],
  names: string[],
  onFailure?: (path: string) => (error: unknown) => undefined,
): Promise<Float64Array[]> {
  const pieces: Float64Array[][] = [];
  for (const path of paths) {
    const piece = await readTable(path, names).catch(onFailure?.(path));
    if (piece) pieces.push(piece);
  }
  return joinRestarts(pieces, names.length);
}
