import type { FloatArray, NumericArray } from '../../../shared/values.ts';
import { plainScans, type Scans, wordsFor } from './plain.ts';

type Classify = (count: number, level: number, bits: number) => number;
type Widen = (count: number, ends: number) => void;
type Kernels = Record<'classify32' | 'classify64', Classify> &
  Record<'widen32' | 'widen64', Widen> & { memory: WebAssembly.Memory };

/** Values are copied into the module's memory in runs that stay in the processor's cache. */
const RUN_BYTES = 32 * 1024;
const VECTOR_BYTES = 16;

export function simdScans(wasm: Uint8Array<ArrayBuffer>): Scans {
  const kernels = new WebAssembly.Instance(new WebAssembly.Module(wasm)).exports as unknown as Kernels;
  const { buffer } = kernels.memory;
  const words = new Int32Array(buffer, RUN_BYTES);
  const [single, double] = [Float32Array, Float64Array].map((Type) => ({
    run: new Type(buffer, 0, RUN_BYTES / Type.BYTES_PER_ELEMENT),
    ends: new Type(buffer, RUN_BYTES, (2 * VECTOR_BYTES) / Type.BYTES_PER_ELEMENT),
  }));
  const fitsSingle = (values: NumericArray): boolean => values instanceof Float32Array || values.BYTES_PER_ELEMENT <= 2;

  return {
    finiteRange(values) {
      const [{ run, ends }, widen] = fitsSingle(values) ? [single, kernels.widen32] : [double, kernels.widen64];
      ends.fill(Infinity).fill(-Infinity, ends.length / 2);
      for (let first = 0; first < values.length; first += run.length) widen(load(run, values, first), RUN_BYTES);
      const min = Math.min(...ends.subarray(0, ends.length / 2));
      const max = Math.max(...ends.subarray(ends.length / 2));
      return Number.isFinite(min) && Number.isFinite(max) ? { min, max } : plainScans.finiteRange(values);
    },
    classify(values, level) {
      const narrow = fitsSingle(values);
      const [{ run }, classify] = narrow ? [single, kernels.classify32] : [double, kernels.classify64];
      const threshold = narrow ? roundedUp(level) : level;
      const bits = wordsFor(values.length);
      let hasNaN = false;
      for (let first = 0; first < values.length; first += run.length) {
        const count = load(run, values, first);
        if (classify(count, threshold, RUN_BYTES)) hasNaN = true;
        bits.set(words.subarray(0, count >>> 5), first >>> 5);
      }
      bits[values.length >>> 5] &= ~(-1 << (values.length & 31));
      return { bits, hasNaN };
    },
  };
}

/** Copies a run, repeating its last value up to a multiple of 32. */
function load(run: FloatArray, values: NumericArray, first: number): number {
  const part = values.subarray(first, first + run.length);
  const count = Math.ceil(part.length / 32) * 32;
  run.set(part);
  if (count > part.length) run.fill(part[part.length - 1], part.length, count);
  return count;
}

/** The least single-precision number that is not below the level, so that comparing with it gives the same. */
function roundedUp(level: number): number {
  const nearest = Float32Array.of(level);
  if (nearest[0] < level) new Int32Array(nearest.buffer)[0] += nearest[0] < 0 ? -1 : 1;
  return nearest[0];
}
