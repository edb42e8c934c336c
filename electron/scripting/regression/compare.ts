import { diffArrays } from 'diff';
import { PNG } from 'pngjs';
import type { ImageDifference } from './results.ts';

/** By VisIt's measures. A baseline of another size is stretched to fit. The picture shows differences in red. */
export function compareImages(baseline: PNG, current: PNG, background: number[]): ImageDifference & { picture: PNG } {
  const { width, height } = current;
  const picture = new PNG({ width, height });
  let [foreground, differing, sum] = [0, 0, 0];
  for (let pixel = 0; pixel < width * height; pixel++) {
    const column = Math.floor(((pixel % width) * baseline.width) / width);
    const row = Math.floor((Math.floor(pixel / width) * baseline.height) / height);
    const at = 4 * (row * baseline.width + column);
    const expected = [...baseline.data.subarray(at, at + 3)];
    const difference =
      expected.reduce((total, value, i) => total + Math.abs(value - current.data[4 * pixel + i]), 0) / 3;
    if (expected.some((value, i) => value !== background[i])) foreground++;
    if (difference > 0) differing++;
    sum += difference;
    const faded = 215 + (40 * (expected[0] + expected[1] + expected[2])) / 765;
    const paleness = 150 * Math.max(0, 1 - difference / 32);
    picture.data.set(difference > 0 ? [230, paleness, paleness, 255] : [faded, faded, faded, 255], 4 * pixel);
  }
  return {
    total_pixels: width * height,
    non_bg_pixels: foreground,
    diff_pixels: differing,
    diff_percent: (100 * differing) / (foreground || differing || 1),
    avg_pixels: sum / (width * height),
    picture,
  };
}

const NUMBER = /([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)/;

function sameLine(a: string, b: string, tolerance: number): boolean {
  if (a === b || tolerance === 0) return a === b;
  const [first, second] = [a, b].map((line) => line.split(NUMBER));
  const close = (x: number, y: number): boolean => Math.abs(x - y) <= tolerance * Math.max(Math.abs(x), Math.abs(y));
  return (
    first.length === second.length &&
    first.every((part, i) => (i % 2 ? close(Number(part), Number(second[i])) : part === second[i]))
  );
}

/** An editor or git may have changed a baseline's line ends, or given it a last one. */
export const linesOf = (text: string): string[] => text.replace(/[\r\n]+$/, '').split(/\r\n|\r|\n/);

const MOST_EDITS = 2000;

/** `tolerance` is relative, for numbers. The listing marks the baseline's lines with - and the current ones with +. */
export function compareTexts(
  baseline: string,
  current: string,
  tolerance: number,
): { changes: number; listing: string } {
  const [before, after] = [baseline, current].map(linesOf);
  const comparator = (a: string, b: string): boolean => sameLine(a, b, tolerance);
  const parts = diffArrays(before, after, { comparator, maxEditLength: MOST_EDITS }) ?? [
    { value: before, added: false, removed: true },
    { value: after, added: true, removed: false },
  ];
  const count = (side: 'added' | 'removed'): number =>
    parts.reduce((total, part) => total + (part[side] ? part.value.length : 0), 0);
  const lines = parts.flatMap(({ value, added, removed }) =>
    value.map((line) => `${added ? '+' : removed ? '-' : ' '} ${line}\n`),
  );
  return { changes: Math.max(count('added'), count('removed')), listing: lines.join('') };
}
