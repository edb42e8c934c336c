import { mkdir, rename, rmdir, stat } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { FarglassError, toFailure } from '../../shared/errors.ts';

/** A change takes milliseconds, so a lock of this age was left by a process that was killed. */
const STALE_MS = 10_000;

/** Runs a read, change and write of a file while no other running copy does. */
export async function whileLocked<Result>(path: string, work: () => Promise<Result>): Promise<Result> {
  const lock = join(dirname(path), `.${basename(path)}.lock`);
  try {
    await mkdir(dirname(path), { recursive: true });
    while (!(await take(lock))) await sleep(10 + 40 * Math.random());
  } catch (error) {
    throw new FarglassError(`Could not write ${path}: ${toFailure(error).message}.`);
  }
  try {
    return await work();
  } finally {
    await rmdir(lock).catch(() => undefined);
  }
}

/** Making a folder is atomic on every file system, NFS included. */
async function take(lock: string): Promise<boolean> {
  try {
    await mkdir(lock);
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error;
    const held = await stat(lock).catch(() => undefined);
    if (held && Math.abs(Date.now() - held.mtimeMs) > STALE_MS) await rmdir(lock).catch(unlessGone);
    return false;
  }
}

function unlessGone(error: NodeJS.ErrnoException): void {
  if (error.code !== 'ENOENT') throw error;
}

/** Renames a damaged file, and returns the message for the user. Call it under the file's lock. */
export async function setAside(path: string, cause: string): Promise<string> {
  const aside = `${path}.damaged-${new Date().toISOString().replace(/[-:Z]/g, '')}`;
  await rename(path, aside);
  return `${cause} It is kept as ${aside}.`;
}
