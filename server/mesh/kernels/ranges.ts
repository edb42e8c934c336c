import type { NumericArray, Range } from '../../../shared/values.ts';
import { fitsSingle, instantiate } from './module.ts';

type RangeFinder = (values: NumericArray) => Range | null;

export const plainRange: RangeFinder = (values) => {
  let min = Infinity;
  let max = -Infinity;
  for (let at = 0; at < values.length; at++) {
    const value = values[at];
    if (value < min && value > -Infinity) min = value;
    if (value > max && value < Infinity) max = value;
  }
  return min <= max ? [min, max] : null;
};

/** Values are copied into the module's memory in runs that stay in the processor's cache. */
const RUN_BYTES = 32 * 1024;
const ENDS_BYTES = 32;

export function simdRange(module: WebAssembly.Module): RangeFinder {
  const kernels = instantiate<Record<'widen32' | 'widen64', (count: number, ends: number) => void>>(module);
  const [single, double] = [Float32Array, Float64Array].map((Type) => ({
    run: new Type(kernels.memory.buffer, 0, RUN_BYTES / Type.BYTES_PER_ELEMENT),
    ends: new Type(kernels.memory.buffer, RUN_BYTES, ENDS_BYTES / Type.BYTES_PER_ELEMENT),
  }));
  return (values) => {
    const [{ run, ends }, widen] = fitsSingle(values) ? [single, kernels.widen32] : [double, kernels.widen64];
    ends.fill(Infinity).fill(-Infinity, ends.length / 2);
    for (let first = 0; first < values.length; first += run.length) {
      const part = values.subarray(first, first + run.length);
      const count = Math.ceil(part.length / 8) * 8;
      run.set(part);
      run.fill(Number.NaN, part.length, count);
      widen(count, RUN_BYTES);
    }
    const range: Range = [Math.min(...ends.subarray(0, ends.length / 2)), Math.max(...ends.subarray(ends.length / 2))];
    return range.every(Number.isFinite) ? range : plainRange(values);
  };
}
