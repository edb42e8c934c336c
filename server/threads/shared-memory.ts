import type { NumericArray } from '../../shared/values.ts';
import { collectGarbage } from './collector.ts';

const COLLECT_AFTER_BYTES = 32 * 2 ** 20;
const COLLECT_DELAY_MS = 300;

let sharing = false;
let unweighed = 0;
let collection: NodeJS.Timeout | undefined;

/** Whether this process has other threads that take offers of work. */
export const isSharing = (): boolean => sharing;

export function allowSharing(allowed: boolean): void {
  sharing = allowed;
}

export const isShared = (value: unknown): boolean =>
  ArrayBuffer.isView(value) && value.buffer instanceof SharedArrayBuffer;

/**
 * Shared memory is freed once every thread that saw it has collected its garbage, and V8 does not count it when
 * deciding to. So a thread counts what it makes or is sent.
 */
export function noteShared(...values: unknown[]): void {
  for (const value of values) if (isShared(value)) unweighed += (value as ArrayBufferView).byteLength;
  if (unweighed < COLLECT_AFTER_BYTES || collection) return;
  collection = setTimeout(() => {
    [unweighed, collection] = [0, undefined];
    collectGarbage('all');
  }, COLLECT_DELAY_MS).unref();
}

interface ArrayType<Values> {
  new (buffer: ArrayBuffer, byteOffset: number, length: number): Values;
  readonly BYTES_PER_ELEMENT: number;
}

export function sharedArray<Values extends NumericArray>(Type: ArrayType<Values>, length: number): Values {
  const values = new Type(new SharedArrayBuffer(length * Type.BYTES_PER_ELEMENT) as unknown as ArrayBuffer, 0, length);
  noteShared(values);
  return values;
}

/** The array itself if it is in shared memory, or else a copy that is. */
export function inSharedMemory<Values extends NumericArray>(values: Values): Values {
  if (isShared(values)) return values;
  const copy = sharedArray(values.constructor as unknown as ArrayType<Values>, values.length);
  copy.set(values);
  return copy;
}
