import { FarglassError } from '../../shared/errors.ts';
import { expandHome } from '../paths.ts';
import { checkLimit, readUserFile } from '../read-user-file.ts';

const MOST_BYTES = 64 * 2 ** 20;
const STARTS = ['\x89PNG', '\xff\xd8\xff', 'BM'];

/** The bytes of a picture that an annotation names. A file of any other kind is refused. */
export async function readImage(path: string): Promise<Uint8Array> {
  const name = `the image ${path}`;
  const bytes = await readUserFile(
    expandHome(path),
    (status) => {
      if (!status.isFile()) throw new Error('it is not a file');
      checkLimit(status, MOST_BYTES);
    },
    name,
  );
  const start = bytes.toString('latin1', 0, 4);
  if (STARTS.some((known) => start.startsWith(known))) return bytes;
  throw new FarglassError(`Could not read ${name}: it is not a PNG, JPEG or BMP file.`);
}
