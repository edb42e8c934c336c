import { readdir, stat } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { FarglassError } from '../../../../shared/errors.ts';
import { expandHome } from '../../../account.ts';
import { PARTICLE_FILE } from '../../../readers/particles/signs.ts';

/* Where the files that seeds follow are, given the path of the plot's source. */

const RESTART_AND_BELOW = /[\\/]output-\d{4,}(?:[\\/].*)?$/s;
/** A run, a restart, and the folder that the code writes to. */
const SEARCH_DEPTH = 3;

async function folderOf(source: string): Promise<string> {
  return (await stat(source).catch(() => undefined))?.isDirectory() ? source : dirname(source);
}

/** A relative path starts from the source's folder. */
export async function namedBeside(source: string, path: string): Promise<string> {
  return resolve(await folderOf(source), expandHome(path));
}

export async function runFolderOf(source: string): Promise<string> {
  return (await folderOf(source)).replace(RESTART_AND_BELOW, '');
}

/** The nearest to the source. */
export async function findParticleFile(source: string): Promise<string> {
  const [own, run] = [await folderOf(source), await runFolderOf(source)];
  const found = (await particleFileIn(own, 1)) ?? (await particleFileIn(run, SEARCH_DEPTH));
  if (found) return found;
  throw new FarglassError(`${run} has no particles.mon, particles.asc or particles.bin.`, {
    hint: "Name the particles' file in tracerSource.",
  });
}

async function particleFileIn(folder: string, depth: number): Promise<string | undefined> {
  const entries = await readdir(folder, { withFileTypes: true }).catch(() => []);
  const file = entries.find(({ name }) => PARTICLE_FILE.test(name));
  if (file) return join(folder, file.name);
  for (const entry of depth > 1 ? entries : []) {
    const inner = depth < SEARCH_DEPTH || RESTART_AND_BELOW.test(`/${entry.name}`);
    const found = inner && entry.isDirectory() && (await particleFileIn(join(folder, entry.name), depth - 1));
    if (found) return found;
  }
  return undefined;
}
