import { basename, resolve } from 'node:path';
import { toFailure } from '../../../shared/errors.ts';
import { horizonDatabase } from '../../horizons/database.ts';
import { mergedTimes } from '../../horizons/series.ts';
import type { Content } from '../assembly/contents.ts';
import { Hdf5File } from '../hdf5/file.ts';
import { cannotRead } from '../io/failures.ts';
import type { Database } from '../types.ts';
import { columnsOf, curvesOf, meshAt } from './contents.ts';
import { hdf5Holdings } from './hdf5-holdings.ts';
import type { Holdings, Table } from './holdings.ts';
import { horizonsOf } from './horizons.ts';
import { joinSnapshots, joinTables } from './join.ts';
import { horizonNamed, horizonTableName } from './names.ts';
import { filesLike, filesOfRun } from './segments.ts';
import { layoutOf, textHoldings, textTableName } from './text-holdings.ts';

/** An HDF5 file with its other segments and with its fellows: SpEC's pair of horizon files, or SpECTRE's nodes. */
export async function openSpecFile(file: Hdf5File): Promise<Database> {
  const own = await hdf5Holdings(file);
  const numbered = own.code === 'SpECTRE' && own.snapshots.length > 0;
  const pattern = numbered ? /^(.*?)\d+\.h5$/s : /^(Horizons)(?:Dump)?\.h5$/;
  const stemOf = (path: string): string | undefined => pattern.exec(basename(path))?.[1];
  const stem = stemOf(file.path);
  const files = await filesLike(file.path, (other) => stem !== undefined && stemOf(other) === stem);
  return openHoldings(file.path, await holdingsOf(files, own));
}

/** A `.dat` file with its other segments, and with the other tables of its horizon. */
export async function openSpecTable(path: string): Promise<Database> {
  const own = horizonTableName(path);
  const files = await filesLike(path, (file) => {
    const other = horizonTableName(file);
    return other?.family === own?.family && other?.table !== own?.table;
  });
  const layout = await layoutOf(path);
  const holdings = await holdingsOf(files, { ...(await textHoldings(path)), notes: layout.notes });
  return openHoldings(path, holdings, (tables) =>
    tables.filter(({ name }) => name === textTableName(path)).flatMap((table) => columnsOf(table, layout)),
  );
}

export async function openSpecRun(folder: string): Promise<Database | undefined> {
  const { files, notes } = await filesOfRun(folder);
  const holdings = await holdingsOf(files);
  if (holdings.every((one) => one.tables.length + one.snapshots.length + one.notes.length === 0)) return undefined;
  const database = await openHoldings(folder, holdings);
  return { ...database, notes: [...notes, ...(database.notes ?? [])] };
}

/** A job that was killed may leave a file unreadable, which should not cost the run. `known` has been read already. */
async function holdingsOf(files: string[], known?: Holdings): Promise<Holdings[]> {
  const all: Holdings[] = [];
  for (const path of files) {
    try {
      if (known && resolve(known.path) === path) all.push({ ...known, path });
      else all.push(await (/\.dat$/i.test(path) ? textHoldings(path) : hdf5Holdings(new Hdf5File(path))));
    } catch (error) {
      const notes = [`A file is left out. ${toFailure(error).message}`];
      all.push({ path, code: 'SpEC', tables: [], snapshots: [], notes });
    }
  }
  return all;
}

async function openHoldings(
  path: string,
  holdings: Holdings[],
  textContents?: (tables: Table[]) => Content[],
): Promise<Database> {
  const format = holdings.some(({ code }) => code === 'SpECTRE') ? 'SpECTRE' : 'SpEC';
  const notes = [...new Set(holdings.flatMap((one) => one.notes))];
  const [tables, sequences] = [joinTables(holdings), joinSnapshots(holdings)];
  if (tables.length + sequences.length === 0)
    throw cannotRead(path, 'it holds no tables, surfaces or volumes', 'bad-file', notes[0]);
  const horizons = await horizonsOf(tables, sequences);
  const stored = joinTables(holdings.filter((one) => !/\.dat$/i.test(one.path)));
  const curves = textContents?.(tables) ?? stored.flatMap((table) => curvesOf(table, format === 'SpEC'));
  // The only mesh of a SpECTRE file has the plain names that an XDMF index of it would give.
  const lone = format === 'SpECTRE' && sequences.length === 1;
  const meshes = sequences.filter(({ name }) => lone || !horizonNamed(name));
  const contents = async (time: number, stepNotes: string[]): Promise<Content[]> => {
    const shown: Content[] = [];
    for (const mesh of meshes)
      shown.push(await meshAt(mesh, time, meshes.length > 1 ? `${mesh.name}/` : '', stepNotes));
    return [...shown, ...curves];
  };
  return horizonDatabase({ format, horizons, notes, times: mergedTimes(meshes.map(({ times }) => times)), contents });
}
