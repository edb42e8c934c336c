import { mkdir, readdir, readFile, realpath, stat } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import type { DirectoryEntry, FileMethods } from '../../shared/protocol/files.ts';
import type { Greeting } from '../../shared/protocol/metadata.ts';
import type { Handlers } from '../../shared/rpc/methods.ts';
import { isSimulationPath, LIVE_MODULE, SIMULATION_EXTENSION, SIMULATIONS_FOLDER } from '../../shared/simulations.ts';
import type { Viewer } from '../live/viewer.ts';
import { replaceFile } from '../writers/replace-file.ts';
import { absolutePath } from './files.ts';
import { nameFilter } from './listing.ts';

/** Puts the Python module where simulations can always import it: in `live`, beside the state folder. */
export async function installLiveModule(stateFolder: string): Promise<void> {
  const installed = join(dirname(stateFolder), 'live', LIVE_MODULE);
  await mkdir(join(stateFolder, SIMULATIONS_FOLDER), { recursive: true, mode: 0o700 });
  const ours = await readFile(new URL(LIVE_MODULE, import.meta.url));
  const present = await readFile(installed).catch(() => undefined);
  if (!present?.equals(ours)) await replaceFile(installed, (file) => file.writeFile(ours));
}

/** Adds running simulations to the files. One is listed at home and where it runs, and opens by name anywhere. */
export function withSimulations(
  files: Handlers<FileMethods>,
  { home, stateFolder }: Pick<Greeting, 'home' | 'stateFolder'>,
  clientIsThere: () => boolean,
): Handlers<FileMethods> {
  const folder = join(stateFolder, SIMULATIONS_FOLDER);
  let loading: Promise<Viewer> | undefined;
  const viewer = (): Promise<Viewer> => {
    loading ??= import('../live/viewer.ts').then(({ Viewer }) => new Viewer(clientIsThere));
    return loading;
  };
  /** Later pages must have the same rows before them as the first. */
  let listed: { path: string; names: string[] } | undefined;

  /** A real file of that name comes first. */
  async function entryPath(given: string): Promise<string | undefined> {
    if (!given.endsWith(SIMULATION_EXTENSION)) return undefined;
    const path = absolutePath(home, given);
    if (isSimulationPath(path)) return path;
    return (await stat(path).catch(() => undefined)) ? undefined : join(folder, basename(path));
  }

  async function namesIn(path: string): Promise<string[]> {
    if ((await readdir(folder).catch(() => [])).length === 0) return [];
    const { runningSimulations } = await import('../live/entries.ts');
    const real = await realpath(path).catch(() => path);
    const running = await runningSimulations(
      folder,
      ({ entry }) => path === home || path === folder || entry.folder === real,
    );
    return running.map(({ name }) => name);
  }

  return {
    ...files,
    async list({ offset = 0, limit = Infinity, ...request }, context) {
      const path = absolutePath(home, request.path);
      const names = offset > 0 && listed?.path === path ? listed.names : await namesIn(path);
      listed = { path, names };
      const rows = names
        .filter(nameFilter(request.filter))
        .map((name): DirectoryEntry => ({ name, kind: 'simulation' }));
      const first = rows.slice(offset, offset + limit);
      const rest = { offset: Math.max(0, offset - rows.length), limit: limit - first.length };
      const page = await files.list({ ...request, ...rest }, context);
      // The entries themselves, which a list of recent folders leads to.
      if (path === folder) return { ...page, total: rows.length, entries: first };
      return { ...page, total: page.total + rows.length, entries: [...first, ...page.entries] };
    },

    async describe(request, context) {
      const path = await entryPath(request.path);
      if (!path) return files.describe(request, context);
      const watcher = await viewer();
      return { path, info: await (request.glance ? watcher.glance(path) : watcher.describe(path, context.signal)) };
    },

    async follow(request, context) {
      const path = await entryPath(request.path);
      if (!path) return files.follow(request, context);
      const { once, every, lastKey } = request;
      const following = { signal: context.signal, once, every, lastKey, mayStartLater: path !== request.path };
      await (await viewer()).follow(path, context.emit, following);
    },

    async stepDone(request, context) {
      const path = await entryPath(request.path);
      return path ? (await viewer()).done(path, request.key) : files.stepDone(request, context);
    },
  };
}
