import { accessSync, closeSync, constants, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { createContext, Script } from 'node:vm';
import type { H5Module } from '../../../node_modules/h5wasm/src/hdf5_util_helpers.d.ts';
import { FarglassError } from '../../../shared/errors.ts';
import { noteFile } from '../../file-stamps.ts';
import { cannotRead, inFile } from '../io/failures.ts';

/*
 * The HDF5 library, compiled to WebAssembly, behind a guard. On a damaged file the C code may report an error and
 * carry on, trap, or loop for ever. Each becomes an exception here, and the next call gets a sound library.
 */

export type Hdf5Module = H5Module;

const TIME_LIMIT_MS = 10_000;
const MOST_OPEN_FILES = 8;
/** WebAssembly memory never shrinks, so a library that has grown past this is dropped once it is idle. */
const LARGEST_IDLE_HEAP = 256 * 2 ** 20;

interface Stream {
  fd: number;
  nfd?: number;
}

/** The part of Emscripten's file system that is intercepted. */
interface RawFileSystem {
  streams: (Stream | null)[];
  read(...parameters: unknown[]): number;
  write(stream: Stream, heap: Int8Array, offset: number, length: number): number;
}

/** Only a script can be given a time limit, which also ends the WebAssembly that it calls. */
const timedCall = new Script('work()');
const timedContext = createContext({ work: undefined });

class Library {
  retired = false;
  private diagnostics = '';
  private readingMs = 0;
  private readonly files = new Map<string, { owner: object; id: bigint }>();
  private readonly fileSystem: RawFileSystem;
  private closing?: NodeJS.Immediate;

  constructor(private readonly module: H5Module) {
    this.fileSystem = module.FS as unknown as RawFileSystem;
    const read = this.fileSystem.read.bind(this.fileSystem);
    this.fileSystem.read = (...parameters) => {
      const start = performance.now();
      const count = read(...parameters);
      this.readingMs += performance.now() - start;
      return count;
    };
    // Files are opened read-only, so whatever is written is an error report: the only sign that a call failed.
    this.fileSystem.write = (_stream, heap, offset, length) => {
      if (this.diagnostics.length < 20_000) {
        this.diagnostics += Buffer.from(heap.buffer, offset, length).toString('latin1');
      }
      return length;
    };
    module.remove_plugin_search_path(0);
    module.insert_plugin_search_path(filterFolder(), 0);
  }

  /** Gives `undefined` when the time went on waiting for the file system, so that it is worth another try. */
  run<T>(owner: object, path: string, limitMs: number, work: Work<T>): { value: T } | undefined {
    this.diagnostics = '';
    this.readingMs = 0;
    let value: T | undefined;
    try {
      timedContext.work = () => {
        const id = this.open(owner, path);
        if (id >= 0) value = work(this.module, id);
      };
      timedCall.runInContext(timedContext, { timeout: limitMs });
    } catch (error) {
      if (error instanceof FarglassError && !this.failed) throw error;
      this.retire();
      const timedOut = (error as NodeJS.ErrnoException | undefined)?.code === 'ERR_SCRIPT_EXECUTION_TIMEOUT';
      if (timedOut && this.readingMs > limitMs / 2) return undefined;
      throw unreadable(path, this.diagnostics, timedOut ? 'its structure leads in a circle' : 'it is not valid HDF5');
    } finally {
      timedContext.work = undefined;
    }
    if (this.failed) throw unreadable(path, this.diagnostics, 'it is not valid HDF5');
    return { value: value as T };
  }

  private get failed(): boolean {
    return this.diagnostics.includes('HDF5-DIAG');
  }

  /** A file stays open for one turn of the event loop, and for one owner, so that a growing file is seen afresh. */
  private open(owner: object, path: string): bigint {
    const known = this.files.get(path);
    if (known?.owner === owner) return known.id;
    if (known || this.files.size >= MOST_OPEN_FILES) this.closeFiles();
    requireFile(path);
    this.diagnostics = '';
    let id = this.module.open(path, this.module.H5F_ACC_RDONLY, false, -1, -1);
    if (id < 0 && OPEN_FOR_WRITING.test(this.diagnostics)) {
      id = this.module.open(path, this.module.H5F_ACC_SWMR_READ, false, -1, -1);
      if (id >= 0) this.diagnostics = '';
    }
    if (id >= 0) this.files.set(path, { owner, id });
    this.closing ??= setImmediate(() => this.rest());
    return id;
  }

  private closeFiles(): void {
    for (const { id } of this.files.values()) this.module.close_file(id);
    this.files.clear();
  }

  private rest(): void {
    this.closing = undefined;
    if (this.retired) return;
    try {
      this.closeFiles();
      // An object left open by a failed call keeps its file open, and with it a stale view of that file.
      if (this.descriptors().length === 0 && this.module.HEAPU8.length <= LARGEST_IDLE_HEAP) return;
    } catch {
      // The files are closed from outside instead.
    }
    this.retire();
  }

  private descriptors(): number[] {
    return this.fileSystem.streams.flatMap((stream) => (stream?.nfd !== undefined && stream.fd > 2 ? stream.nfd : []));
  }

  private retire(): void {
    this.retired = true;
    loading = undefined;
    for (const descriptor of this.descriptors()) closeSync(descriptor);
  }
}

const OPEN_FOR_WRITING = /already open for write/;

/** The library would wait for ever on a pipe, and its words for a missing file are poor. */
function requireFile(path: string): void {
  try {
    accessSync(path, constants.R_OK);
    if (!statSync(path).isFile()) throw new Error('it is not an ordinary file');
  } catch (error) {
    throw inFile(path, error);
  }
}

function unreadable(path: string, diagnostics: string, fallback: string): FarglassError {
  const deepest = [
    ...diagnostics
      .split('HDF5-DIAG', 2)
      .join('')
      .matchAll(/#\d+: .*? in \w+\(\): (.*)/g),
  ].at(-1)?.[1];
  let cause = deepest ? `${fallback} (${deepest.slice(0, 200)})` : fallback;
  if (/filter returned failure/.test(diagnostics)) cause = 'an array fails its checksum or cannot be expanded';
  if (/truncated file/.test(diagnostics)) cause = 'it is truncated or still being written';
  if (OPEN_FOR_WRITING.test(diagnostics)) {
    cause = 'it is marked as open for writing. If its writer has ended, run "h5clear -s" on it';
  }
  return cannotRead(path, cause);
}

/** The build puts the filters beside the bundle. */
function filterFolder(): string {
  const here = dirname(fileURLToPath(import.meta.url));
  if (!import.meta.url.endsWith('.ts')) return here;
  return join(dirname(createRequire(import.meta.url).resolve('h5wasm-plugins')), 'plugins');
}

let loading: Promise<Library> | undefined;

async function load(): Promise<Library> {
  // The package exports one shared instance only, and an instance that has trapped cannot be used again.
  // @ts-expect-error The factory has no declarations.
  const { default: instantiate } = await import('../../../node_modules/h5wasm/dist/node/hdf5_util.js');
  const silent = (): void => {};
  return new Library(await instantiate({ noInitialRun: true, print: silent, printErr: silent }));
}

type Work<T> = (module: Hdf5Module, file: bigint) => T;

/** Runs `work` on the file. Calls in a row with the same `owner` share one opening of it. */
export async function callHdf5<T>(owner: object, path: string, work: Work<T>, extraMs = 0): Promise<T> {
  let limitMs = Math.ceil(TIME_LIMIT_MS + extraMs);
  noteFile(path);
  for (;;) {
    loading ??= load();
    const library = await loading;
    if (library.retired) continue;
    const result = library.run(owner, path, limitMs, work);
    if (result) return result.value;
    if (limitMs > 600_000) throw cannotRead(path, 'the file system does not answer', 'unreadable-file');
    limitMs *= 4;
  }
}
