import { posix } from 'node:path';
import type { Hdf5File } from '../hdf5/file.ts';
import { distinctNames } from '../tables/fields.ts';
import { dumpedSurfaces } from './dumps.ts';
import type { Holdings, Table } from './holdings.ts';
import { observations } from './observations.ts';

const MAX_DEPTH = 8;
const MAX_OBJECTS = 50_000;
/** What SpECTRE keeps in every file, or else what SpEC calls its groups and tables. */
const SPECTRE_HEADER = 'header.hdr';
const OWN_OBJECT = /\.(?:dir|dat|vol)$/;

export async function isSpecFile(file: Hdf5File): Promise<boolean> {
  return (await hasSpectreHeader(file)) || (await file.names('/')).some((name) => OWN_OBJECT.test(name));
}

async function hasSpectreHeader(file: Hdf5File): Promise<boolean> {
  return (await file.attributes('/', [SPECTRE_HEADER])).size > 0;
}

const plainName = (path: string): string => path.replace(/\.(?:dir|dat|vol)(?=\/|$)/g, '').slice(1);

/** Finds the tables, SpECTRE's observations and SpEC's dumped surfaces, reading only times and shapes. */
export async function hdf5Holdings(file: Hdf5File): Promise<Holdings> {
  const code = (await hasSpectreHeader(file)) ? 'SpECTRE' : 'SpEC';
  const found: Holdings = { path: file.path, code, tables: [], snapshots: [], notes: [] };
  let seen = 0;
  const visit = async (group: string, depth: number): Promise<void> => {
    const names = await file.names(group);
    seen += names.length;
    if (seen > MAX_OBJECTS) throw file.fail(`it has more than the limit of ${MAX_OBJECTS} groups and tables`);
    const dumps = names.filter((name) => name.endsWith('.tdm'));
    if (dumps.length > 0) {
      const surfaces = await dumpedSurfaces(file, group, dumps, plainName(group));
      if (!surfaces) found.notes.push(`The dumps in ${group} are left out: they have no surface's coordinates.`);
      found.snapshots = found.snapshots.concat(surfaces ?? []);
    }
    for (const name of names.filter((other) => !dumps.includes(other))) {
      const path = posix.join(group, name);
      const kind = await file.kind(path);
      if (kind === 'dataset' && name.endsWith('.dat')) {
        const table = await tableAt(file, path);
        if (table) found.tables.push(table);
        else found.notes.push(`${path} is left out: it is not a table of numbers.`);
      } else if (kind === 'group' && name.endsWith('.vol')) {
        found.code = 'SpECTRE';
        found.snapshots = found.snapshots.concat(await observations(file, path, plainName(path)));
      } else if (kind === 'group' && depth < MAX_DEPTH) await visit(path, depth + 1);
    }
  };
  await visit('/', 0);
  return found;
}

async function tableAt(file: Hdf5File, path: string): Promise<Table | undefined> {
  const dataset = await file.dataset(path);
  const [rows, width] = dataset.shape;
  if (!dataset.isNumeric || dataset.shape.length !== 2 || width < 2) return undefined;
  if (width > MAX_OBJECTS) throw file.fail(`${path} has more than the limit of ${MAX_OBJECTS} columns`);
  const legend = (await file.attributes(path, ['Legend'])).get('Legend');
  const given = Array.isArray(legend) && legend.length === width ? legend.map(String) : undefined;
  const columns = distinctNames(given ?? ['time', ...unnamedColumns(width - 1)]);
  return {
    name: plainName(path),
    columns,
    timed: path.includes('.dir/') || /^(?:t|time)\b/i.test(columns[0]),
    async read(column) {
      const values = await dataset.select({ start: [0, column], stride: [1, 1], count: [rows, 1] });
      return values instanceof Float64Array ? values : Float64Array.from(values);
    },
  };
}

function unnamedColumns(count: number): string[] {
  return count === 3 ? ['x', 'y', 'z'] : Array.from({ length: count }, (_, at) => `column${at + 2}`);
}
