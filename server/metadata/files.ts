import { readdir, stat } from 'node:fs/promises';
import { dirname, resolve, sep } from 'node:path';
import { FarglassError, fromFailure, toFailure } from '../../shared/errors.ts';
import { suggestPath } from '../../shared/mistyped-path.ts';
import { type FileMethods, MAX_SMALL_FILE_BYTES } from '../../shared/protocol/files.ts';
import type { HorizonMethods } from '../../shared/protocol/horizons.ts';
import type { Handlers } from '../../shared/rpc/methods.ts';
import { type Folder, readDetails, readFolder } from './folder.ts';
import { type Arrangement, arrange } from './listing.ts';

/** The last folder is kept this long after its last use, for paging and filtering. */
const KEEP_MS = 60_000;
/** Some file systems keep times to the second or two, so a younger folder may change without its time changing. */
const SETTLED_MS = 3000;

const FOLDER_CAUSES: Record<string, [cause: string, code?: string]> = {
  ENOENT: ['does not exist', 'not-found'],
  ENOTDIR: ['is a file, not a folder', 'not-a-folder'],
  EACCES: ['cannot be read: permission denied'],
  EPERM: ['cannot be read: permission denied'],
};

interface Snapshot {
  folder: Folder;
  /** The folder's time, if a change is sure to alter it. */
  stamp?: number;
  arranged?: { key: string; arrangement: Arrangement };
}

export const absolutePath = (home: string, path: string): string => resolve(home, path.replace(/^~(?=$|[\\/])/, '.'));

/** Only for paths that a person gave: a search of the folder is too dear for those that are polled. */
const suggesting =
  (path: string) =>
  async (error: unknown): Promise<never> => {
    const failure = toFailure(error);
    if (failure.code !== 'missing-file' || failure.hint) throw error;
    throw fromFailure({ ...failure, hint: await suggestPath(path, readdir) });
  };

export function fileHandlers(home: string): Handlers<FileMethods> {
  let kept: Snapshot | undefined;
  const expiry = setTimeout(() => {
    kept = undefined;
  }, KEEP_MS).unref();

  const absolute = (path: string): string => absolutePath(home, path);

  /** Later pages come from the same snapshot as the first, even while a simulation adds files. */
  async function snapshot(path: string, mustBeFresh: boolean, signal: AbortSignal): Promise<Snapshot> {
    try {
      if (kept?.folder.path === path && !mustBeFresh) return kept;
      const { ctimeMs } = await stat(path);
      if (kept?.folder.path === path && kept.stamp === ctimeMs) return kept;
      kept = undefined;
      const stamp = Date.now() - ctimeMs > SETTLED_MS ? ctimeMs : undefined;
      kept = { folder: await readFolder(path, signal), stamp };
      return kept;
    } catch (error) {
      signal.throwIfAborted();
      const { code, message } = error as NodeJS.ErrnoException;
      const [cause, kind] = FOLDER_CAUSES[code ?? ''] ?? [`cannot be read: ${message}`];
      const hint = kind === 'not-found' ? await suggestPath(path, readdir) : undefined;
      throw new FarglassError(`${kind === 'not-a-folder' ? '' : 'The folder '}${path} ${cause}.`, { code: kind, hint });
    } finally {
      expiry.refresh();
    }
  }

  const horizons = async (): Promise<Handlers<HorizonMethods>> =>
    (await import('../horizons/handlers.ts')).horizonHandlers;
  const located = <Request extends { path: string }>(request: Request): Request => ({
    ...request,
    path: absolute(request.path),
  });

  return {
    horizons: async (request, call) =>
      Promise.resolve((await horizons()).horizons(located(request), call)).catch(suggesting(absolute(request.path))),
    'horizons.series': async (request, call) => (await horizons())['horizons.series'](located(request), call),
    'horizons.shape': async (request, call) => (await horizons())['horizons.shape'](located(request), call),
    'horizons.cut': async (request, call) => (await horizons())['horizons.cut'](located(request), call),

    async list({ offset = 0, limit = Infinity, ...request }, { signal }) {
      const path = absolute(request.path);
      const current = await snapshot(path, offset === 0, signal);
      const { hidden, group, filter, sortBy = 'name', descending } = request;
      const key = JSON.stringify([hidden, group, filter, sortBy, descending]);
      // Sizes and times change while the folder's own time stays.
      const reusable =
        current.arranged?.key === key && (offset > 0 || sortBy === 'name') ? current.arranged : undefined;
      const arrangement = reusable?.arrangement ?? (await arrange(current.folder, request, signal));
      current.arranged = { key, arrangement };
      const parent = dirname(path) === path ? null : dirname(path);
      const entries = arrangement.page(Math.max(offset, 0), limit);
      return { path, parent, separator: sep, total: arrangement.total, entries };
    },

    details({ directory, names }, { signal }) {
      const path = absolute(directory);
      return readDetails(path, names, async () => (await snapshot(path, false, signal)).folder.files, signal);
    },

    async describe({ path, state, plugins }) {
      // Loaded on demand, so that a server that only lists folders stays small and starts fast.
      const { describeSource } = await import('../readers/open.ts');
      (await import('../plugins/adopt-readers.ts')).adoptReaders({ plugins });
      return {
        path: absolute(path),
        info: await describeSource(absolute(path), state).catch(suggesting(absolute(path))),
      };
    },

    async readStart({ path }) {
      const { readUpTo, withFile } = await import('../readers/io/input-file.ts');
      return withFile(absolute(path), (file) => readUpTo(file, 0, MAX_SMALL_FILE_BYTES + 1));
    },

    async follow({ plugins, ...request }, { signal, emit }) {
      const { followSource } = await import('../readers/follow/follow.ts');
      (await import('../plugins/adopt-readers.ts')).adoptReaders({ plugins });
      await followSource({ ...request, path: absolute(request.path) }, emit, signal);
    },

    stepDone() {},
  };
}
