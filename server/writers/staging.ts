import { lstat, mkdir, readdir, rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { FarglassError } from '../../shared/errors.ts';
import { cannotWrite } from '../../shared/replace-file.ts';
import { isSeriesFile, seriesEntries } from './series-index.ts';

/* Series are written in a hidden folder beside their place, and moved there once all are whole. */

/** A folder is replaced only if it has nothing but the files of an export. */
export async function requireRoom(folder: string, name: string, replace: boolean): Promise<void> {
  for (const entry of seriesEntries(name)) {
    const path = join(folder, entry);
    const found = await lstat(path).catch(() => undefined);
    if (!found) continue;
    if (!replace)
      throw new FarglassError(`${path} is there already.`, {
        hint: 'Choose another name, or allow replacing, as --replace does.',
      });
    const isOurs = entry === name ? found.isDirectory() && (await readdir(path)).every(isSeriesFile) : found.isFile();
    if (!isOurs)
      throw new FarglassError(`${path} is not from an export, so it is not replaced.`, {
        hint: 'Choose another name.',
      });
  }
}

/** No index is in place while its files change. After a failure everything is as it was. */
export async function moveIntoPlace(stage: string, folder: string, names: string[]): Promise<void> {
  const aside = join(stage, '.replaced');
  const entries = names.flatMap(seriesEntries);
  const done: [from: string, to: string][] = [];
  const move = async (entry: string, from: string, to: string): Promise<void> => {
    await rename(join(from, entry), join(to, entry));
    done.push([join(from, entry), join(to, entry)]);
  };
  try {
    await mkdir(aside);
    for (const entry of entries.toReversed()) {
      if (await lstat(join(folder, entry)).catch(() => undefined)) await move(entry, folder, aside);
    }
    for (const entry of entries) await move(entry, stage, folder);
  } catch (error) {
    for (const [from, to] of done.reverse()) await rename(to, from);
    throw cannotWrite(folder, error);
  }
}

export async function makeStage(stage: string, folder: string): Promise<void> {
  await mkdir(stage, { recursive: true }).catch((error) => Promise.reject(cannotWrite(folder, error)));
}

export function removeStage(stage: string): Promise<void> {
  return rm(stage, { recursive: true, force: true, maxRetries: 3 }).catch(() => undefined);
}
