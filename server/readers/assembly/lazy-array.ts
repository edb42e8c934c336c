import type { NumericArray } from '../../../shared/values.ts';
import { type ArrayType, allocate } from '../io/binary.ts';
import { product } from './selection.ts';

/** Numbers that are read when asked for, in any run. */
export interface LazyArray {
  readonly length: number;
  read(first: number, count: number, signal?: AbortSignal): Promise<NumericArray>;
}

export function readAll(array: LazyArray, signal?: AbortSignal): Promise<NumericArray> {
  return array.read(0, array.length, signal);
}

/** Refuses a run that the array does not hold. */
export function lazyArray(length: number, read: LazyArray['read']): LazyArray {
  return {
    length,
    async read(first, count, signal) {
      if (first >= 0 && count >= 0 && first + count <= length) return read(first, count, signal);
      throw new Error(`${first + count} values are needed from an array of ${length}`);
    },
  };
}

export function inMemory(values: NumericArray): LazyArray {
  return lazyArray(values.length, async (first, count) => values.subarray(first, first + count));
}

export function constant(value: number, length: number): LazyArray {
  return lazyArray(length, async (_, count) => allocate(Float32Array, count).fill(value));
}

export function sliced(array: LazyArray, start: number, length: number): LazyArray {
  return lazyArray(length, (first, count, signal) => array.read(start + first, count, signal));
}

export function mapped(array: LazyArray, change: (value: number, index: number) => number): LazyArray {
  return lazyArray(array.length, async (first, count, signal) => {
    const values = await array.read(first, count, signal);
    const changed = allocate(Float64Array, count);
    for (let i = 0; i < count; i++) changed[i] = change(values[i], first + i);
    return changed;
  });
}

/** An array that can hold the values of all the parts. */
function holderFor(parts: NumericArray[], length: number): NumericArray {
  const type = parts[0]?.constructor as ArrayType | undefined;
  return allocate(type && parts.every((part) => part instanceof type) ? type : Float64Array, length);
}

/** One value of each part in turn. */
export function interleaved(parts: LazyArray[]): LazyArray {
  const width = parts.length;
  if (width === 1) return parts[0];
  const tuples = parts[0]?.length ?? 0;
  if (parts.some(({ length }) => length !== tuples)) {
    throw new Error(`components differ in length (${parts.map(({ length }) => length).join(', ')})`);
  }
  return lazyArray(tuples * width, async (first, count, signal) => {
    const start = Math.floor(first / width);
    const length = Math.ceil((first + count) / width) - start;
    const columns: NumericArray[] = [];
    for (const part of parts) columns.push(await part.read(start, length, signal));
    const values = holderFor(columns, length * width);
    columns.forEach((column, component) => {
      for (let i = 0; i < length; i++) values[i * width + component] = column[i];
    });
    return values.subarray(first % width, (first % width) + count);
  });
}

export function concatenated(parts: LazyArray[]): LazyArray {
  const length = parts.reduce((sum, part) => sum + part.length, 0);
  return lazyArray(length, async (first, count, signal) => {
    const runs: NumericArray[] = [];
    let base = 0;
    for (const part of parts) {
      const [from, to] = [Math.max(0, first - base), Math.min(part.length, first + count - base)];
      if (from < to) runs.push(await part.read(from, to - from, signal));
      base += part.length;
    }
    const values = holderFor(runs, count);
    let at = 0;
    for (const run of runs) {
      values.set(run, at);
      at += run.length;
    }
    return values;
  });
}

/** The elements at offset + sum of index * stride. The first of `counts` varies fastest. */
export function strided(array: LazyArray, offset: number, counts: number[], strides: number[]): LazyArray {
  const length = product(counts);
  const span = (axes: number): number =>
    counts.slice(0, axes).reduce((sum, n, axis) => sum + (n - 1) * strides[axis], 0);
  const valid = [offset, ...counts, ...counts.map((_, axis) => strides[axis])].every(
    (n) => Number.isInteger(n) && n >= 0,
  );
  if (!valid || (length > 0 && offset + span(counts.length) >= array.length) || length > array.length) {
    throw new Error(`offsets and strides lead outside an array of ${array.length} values`);
  }
  const outer = Math.max(
    0,
    counts.findLastIndex((count) => count > 1),
  );
  const layer = product(counts.slice(0, outer));
  return lazyArray(length, async (first, count, signal) => {
    if (count === 0) return new Float64Array();
    const [firstLayer, lastLayer] = [first, first + count - 1].map((at) => Math.floor(at / layer));
    const skipped = firstLayer * strides[outer];
    const source = await array.read(offset + skipped, lastLayer * strides[outer] + span(outer) - skipped + 1, signal);
    const values = holderFor([source], count);
    const index = counts.map((size, axis) => Math.floor(first / product(counts.slice(0, axis))) % size);
    let from = index.reduce((sum, i, axis) => sum + i * strides[axis], -skipped);
    for (let i = 0; i < count; i++) {
      values[i] = source[from];
      for (let axis = 0; axis <= outer; axis++) {
        from += strides[axis];
        if (++index[axis] < counts[axis]) break;
        from -= counts[axis] * strides[axis];
        index[axis] = 0;
      }
    }
    return values;
  });
}

/** Whole numbers from 0 up, such as node numbers. `origin` is subtracted from each. */
export function toIndices(values: NumericArray, origin = 0): Uint32Array {
  if (values instanceof Uint32Array && origin === 0) return values;
  const indices = allocate(Uint32Array, values.length);
  for (let i = 0; i < values.length; i++) {
    indices[i] = values[i] - origin;
    if (indices[i] !== values[i] - origin) throw new Error(`${values[i]} is not a valid index or count`);
  }
  return indices;
}
