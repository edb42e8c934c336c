import { constants } from 'node:buffer';
import { totalmem } from 'node:os';
import type { NumericArray } from '../../../shared/values.ts';
import { builtIndexKernel } from '../../mesh/kernels/indices.ts';
import { isSharing, sharedArray } from '../../threads/shared-memory.ts';
import { type ByteSource, readBytes, requireBytes } from './input-file.ts';

export interface ArrayType<T extends NumericArray = NumericArray> {
  new (length: number): T;
  new (buffer: ArrayBuffer, byteOffset: number, length: number): T;
  readonly BYTES_PER_ELEMENT: number;
}

export const NUMBER_TYPES = {
  int8: { bytes: 1, array: Int8Array },
  uint8: { bytes: 1, array: Uint8Array },
  int16: { bytes: 2, array: Int16Array },
  uint16: { bytes: 2, array: Uint16Array },
  int32: { bytes: 4, array: Int32Array },
  uint32: { bytes: 4, array: Uint32Array },
  int64: { bytes: 8, array: Float64Array },
  uint64: { bytes: 8, array: Float64Array },
  float32: { bytes: 4, array: Float32Array },
  float64: { bytes: 8, array: Float64Array },
} satisfies Record<string, { bytes: number; array: ArrayType }>;

export type NumberType = keyof typeof NUMBER_TYPES;

export interface BinaryLayout {
  type: NumberType;
  littleEndian: boolean;
}

export interface NumberSource extends ByteSource {
  /** Fills values in shared memory from the whole source, with the help of spare threads. */
  readTogether?: (values: NumericArray, layout: BinaryLayout) => Promise<void>;
}

const MAX_ARRAY_VALUES = 2 ** 32 - 1;
const SHARED_BYTES = 4 * 2 ** 20;
const CHUNK_BYTES = 2 ** 20;
const DIRECT_BYTES = 16 * 2 ** 20;
const MEMORY_BYTES = Math.min(totalmem(), process.constrainedMemory?.() || Infinity);

/**
 * An array whose length a file gave, refused if it cannot fit. Long lists of indices are a mesh's cells, and go in
 * shared memory so that spare threads can search them. One that is read over at once need not be `zeroed`.
 */
export function allocate<T extends NumericArray>(
  type: ArrayType<T>,
  length: number,
  shared = (type as ArrayType) === Uint32Array && length * 4 >= SHARED_BYTES && isSharing(),
  zeroed = true,
): T {
  if (!Number.isInteger(length) || length < 0) throw new Error(`an array cannot have ${length} values`);
  if (length > MAX_ARRAY_VALUES) throw new Error(`${length} values exceed the limit of ${MAX_ARRAY_VALUES} per array`);
  const bytes = length * type.BYTES_PER_ELEMENT;
  if (bytes > MEMORY_BYTES) throw new Error(`an array of ${(bytes / 1e9).toFixed(1)} GB does not fit in memory`);
  if (shared) return sharedArray(type, length);
  return zeroed || bytes < CHUNK_BYTES || bytes > constants.MAX_LENGTH
    ? new type(length)
    : new type(Buffer.allocUnsafeSlow(bytes).buffer as ArrayBuffer, 0, length);
}

/** Reads `count` numbers from a byte position. They are converted to `as` chunk by chunk, if it is given. */
export async function readBinary<T extends NumericArray = NumericArray>(
  source: NumberSource,
  position: number,
  count: number,
  layout: BinaryLayout,
  as?: ArrayType<T>,
): Promise<T> {
  const { bytes, array } = NUMBER_TYPES[layout.type];
  requireBytes(source, position, count * bytes);
  const whole = position === 0 && count * bytes === source.size && source.size >= SHARED_BYTES;
  const together = whole && isSharing() ? source.readTogether : undefined;
  const values = allocate((as ?? array) as ArrayType<T>, count, whole && together && true, false);
  if (together) return together(values, layout).then(() => values);
  const scratch = isStoredAs(values, layout.type) ? undefined : new ArrayBuffer(Math.min(CHUNK_BYTES, count * bytes));
  // Each read is a round trip to another thread, so values that need no work come in few.
  const most = (scratch || !layout.littleEndian ? CHUNK_BYTES : DIRECT_BYTES) / bytes;
  for (let first = 0; first < count; first += most) {
    const length = Math.min(most, count - first);
    const chunk = Buffer.from(scratch ?? values.buffer, scratch ? 0 : first * bytes, length * bytes);
    await source.readInto(chunk, position + first * bytes);
    if (scratch) decodeValues(chunk, layout, values.subarray(first, first + length));
    else if (!layout.littleEndian) swapBytes(chunk, bytes);
  }
  return values;
}

const isStoredAs = (values: NumericArray, type: NumberType): boolean =>
  values instanceof NUMBER_TYPES[type].array && !type.endsWith('int64');

/** `stored` is at the start of its memory, and is overwritten. */
export function decodeValues(stored: Buffer, { type, littleEndian }: BinaryLayout, target: NumericArray): void {
  if (!littleEndian) swapBytes(stored, NUMBER_TYPES[type].bytes);
  convert(stored.buffer as ArrayBuffer, type, target);
}

/** Eight values to a byte, the first in the highest bit. */
export async function readBits(source: ByteSource, first: number, count: number): Promise<Uint8Array> {
  const start = Math.floor(first / 8);
  const packed = await readBytes(source, start, Math.ceil((first + count) / 8) - start);
  const values = allocate(Uint8Array, count);
  for (let i = 0, bit = first % 8; i < count; i++, bit++) values[i] = (packed[bit >>> 3] >> (7 - (bit & 7))) & 1;
  return values;
}

function swapBytes(chunk: Buffer, width: number): void {
  if (width === 2) chunk.swap16();
  else if (width === 4) chunk.swap32();
  else if (width === 8) chunk.swap64();
}

function convert(stored: ArrayBuffer, type: NumberType, target: NumericArray): void {
  if (!type.endsWith('int64')) {
    const values = new (NUMBER_TYPES[type].array as ArrayType)(stored, 0, target.length);
    const narrowed = target instanceof Uint8Array && type !== 'uint8';
    if (narrowed && values.some((value) => value !== (value & 255))) throw outOfRange();
    target.set(values);
    return;
  }
  const words = new Int32Array(stored, 0, target.length * 2);
  if (!(target instanceof Uint32Array)) widenIntegers(words, type === 'int64', target);
  else if (!(builtIndexKernel()?.narrow(new Uint32Array(stored, 0, words.length), target) ?? narrow(words, target)))
    throw outOfRange();
}

/** Copies the low words, and says whether all the high words were 0. */
function narrow(words: Int32Array, target: Uint32Array): boolean {
  let high = 0;
  for (let i = 0; i < target.length; i++) {
    target[i] = words[2 * i];
    high |= words[2 * i + 1];
  }
  return high === 0;
}

function widenIntegers(words: Int32Array, signed: boolean, target: NumericArray): void {
  const exact = target instanceof Float32Array || target instanceof Float64Array;
  for (let i = 0; i < target.length; i++) {
    const value = (signed ? words[2 * i + 1] : words[2 * i + 1] >>> 0) * 2 ** 32 + (words[2 * i] >>> 0);
    target[i] = value;
    if (!exact && target[i] !== value) throw outOfRange();
  }
}

function outOfRange(): Error {
  return new Error('a number is negative or too large for its purpose');
}
