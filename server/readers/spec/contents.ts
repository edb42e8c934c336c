import { isSameTime, latestAt } from '../../horizons/series.ts';
import { type Content, timeCurve } from '../assembly/contents.ts';
import { interleaved } from '../assembly/lazy-array.ts';
import { attribute, emptyDomain, type NamedPiece, stepOfPieces } from '../assembly/pieces.ts';
import { describeTable } from '../tables/columns.ts';
import type { TableLayout } from '../tables/layout.ts';
import type { Observed, Table } from './holdings.ts';
import type { Sequence } from './join.ts';

/** A curve for each column. One of SpEC's tables with a single column gives its own name to it. */
export function curvesOf({ name, columns, read }: Table, byTableName: boolean): Content[] {
  return columns.slice(1).map((column, at) => {
    const curve = timeCurve(byTableName && columns.length === 2 ? name : `${name}/${column}`, async () => ({
      times: await read(0),
      values: await read(at + 1),
    }));
    return { ...curve, mesh: { ...curve.mesh, axisLabels: [columns[0], byTableName ? curve.mesh.name : column] } };
  });
}

/** The points and curves of any file of text columns, with the rows of all its segments. */
export function columnsOf(table: Table, layout: TableLayout): Content[] {
  const { info, read } = describeTable(layout);
  const columns = (indices: number[]): Promise<Float64Array[]> =>
    Promise.all(indices.map((wanted) => table.read(layout.columns.findIndex(({ index }) => index === wanted))));
  return info.meshes.map((mesh) => ({
    mesh,
    variables: info.variables.filter((variable) => variable.mesh === mesh.name),
    domain: async () => ({
      read: async ({ variables }) => ({ domain: 0, ...(await read(columns, mesh.name, variables)) }),
    }),
  }));
}

/** A mesh as it was last written, with a domain for each file. It is empty before its first time. */
export async function meshAt(sequence: Sequence, time: number, prefix: string, notes: string[]): Promise<Content> {
  const { name, times, snapshots } = sequence;
  const at = latestAt(times, time);
  if (at >= 0 && !isSameTime(times[at], time)) notes.push(`${name} is that of time ${times[at]}.`);
  const pieces: NamedPiece[] = [];
  for (const snapshot of snapshots[Math.max(0, at)]) pieces.push(pieceOf(await snapshot.open(), prefix));
  const step = await stepOfPieces({ pieces, meshName: name, notes: [] });
  return {
    mesh: step.info.meshes[0],
    variables: step.info.variables,
    domain: async (index) => (at < 0 ? emptyDomain(index) : step.domain(name, index)),
  };
}

/** `Shift_x`, `Shift_y` and `Shift_z` become the vector `Shift`. */
function pieceOf({ geometry, arrays, name: domain }: Observed, prefix: string): NamedPiece {
  const byName = new Map(arrays.map(({ name, values }) => [name, values]));
  const attributes = arrays.flatMap(({ name, centering, values }) => {
    const [, vector, axis] = /^(.+)_([xyz])$/s.exec(name) ?? [];
    if (!byName.has(`${vector}_x`) || !byName.has(`${vector}_y`) || byName.has(vector))
      return [attribute(prefix + name, centering, values)];
    const parts = [...'xyz'].flatMap((letter) => byName.get(`${vector}_${letter}`) ?? []);
    return axis === 'x' ? [attribute(prefix + vector, centering, interleaved(parts), parts.length)] : [];
  });
  return { ...geometry, attributes, name: domain };
}
