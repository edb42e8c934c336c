import { readFile, stat } from 'node:fs/promises';
import { FarglassError, toFailure } from '../../shared/errors.ts';
import { expandHome } from '../ssh/config/config-file.ts';

const MOST_MEGABYTES = 64;
const STARTS = ['\x89PNG', '\xff\xd8\xff', 'BM'];

/** The bytes of a picture that an annotation names. A file of any other kind is refused. */
export async function readImage(path: string): Promise<Uint8Array> {
  const refuse = (cause: string): never => {
    throw new FarglassError(`Could not read the image ${path}: ${cause}.`);
  };
  const failed = (error: NodeJS.ErrnoException): never =>
    refuse(error.code === 'ENOENT' ? 'there is no such file' : toFailure(error).message);
  const status = await stat(expandHome(path)).catch(failed);
  if (!status.isFile()) refuse('it is not a file');
  if (status.size > MOST_MEGABYTES * 2 ** 20) refuse(`it is over the limit of ${MOST_MEGABYTES} MB`);
  const bytes = await readFile(expandHome(path)).catch(failed);
  const start = bytes.toString('latin1', 0, 4);
  return STARTS.some((known) => start.startsWith(known)) ? bytes : refuse('it is not a PNG, JPEG or BMP file');
}
