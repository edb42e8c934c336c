import type { NumericArray } from '../../shared/values.ts';

/** The least and greatest finite values; min is above max when there are none. */
export interface Scan {
  min: number;
  max: number;
}

export function finiteRange(values: NumericArray, first = 0, step = 1): Scan {
  let min = Infinity;
  let max = -Infinity;
  for (let at = first; at < values.length; at += step) {
    const value = values[at];
    if (value < min && value > -Infinity) min = value;
    if (value > max && value < Infinity) max = value;
  }
  return { min, max };
}

/** Bit n is set where value n is at or above the level, which NaN never is. A spare word follows. */
export function classify(values: NumericArray, level: number): Int32Array {
  const bits = new Int32Array((values.length >>> 5) + 2);
  for (let first = 0; first < values.length; first += 32) {
    const count = Math.min(32, values.length - first);
    let word = 0;
    for (let bit = 0; bit < count; bit++) word |= +(values[first + bit] >= level) << bit;
    bits[first >>> 5] = word;
  }
  return bits;
}
