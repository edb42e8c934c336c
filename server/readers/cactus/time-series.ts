import { dirname } from 'node:path';
import type { Series } from '../../../shared/protocol/horizons.ts';
import { mapLimited } from '../../promises.ts';
import { GRID_TEXT, MULTIPOLE, SCALARS, UNREAD } from './names.ts';
import { readJoined } from './restarts.ts';
import { leftOut, type RunFiles } from './run-files.ts';
import { dataColumns, layoutByName, TIME } from './table-layout.ts';
import { layoutOfFile } from './table-rows.ts';

/** A column of a table, in the files of all restarts. */
export interface Column {
  column: string;
  paths: string[];
}

const TABLE = /\.(?:asc|mon)$/;

/** Where the names of 0D output begin. */
export const ZERO_D = 'scalar';

/** By the name of the curve: `maximum/rho`, `scalar/qlm_mass[0]`, `psi4_l2_m2_r100.00/re`. */
export async function findTimeSeries({ paths, notes }: RunFiles): Promise<Map<string, Column>> {
  const tables = [...paths].filter(([name]) => TABLE.test(name) && !UNREAD.test(name) && !GRID_TEXT.test(name));
  const headers = await mapLimited(tables, ([name, files]) => columnsOf(name, files, notes));
  const found = new Map<string, Column>();
  for (const [at, [name, files]] of tables.entries()) {
    const [, stem, reduction] = SCALARS.exec(name) ?? [];
    const prefix = stem ? reduction || ZERO_D : (MULTIPOLE.exec(name)?.[1] ?? name.replace(TABLE, ''));
    for (const column of headers[at]) {
      // A restart may write by group what another wrote by variable. Side by side, they are different thorns'.
      const earlier = found.get(`${prefix}/${column}`)?.paths ?? [];
      const clashes = earlier.some((path) => files.some((file) => dirname(file) === dirname(path)));
      if (clashes) found.set(`${prefix}/${stem}/${column}`, { column, paths: files });
      else found.set(`${prefix}/${column}`, { column, paths: [...earlier, ...files].sort() });
    }
  }
  return found;
}

/** Looks into as few files as it can: none for a single variable, and else the last that has rows. */
async function columnsOf(name: string, files: string[], notes: string[]): Promise<string[]> {
  const stem = SCALARS.exec(name)?.[1];
  if (stem && !/[-:]/.test(stem)) return [stem];
  let layout = layoutByName(name);
  for (const path of files.toReversed()) layout ??= await layoutOfFile(path).catch(leftOut(notes, path));
  if (layout && !layout.has(TIME)) notes.push(`${name} names no time column. It is left out.`);
  return layout?.has(TIME) ? dataColumns(layout) : [];
}

export async function readSeries({ column, paths }: Column): Promise<Series> {
  const [times, values] = await readJoined(paths, [TIME, column]);
  return { times, values };
}
