import { scaleLinear } from 'd3-scale';
import type { Range } from '../../../shared/values.ts';

export interface Tick {
  value: number;
  label: string;
}

const typeset = (text: string): string => text.replace('e+', 'e').replaceAll('-', '−');
const readsPlainly = (size: number): boolean => size >= 1e-3 && size < 1e5;

export function formatNumber(value: number, digits = 4): string {
  if (value === 0 || !Number.isFinite(value)) return typeset(String(value));
  const rounded = Number(value.toPrecision(Math.min(digits, 17)));
  const size = Math.abs(rounded);
  return typeset(readsPlainly(size) || (size >= 1 && size < 10 ** digits) ? String(rounded) : rounded.toExponential());
}

/** Enough significant digits to tell the ends of a range apart, and `extra` more. */
export function digitsFor([min, max]: Range, extra = 4): number {
  const size = Math.max(Math.abs(min), Math.abs(max));
  return max > min ? extra + Math.max(0, Math.floor(Math.log10(size / (max - min)))) : extra;
}

/** Labels evenly spaced values alike, with as many decimals as their spacing needs. */
export function labelled(values: number[]): Tick[] {
  if (values.length < 2) return values.map((value) => ({ value, label: formatNumber(value, 12) }));
  const size = Math.max(...values.map(Math.abs));
  const step = Math.abs(values[1] - values[0]);
  let place = Math.floor(Math.log10(step * 1.01));
  const fits = (value: number): boolean => Math.abs(value / 10 ** place - Math.round(value / 10 ** place)) < 0.02;
  for (let more = 0; more < 3 && !values.every(fits); more++) place--;
  const digits = Math.min(17, Math.max(1, Math.floor(Math.log10(size * 1.01)) - place + 1));
  const plain = readsPlainly(size) || (size >= 1 && place <= 2 && size < 1e15);
  return values.map((value) => {
    const zero = Math.abs(value) < step * 1e-6;
    const label = zero
      ? '0'
      : plain
        ? value.toFixed(Math.max(0, -place))
        : Number(value.toPrecision(digits)).toExponential();
    return { value, label: typeset(label) };
  });
}

/** About `count` round values within the range. */
export function roundTicks(range: Range, count: number, log = false): Tick[] {
  if (!(range[1] > range[0])) return labelled([range[0]]);
  const [low, high] = range.map(Math.log10);
  if (!log || high - low < 1) {
    const slack = (range[1] - range[0]) * 1e-6;
    const scale = scaleLinear().domain([range[0] - slack, range[1] + slack]);
    let values = scale.ticks(count);
    for (let more = Math.ceil(count) + 1; values.length < 2 && more < count + 6; more++) values = scale.ticks(more);
    return labelled(values);
  }
  const stride = Math.ceil((high - low) / count);
  const leads = (high - low) * 3 <= count + 1 ? [1, 2, 5] : [1];
  const values: number[] = [];
  for (let power = Math.floor(low / stride) * stride; power <= high + 1e-9; power += stride) {
    values.push(...leads.map((lead) => Number(`${lead}e${power}`)));
  }
  const plain = readsPlainly(range[0] * 1.0001) && readsPlainly(range[1]);
  return values
    .filter((value) => value >= range[0] * (1 - 1e-6) && value <= range[1] * (1 + 1e-6))
    .map((value) => ({ value, label: plain ? formatNumber(value) : typeset(value.toExponential()) }));
}
