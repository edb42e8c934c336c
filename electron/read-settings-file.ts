import { readFile, stat } from 'node:fs/promises';
import { FarglassError, toFailure } from '../shared/errors.ts';
import { encodingWarning } from '../shared/xml/encoding.ts';
import { checkSettingsSize } from '../shared/xml/read.ts';

const CAUSES: Record<string, string> = { ENOENT: 'there is no such file', EACCES: 'permission is denied' };

/** The bytes of a host profile, attribute file or colour table. A file past the limit is refused unread. */
export async function readSettingsFile(path: string, warn?: (text: string) => void): Promise<Uint8Array> {
  const refuse = (error: NodeJS.ErrnoException): never => {
    throw new FarglassError(`Could not read ${path}: ${CAUSES[error.code ?? ''] ?? toFailure(error).message}.`);
  };
  const status = await stat(path).catch(refuse);
  if (status.isDirectory()) refuse(new Error('it is a folder'));
  checkSettingsSize(status.size, path);
  const bytes = await readFile(path).catch(refuse);
  const warning = encodingWarning(bytes, path);
  if (warning) warn?.(warning);
  return bytes;
}
