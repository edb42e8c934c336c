import { dirname } from 'node:path';
import { group } from 'd3-array';
import { joined } from '../../mesh/lists.ts';
import { once } from '../../promises.ts';
import type { Holdings, Snapshot, Table } from './holdings.ts';

/** A mesh through time. */
export interface Sequence {
  name: string;
  /** Rising. */
  times: number[];
  /** For each time, what each file of one segment has of it. */
  snapshots: Snapshot[][];
}

/** The holdings come earliest segment first. */
export function joinTables(holdings: Holdings[]): Table[] {
  const all = holdings.flatMap(({ tables }) => tables);
  return [...group(all, ({ name }) => name).values()].map(joinTable);
}

/** Columns are matched by name, and are NaN in a segment that lacks them. Of equal times the later row wins. */
export function joinTable(parts: Table[]): Table {
  const { name, timed, columns: first } = parts[0];
  const columns = [first[0], ...new Set(parts.flatMap((part) => part.columns.slice(1)))];
  const stacked = async (column: number): Promise<Float64Array> => {
    const runs: Float64Array[] = [];
    for (const part of parts) {
      const own = column === 0 ? 0 : part.columns.indexOf(columns[column], 1);
      runs.push(own < 0 ? (await part.read(0)).map(() => Number.NaN) : await part.read(own));
    }
    return joined(Float64Array, runs);
  };
  if (!timed) return { name, columns, timed, read: stacked };
  const rows = once(async () => latestRows(await stacked(0)));
  const readers = columns.map((_, column) =>
    once(async () => {
      const [kept, values] = [await rows(), await stacked(column)];
      return Float64Array.from(kept, (row) => values[row]);
    }),
  );
  return { name, columns, timed, read: (column) => readers[column]() };
}

/** The last row of each time, by rising time. */
function latestRows(times: Float64Array): Uint32Array {
  const rows = new Uint32Array(times.length)
    .map((_, row) => row)
    .filter((row) => Number.isFinite(times[row]))
    .sort((a, b) => times[a] - times[b] || a - b);
  return rows.filter((row, at) => times[row] !== times[rows[at + 1]]);
}

/** Files of one folder hold the domains of a time, and a later folder replaces them. */
export function joinSnapshots(holdings: Holdings[]): Sequence[] {
  const all = holdings.flatMap(({ path, snapshots }) => snapshots.map((snapshot) => ({ path, snapshot })));
  const meshes = group(
    all.filter(({ snapshot }) => Number.isFinite(snapshot.time)),
    ({ snapshot }) => snapshot.name,
    ({ snapshot }) => snapshot.time,
  );
  return [...meshes].map(([name, byTime]) => {
    const sorted = [...byTime].sort(([a], [b]) => a - b);
    const snapshots = sorted.map(([, found]) => {
      const latest = found.filter(({ path }) => dirname(path) === dirname(found[found.length - 1].path));
      return [...new Map(latest.map(({ path, snapshot }) => [path, snapshot])).values()];
    });
    return { name, times: sorted.map(([time]) => time), snapshots };
  });
}
