import { latestAt } from '../../horizons/series.ts';

/** Iterations with their times. */
export type Ticks = [iterations: ArrayLike<number>, times: ArrayLike<number>];

/** Turns iterations into times and back, by the files that give both. */
export class Clock {
  private readonly iterations: Float64Array;
  private readonly times: Float64Array;

  /** Of two lists that have an iteration, the later is believed. */
  constructor(lists: Ticks[]) {
    const known = new Map<number, number>();
    for (const [iterations, times] of lists) {
      for (let at = 0; at < times.length; at++) known.set(iterations[at], times[at]);
    }
    this.iterations = Float64Array.from(known.keys()).sort();
    this.times = this.iterations.map((iteration) => known.get(iteration) as number);
  }

  /** With fewer than two ticks there is no rate to go by. */
  knows(iteration: number): boolean {
    return this.iterations.length > 1 || this.iterations[0] === iteration;
  }

  readonly timeOf = (iteration: number): number => along(this.iterations, this.times, iteration);

  readonly iterationAt = (time: number): number => Math.round(along(this.times, this.iterations, time));
}

/** Linear between ticks, and at the mean rate beyond them. */
function along(from: Float64Array, to: Float64Array, value: number): number {
  const last = from.length - 1;
  if (last < 1) return value - (from[0] ?? 0) + (to[0] ?? 0);
  const at = latestAt(from, value);
  const [a, b] = at < 0 || at === last ? [0, last] : [at, at + 1];
  const base = Math.max(at, 0);
  return to[base] + (((value - from[base]) * (to[b] - to[a])) / (from[b] - from[a]) || 0);
}
