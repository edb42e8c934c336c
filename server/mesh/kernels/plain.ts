import type { NumericArray } from '../../../shared/values.ts';

export interface Classes {
  /** Bit n is set where value n is at or above the level, which NaN never is. A spare word follows. */
  bits: Int32Array;
  hasNaN: boolean;
}

/** Passes over every value of a field, which is most of the work on a large grid. */
export interface Scans {
  /** min is above max when no value is finite. */
  finiteRange(values: NumericArray): { min: number; max: number };
  classify(values: NumericArray, level: number): Classes;
}

export const wordsFor = (count: number): Int32Array => new Int32Array((count >>> 5) + 2);

export const plainScans: Scans = {
  finiteRange(values) {
    let min = Infinity;
    let max = -Infinity;
    for (let at = 0; at < values.length; at++) {
      const value = values[at];
      if (value < min && value > -Infinity) min = value;
      if (value > max && value < Infinity) max = value;
    }
    return { min, max };
  },
  classify(values, level) {
    const bits = wordsFor(values.length);
    let hasNaN = false;
    for (let at = 0; at < values.length; at++) {
      bits[at >>> 5] |= +(values[at] >= level) << (at & 31);
      hasNaN ||= Number.isNaN(values[at]);
    }
    return { bits, hasNaN };
  },
};
