import { clamp } from '../numbers.ts';
import type { Rgba } from '../values.ts';
import type { ColorTable } from './control-points.ts';

export const TABLE_SIZE = 256;

/** The table as 256 RGBA entries. Inverting reverses the colours and leaves the opacities, as VisIt does. */
export function expandTable(table: ColorTable, invert = false): Uint8Array {
  const entries = new Uint8Array(TABLE_SIZE * 4);
  const colorAt = sampler(table);
  for (let i = 0; i < TABLE_SIZE; i++) {
    const t = i / (TABLE_SIZE - 1);
    entries.set([...colorAt(invert ? 1 - t : t).slice(0, 3), colorAt(t)[3]], i * 4);
  }
  return entries;
}

/** One colour for each of `count` sets: a discrete table's points in turn, or even steps along any other. */
export function separateColors(table: ColorTable, count: number, invert = false): Rgba[] {
  const colorAt = sampler(table);
  const points = table.controlPoints;
  const colors = Array.from({ length: count }, (_, i) =>
    table.discrete && points.length > 0
      ? (points[i % points.length].colors as Rgba)
      : colorAt(count > 1 ? i / (count - 1) : 0),
  );
  return invert ? colors.reverse() : colors;
}

export const cssColor = ([red, green, blue, alpha]: ArrayLike<number> & Iterable<number>, opacity = 1): string =>
  `rgb(${red} ${green} ${blue} / ${((alpha ?? 255) / 255) * opacity})`;

export function sampler({ controlPoints, smoothing, equal, discrete }: ColorTable): (t: number) => Rgba {
  const even = equal || discrete;
  const points = even ? controlPoints : controlPoints.toSorted((a, b) => a.position - b.position);
  const last = points.length - 1;
  const colorOf = (i: number): Rgba => (points[clamp(i, 0, last)]?.colors ?? [0, 0, 0, 255]) as Rgba;
  if (last < 1) return () => colorOf(0);
  if (even && smoothing === 'None') return (t) => colorOf(Math.floor(t * points.length));
  const positions = points.map(({ position }, i) => (even ? i / last : position));
  return (t) => {
    const i = positions.findLastIndex((position) => position <= t);
    if (i < 0 || i === last) return colorOf(i);
    const u = (t - positions[i]) / (positions[i + 1] - positions[i]);
    if (smoothing === 'None') return colorOf(u < 0.5 ? i : i + 1);
    return [0, 1, 2, 3].map((channel) => {
      const [before, from, to, after] = [-1, 0, 1, 2].map((step) => colorOf(i + step)[channel]);
      const value = smoothing === 'Linear' ? from + (to - from) * u : catmullRom(before, from, to, after, u);
      return clamp(Math.round(value), 0, 255);
    }) as Rgba;
  };
}

function catmullRom(a: number, b: number, c: number, d: number, u: number): number {
  return b + 0.5 * u * (c - a + u * (2 * a - 5 * b + 4 * c - d + u * (3 * (b - c) + d - a)));
}
