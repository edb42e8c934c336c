import { randomUUID } from 'node:crypto';
import { mkdir, open, realpath, rename, rm, stat } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { FarglassError, toFailure } from '../shared/errors.ts';

/** A reader sees the old file or the new one, never part of either. A link and its target's mode are kept. */
export async function writeAtomically(path: string, content: string | Uint8Array, mode?: number): Promise<void> {
  const target = await realpath(path).catch(() => path);
  const temporary = join(dirname(target), `.${basename(target)}.${randomUUID()}`);
  try {
    const existing = await stat(target).catch(() => undefined);
    if (existing && !existing.isFile()) throw new Error('it is not an ordinary file');
    await mkdir(dirname(target), { recursive: true });
    const file = await open(temporary, 'wx', mode ?? existing?.mode);
    try {
      await file.writeFile(content);
      await file.sync();
    } finally {
      await file.close();
    }
    await rename(temporary, target);
  } catch (error) {
    await rm(temporary, { force: true }).catch(() => undefined);
    throw new FarglassError(
      `Could not write ${path}: ${toFailure(error).message.replace(/^[A-Z]+: |, \w+ '.*$/g, '')}.`,
    );
  }
}
