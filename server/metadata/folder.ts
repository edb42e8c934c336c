import type { Dirent } from 'node:fs';
import { opendir, stat } from 'node:fs/promises';
import { extname, join } from 'node:path';
import type { FileDetails } from '../../shared/protocol/files.ts';
import { isSeriesName, seriesMembers } from '../../shared/series.ts';

/** The names in a folder at one moment. */
export interface Folder {
  path: string;
  directories: string[];
  files: string[];
}

const READ_BATCH = 1024;
const STAT_BATCH = 64;
/** Past this many links, those with an extension are taken for files, as in a folder of links to output. */
const MAX_LINKS_FOLLOWED = 500;
/** Finding a series' last file passes over every name, so a vast folder of many series does without. */
const MAX_SERIES_WORK = 5e6;

/** Takes each entry's kind from the folder itself: on a parallel file system, a stat for each would take minutes. */
export async function readFolder(path: string, signal: AbortSignal): Promise<Folder> {
  const folder: Folder = { path, directories: [], files: [] };
  const links: string[] = [];
  const handle = await opendir(path, { bufferSize: READ_BATCH });
  const add = (entry: Dirent): unknown =>
    (entry.isDirectory() ? folder.directories : entry.isSymbolicLink() ? links : folder.files).push(entry.name);
  try {
    // One read fills the buffer in the background; the others come from it and cost no turn of the event loop.
    for (let entry = await handle.read(); entry; entry = await handle.read()) {
      signal.throwIfAborted();
      for (let count = 1; entry; entry = count++ < READ_BATCH ? handle.readSync() : null) add(entry);
    }
  } finally {
    await handle.close();
  }

  const followed = links.length > MAX_LINKS_FOLLOWED ? links.filter((name) => !extname(name)) : links;
  const toDirectories = new Set<string>();
  await inBatches(followed.slice(0, MAX_LINKS_FOLLOWED), signal, async (name) => {
    if ((await stat(join(path, name)).catch(() => undefined))?.isDirectory()) toDirectories.add(name);
  });
  for (const name of links) (toDirectories.has(name) ? folder.directories : folder.files).push(name);
  return folder;
}

/** Null for what cannot be looked at. `files` is asked for only if a series is among the names. */
export async function readDetails(
  directory: string,
  names: string[],
  files: () => Promise<string[]>,
  signal: AbortSignal,
): Promise<(FileDetails | null)[]> {
  const seriesCount = names.filter(isSeriesName).length;
  const all = seriesCount > 0 ? await files() : [];
  const candidates = seriesCount * all.length > MAX_SERIES_WORK ? [] : all;
  return inBatches(names, signal, async (name) => {
    const file = (isSeriesName(name) && seriesMembers(name, candidates).at(-1)) || name;
    const found = await stat(join(directory, file)).catch(() => undefined);
    return found ? { bytes: found.size, modifiedMs: found.mtimeMs } : null;
  });
}

async function inBatches<Result>(
  names: string[],
  signal: AbortSignal,
  work: (name: string) => Promise<Result>,
): Promise<Result[]> {
  const results: Result[] = [];
  for (let start = 0; start < names.length; start += STAT_BATCH) {
    signal.throwIfAborted();
    results.push(...(await Promise.all(names.slice(start, start + STAT_BATCH).map(work))));
  }
  return results;
}
