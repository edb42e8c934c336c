import { FarglassError, toFailure } from './errors.ts';

interface OpenFile {
  sync(): Promise<void>;
  close(): Promise<void>;
}

/** The parts of Node that are needed. The client and the server hand them in, since this folder imports none. */
interface FileSystem<File extends OpenFile> {
  fs: {
    realpath(path: string): Promise<string>;
    stat(path: string): Promise<{ mode: number; isFile(): boolean }>;
    mkdir(path: string, options: { recursive: true }): Promise<unknown>;
    open(path: string, flags: string, mode?: number): Promise<File>;
    rename(from: string, to: string): Promise<void>;
    rm(path: string, options: { force: true }): Promise<void>;
  };
  paths: { dirname(path: string): string; basename(path: string): string; join(...parts: string[]): string };
}

/** Leaves room in a name for the suffix. */
const LONGEST_STEM = 50;

/** A reader sees the old file or the new one, and a failure loses nothing. A link and its target's mode are kept. */
export async function replaceFileOn<File extends OpenFile>(
  { fs, paths }: FileSystem<File>,
  path: string,
  write: (file: File) => Promise<void>,
  mode?: number,
): Promise<void> {
  const target = await fs.realpath(path).catch(() => path);
  const folder = paths.dirname(target);
  const partial = paths.join(folder, `.${paths.basename(target).slice(0, LONGEST_STEM)}.${crypto.randomUUID()}`);
  let file: File | undefined;
  try {
    const existing = await fs.stat(target).catch(() => undefined);
    if (existing?.isFile() === false) throw new Error('it is not an ordinary file');
    await fs.mkdir(folder, { recursive: true });
    file = await fs.open(partial, 'wx', mode ?? existing?.mode);
    await write(file);
    await file.sync();
    await file.close();
    await fs.rename(partial, target);
  } catch (error) {
    await file?.close().catch(() => undefined);
    await fs.rm(partial, { force: true }).catch(() => undefined);
    throw toFailure(error).code === 'cancelled' ? error : cannotWrite(path, error);
  }
}

export function cannotWrite(path: string, error: unknown): FarglassError {
  const cause = toFailure(error).message.replace(/^[A-Z]+: |, \w+( '.*)?$/g, '');
  return new FarglassError(`Could not write ${path}: ${cause}.`);
}
