import { existsSync, statSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { FarglassError } from '../../../shared/errors.ts';
import type { NumericArray } from '../../../shared/values.ts';
import { everything, fitsIn, partsOf, product, type Selection } from '../assembly/selection.ts';
import { allocate } from '../io/binary.ts';
import { cannotRead } from '../io/failures.ts';
import { callHdf5, type Hdf5Module } from './library.ts';
import {
  decodeValue,
  type Hdf5Record,
  type Hdf5Type,
  type Hdf5Value,
  isText,
  numberLayout,
  typeName,
} from './values.ts';

/** Arrays pass through the library's memory in pieces, since it cannot hold more than 2 GB. */
const PIECE_BYTES = 16 * 2 ** 20;
/** A piece may grow to this in order to hold whole chunks, which are then expanded only once. */
const LARGEST_PIECE_BYTES = 512 * 2 ** 20;
const LARGEST_VALUE_BYTES = 64 * 2 ** 20;
/** An array past the first size may be only so many times the size of its file. */
const [UNCHECKED_BYTES, LARGEST_EXPANSION] = [256 * 2 ** 20, 2000];

/** Deflate, shuffle, Fletcher32, szip, n-bit, scale-offset; bzip2, LZF, Blosc, LZ4, bitshuffle, Zstandard, Blosc2. */
const FILTERS = new Set([1, 2, 3, 4, 5, 6, 307, 32000, 32001, 32004, 32008, 32015, 32026]);
const FILTER_NAMES: Record<number, string> = { 257: 'hzip', 258: 'fpzip', 32013: 'ZFP' };

export type ObjectKind = 'group' | 'dataset' | 'datatype';
const KINDS: ObjectKind[] = ['group', 'dataset', 'datatype'];

/** An HDF5 file, which is open only while it is being read. Paths inside it start at its root. */
export class Hdf5File {
  constructor(readonly path: string) {}

  /** Undefined where there is no such object. */
  kind(path: string): Promise<ObjectKind | undefined> {
    return this.call((module, file) => kindOf(module, file, path));
  }

  names(group: string): Promise<string[]> {
    return this.call((module, file) => {
      this.expect(module, file, group, 'group');
      return module.get_names(file, group, false);
    });
  }

  /** Those of the named attributes that the object has, or else all of them. */
  attributes(path: string, names?: string[]): Promise<Hdf5Record> {
    return this.call((module, file) => {
      const present = module.get_attribute_names(file, path).filter((name) => !names || names.includes(name));
      return new Map(
        present.map((name) => {
          const type = module.get_attribute_metadata(file, path, name);
          const fill = (at: bigint): unknown => module.get_attribute_data(file, path, name, at);
          return [name, this.smallValue(module, `${path}/${name}`, type, fill)];
        }),
      );
    });
  }

  async dataset(path: string): Promise<Dataset> {
    const type = await this.call((module, file) => {
      this.expect(module, file, path, 'dataset');
      return module.get_dataset_metadata(file, path);
    });
    return new Dataset(this, path, type);
  }

  /** Undefined where there is no such dataset. */
  async optionalDataset(path: string): Promise<Dataset | undefined> {
    return (await this.kind(path)) === 'dataset' ? this.dataset(path) : undefined;
  }

  call<T>(work: (module: Hdf5Module, file: bigint) => T, extraMs?: number): Promise<T> {
    return callHdf5(this, this.path, work, extraMs);
  }

  fail(cause: string, code = 'bad-file'): FarglassError {
    return cannotRead(this.path, cause, code);
  }

  smallValue(module: Hdf5Module, path: string, type: Hdf5Type, fill: (at: bigint) => unknown): Hdf5Value {
    const size = type.size * type.total_size;
    if (size === 0) return [];
    if (!(size <= LARGEST_VALUE_BYTES)) throw this.fail(`${path} claims ${size} bytes, too many for a header`);
    return withScratch(module, size, fill, (bytes) => decodeValue(module, bytes, type));
  }

  private expect(module: Hdf5Module, file: bigint, path: string, kind: ObjectKind): void {
    if (kindOf(module, file, path) !== kind) throw this.fail(`it has no ${kind} ${path}`);
  }
}

export class Dataset {
  /** Slowest axis first. Empty for a scalar. */
  readonly shape: number[];
  readonly length: number;

  constructor(
    private readonly file: Hdf5File,
    readonly path: string,
    private readonly type: Hdf5Type,
  ) {
    this.shape = type.shape ?? [0];
    this.length = product(this.shape);
  }

  get isText(): boolean {
    return isText(this.type);
  }

  get isNumeric(): boolean {
    return numberLayout(this.type) !== undefined;
  }

  /** The whole of a small dataset of any type. */
  async value(): Promise<Hdf5Value> {
    await this.checkStorage(0);
    return this.file.call((module, file) =>
      this.file.smallValue(module, this.path, this.type, (at) =>
        module.get_dataset_data(file, this.path, null, null, null, at),
      ),
    );
  }

  /** A run of elements in storage order, whatever the shape. */
  read(first = 0, length = this.length - first, signal?: AbortSignal): Promise<NumericArray> {
    return this.select(everything(this.shape), first, length, signal);
  }

  /** A run of the elements that a selection chooses. */
  async select(
    selection: Selection,
    first = 0,
    length = product(selection.count) - first,
    signal?: AbortSignal,
  ): Promise<NumericArray> {
    const { file, path, type } = this;
    const layout = numberLayout(type);
    if (!layout)
      throw file.fail(`${path} holds ${typeName(type)} values, which are not supported`, 'unsupported-feature');
    const whole = Number.isSafeInteger(first) && Number.isSafeInteger(length) && first >= 0 && length >= 0;
    if (!whole || !fitsIn(selection, this.shape) || first + length > product(selection.count)) {
      throw file.fail(`more is asked of ${path} than it holds (${this.shape.join(' by ')} values)`);
    }
    await this.checkStorage(length * type.size);
    const values = allocate(layout.array, length);
    const pieceLength = this.pieceLength(selection);
    for (let done = 0; done < length; ) {
      if (done > 0) await nextTurn();
      signal?.throwIfAborted();
      const piece = Math.min(length - done, pieceLength - ((first + done) % pieceLength));
      for (const part of partsOf(selection, first + done, piece)) {
        const size = product(part.count) * type.size;
        const [count, start, stride] = [part.count, part.start, part.stride].map((numbers) =>
          numbers.length > 0 ? numbers.map(BigInt) : null,
        );
        // A millisecond for each kilobyte that may have to be expanded is ample on the slowest machine.
        const allowanceMs = Math.min(600_000, Math.max(size, type.chunks ? this.length * type.size : 0) / 1000);
        await file.call((module, id) => {
          const fill = (at: bigint): unknown => module.get_dataset_data(id, path, count, start, stride, at);
          withScratch(module, size, fill, (bytes) => values.set(layout.view(bytes), done));
        }, allowanceMs);
        done += size / type.size;
      }
    }
    return values;
  }

  /** Refuses a dataset that claims more than its file can hold, or that cannot be decoded. */
  checkSize(): Promise<void> {
    return this.checkStorage(this.length * this.type.size);
  }

  private pieceLength({ count }: Selection): number {
    const usual = PIECE_BYTES / this.type.size;
    const chunkRow = (this.type.chunks?.[0] ?? 1) * product(count.slice(1));
    if (chunkRow < 1) return usual;
    if (chunkRow * this.type.size > LARGEST_PIECE_BYTES) return LARGEST_PIECE_BYTES / this.type.size;
    return Math.max(1, Math.floor(usual / chunkRow)) * chunkRow;
  }

  /** The library gives fill values, with no error, for a missing source or for chunks that were never written. */
  private async checkStorage(bytes: number): Promise<void> {
    const { file, path, type } = this;
    for (const { file_name: name } of type.virtual_sources ?? []) {
      const places = [name, basename(name)].map((place) => resolve(dirname(file.path), place));
      if (name !== '.' && !name.includes('%') && !places.some(existsSync)) {
        throw file.fail(`the virtual dataset ${path} needs the file ${name}, which is missing`);
      }
    }
    if (bytes > UNCHECKED_BYTES && !type.virtual_sources && bytes > LARGEST_EXPANSION * statSync(file.path).size) {
      throw file.fail(`${path} claims ${bytes} bytes, more than ${LARGEST_EXPANSION} times the size of the file`);
    }
    if (!type.chunks) return;
    const filters = await file.call((module, id) => module.get_dataset_filters(id, path));
    const missing = filters.find(({ id }) => !FILTERS.has(id));
    if (!missing) return;
    const name = FILTER_NAMES[missing.id] ?? (missing.name || 'unnamed');
    throw file.fail(
      `${path} is compressed with the HDF5 filter ${missing.id} (${name}), which is not supported`,
      'unsupported-feature',
    );
  }
}

function kindOf(module: Hdf5Module, file: bigint, path: string): ObjectKind | undefined {
  return path === '/' ? 'group' : KINDS[module.get_type(file, path)];
}

function withScratch<T>(
  module: Hdf5Module,
  size: number,
  fill: (at: bigint) => unknown,
  use: (bytes: Uint8Array) => T,
): T {
  const at = module._malloc(size);
  if (at === 0) throw new RangeError('Out of memory.');
  try {
    module.HEAPU8.fill(0, at, at + size);
    fill(BigInt(at));
    return use(module.HEAPU8.subarray(at, at + size));
  } finally {
    module._free(at);
  }
}
