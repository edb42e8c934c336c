import type { Series } from '../../shared/protocol/horizons.ts';

/** Codes print times to different numbers of digits. */
const slack = (time: number): number => 2e-7 * Math.abs(time);

/** As a part of the time between rows. */
const END_SLACK = 0.05;

/** Where the latest of rising times that is not after `time` stands, or -1. */
export function latestAt(times: ArrayLike<number>, time: number): number {
  let [low, high] = [0, times.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (times[middle] <= time) low = middle + 1;
    else high = middle;
  }
  return times[low - 1] !== time && times[low] <= time + slack(time) ? low : low - 1;
}

export function nearestAt(times: ArrayLike<number>, time: number): number {
  const before = latestAt(times, time);
  return before < 0 || times[before + 1] - time < time - times[before] ? before + 1 : before;
}

export const isSameTime = (a: number, b: number): boolean => Math.abs(a - b) <= slack(a);

/** The first or last row, if `time` lies outside them by no more than another file's rounding might explain. */
function endNear(times: ArrayLike<number>, time: number): number | undefined {
  const last = times.length - 1;
  if (time < times[0] && times[0] - time <= END_SLACK * (times[1] - times[0])) return 0;
  return time > times[last] && time - times[last] <= END_SLACK * (times[last] - times[last - 1]) ? last : undefined;
}

/** Linear between rows, and NaN outside them. */
export function valueAt({ times, values }: Series, time: number): number {
  const end = endNear(times, time);
  if (end !== undefined) return values[end];
  const at = latestAt(times, time);
  if (at < 0) return Number.NaN;
  if (isSameTime(times[at], time)) return values[at];
  return values[at] + ((values[at + 1] - values[at]) * (time - times[at])) / (times[at + 1] - times[at]);
}

/** A function of several series, at the times of the first. */
export function combined([first, ...others]: Series[], formula: (...values: number[]) => number): Series {
  const { times, values } = first;
  const at = (other: Series, row: number): number =>
    other.times === times ? other.values[row] : valueAt(other, times[row]);
  return { times, values: values.map((value, row) => formula(value, ...others.map((other) => at(other, row)))) };
}

/** Every time of several lists, once and rising. */
export function mergedTimes(lists: ArrayLike<number>[]): number[] {
  const times: number[] = [];
  for (const time of Float64Array.from(lists.flatMap((list) => Array.from(list))).sort()) {
    if (!isSameTime(time, times[times.length - 1])) times.push(time);
  }
  return times;
}
