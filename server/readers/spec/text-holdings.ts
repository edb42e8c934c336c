import { basename } from 'node:path';
import { once } from '../../promises.ts';
import { asNarrowText, withFile } from '../io/input-file.ts';
import { type TableLayout, tableLayout } from '../tables/layout.ts';
import { readColumns } from '../tables/rows.ts';
import type { Holdings } from './holdings.ts';
import { horizonTableName } from './names.ts';

export const textTableName = (path: string): string => horizonTableName(path)?.table ?? basename(path);

export const layoutOf = (path: string): Promise<TableLayout> =>
  withFile(path, async (file) => tableLayout(await asNarrowText(file)));

/** A `.dat` file, whose first column is the time. Segments may head the others differently, so they go by place. */
export async function textHoldings(path: string): Promise<Holdings> {
  const layout = await layoutOf(path);
  const indices = layout.columns.map(({ index }) => index);
  const values = once(() => withFile(path, async (file) => readColumns(await asNarrowText(file), layout, indices)));
  const table = {
    name: textTableName(path),
    columns: indices.map((_, at) => String(at)),
    timed: true,
    read: async (column: number) => (await values())[column],
  };
  return { path, code: 'SpEC', tables: [table], snapshots: [], notes: [] };
}
