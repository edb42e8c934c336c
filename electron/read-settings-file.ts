import { readFile, stat } from 'node:fs/promises';
import { FarglassError, toFailure } from '../shared/errors.ts';
import { checkSettingsSize } from '../shared/xml/read.ts';

const CAUSES: Record<string, string> = { ENOENT: 'there is no such file', EACCES: 'permission is denied' };

/** The bytes of a host profile, attribute file or colour table. A file past the limit is refused unread. */
export async function readSettingsFile(path: string): Promise<Uint8Array> {
  const refuse = (error: NodeJS.ErrnoException): never => {
    throw new FarglassError(`Could not read ${path}: ${CAUSES[error.code ?? ''] ?? toFailure(error).message}.`);
  };
  const status = await stat(path).catch(refuse);
  if (status.isDirectory()) refuse(new Error('it is a folder'));
  checkSettingsSize(status.size, path);
  return readFile(path).catch(refuse);
}
