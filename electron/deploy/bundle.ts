import { createHash } from 'node:crypto';
import { readdir, readFile, stat } from 'node:fs/promises';
import { join, sep } from 'node:path';
import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import { createTar } from 'nanotar';
import { CACHE_ENDING } from '../../shared/cached-bundle.ts';
import { FarglassError } from '../../shared/errors.ts';

interface ServerBundle {
  /** The start of the hash of its list of checksums, and so of all its content. */
  name: string;
  archive(): Promise<Uint8Array>;
}

/** Half the time of the default, for 6% more bytes. */
const GZIP_LEVEL = 4;

const sha256 = (data: Uint8Array | string): string => createHash('sha256').update(data).digest('hex');

export async function readServerBundle(folder: string): Promise<ServerBundle> {
  const names = await readdir(folder, { recursive: true }).catch((): string[] => []);
  if (!names.includes('server.mjs')) {
    throw new FarglassError(`The server is missing from ${folder}.`, { hint: 'Build or install Farglass again.' });
  }
  const files: { name: string; data: Uint8Array }[] = [];
  for (const name of names.filter((name) => !name.endsWith(CACHE_ENDING)).sort()) {
    const path = join(folder, name);
    if ((await stat(path)).isFile()) files.push({ name: name.replaceAll(sep, '/'), data: await readFile(path) });
  }
  const checksums = files.map(({ name, data }) => `${sha256(data)}  ${name}\n`).join('');
  return {
    name: sha256(checksums).slice(0, 20),
    archive: () =>
      promisify(gzip)(createTar([...files, { name: 'SHA256SUMS', data: checksums }], { attrs: { mode: '644' } }), {
        level: GZIP_LEVEL,
      }),
  };
}
