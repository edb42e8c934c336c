import { randomUUID } from 'node:crypto';
import { type FileHandle, mkdir, open, realpath, rename, rm, stat } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { FarglassError, toFailure } from '../../shared/errors.ts';

/** Streams into a temporary file and renames it, so that nobody sees half of it and a failure loses nothing. */
export async function replaceFile(path: string, write: (file: FileHandle) => Promise<void>): Promise<void> {
  const target = await realpath(path).catch(() => path);
  const folder = dirname(target);
  const partial = join(folder, `.${basename(target).slice(0, 100)}.${randomUUID()}`);
  let file: FileHandle | undefined;
  try {
    const existing = await stat(target).catch(() => undefined);
    if (existing?.isFile() === false) throw new Error('it is not an ordinary file');
    await mkdir(folder, { recursive: true });
    file = await open(partial, 'wx', existing?.mode);
    await write(file);
    await file.sync();
    await file.close();
    await rename(partial, target);
  } catch (error) {
    await Promise.allSettled([file?.close(), rm(partial, { force: true })]);
    throw toFailure(error).code === 'cancelled' ? error : cannotWrite(path, error);
  }
}

export function cannotWrite(path: string, error: unknown): FarglassError {
  const cause = toFailure(error).message.replace(/^[A-Z]+: |, \w+( '.*)?$/g, '');
  return new FarglassError(`Could not write ${path}: ${cause}.`);
}
