import type { Stats } from 'node:fs';
import { readFile, stat } from 'node:fs/promises';
import { FarglassError, toFailure } from '../shared/errors.ts';
import { MAX_STORED_BYTES } from '../shared/stored-json.ts';
import { encodingWarning } from '../shared/xml/encoding.ts';
import { checkSettingsSize } from '../shared/xml/read.ts';

const CAUSES: Record<string, string> = { ENOENT: 'there is no such file', EACCES: 'permission is denied' };

/** `check` may throw, as for a file past its limit, which is then not read. */
export async function readUserFile(path: string, check: (status: Stats) => void, name = path): Promise<Buffer> {
  try {
    const status = await stat(path);
    if (status.isDirectory()) throw new Error('it is a folder');
    check(status);
    return await readFile(path);
  } catch (error) {
    if (error instanceof FarglassError) throw error;
    const cause = CAUSES[(error as NodeJS.ErrnoException).code ?? ''] ?? toFailure(error).message;
    throw new FarglassError(`Could not read ${name}: ${cause}.`);
  }
}

export function checkLimit({ size }: Stats, most: number): void {
  if (size > most) throw new Error(`it is over the limit of ${most / 2 ** 20} MB`);
}

/** A host profile, an attribute file or a colour table. */
export async function readSettingsFile(path: string, warn?: (text: string) => void): Promise<Uint8Array> {
  const bytes = await readUserFile(path, ({ size }) => checkSettingsSize(size, path));
  const warning = encodingWarning(bytes, path);
  if (warning) warn?.(warning);
  return bytes;
}

/** It lists every step and variable of its sources, so it may be far larger than a settings file. */
export const readSession = (path: string): Promise<Uint8Array> =>
  readUserFile(path, (status) => checkLimit(status, MAX_STORED_BYTES));
