import { FarglassError } from '../../shared/errors.ts';

/** Ascending whole numbers as `0-3, 7`. */
export function formatRanges(numbers: number[]): string {
  const runs: [number, number][] = [];
  for (const number of numbers) {
    const run = runs.at(-1);
    if (run?.[1] === number - 1) run[1] = number;
    else runs.push([number, number]);
  }
  return runs.map(([from, to]) => (from === to ? from : `${from}-${to}`)).join(', ');
}

export function parseRanges(text: string, lowest: number, highest: number): number[] {
  const parts = text.replace(/\s*[-–:]\s*/g, '-').split(/[\s,;]+/);
  const numbers = parts.filter(Boolean).flatMap((part) => {
    const [from, to = from] = /^\d+(-\d+)?$/.test(part) ? part.split('-').map(Number) : [Number.NaN];
    if (!(lowest <= from && from <= to && to <= highest)) {
      throw new FarglassError(`"${part}" is not a number or range from ${lowest} to ${highest}.`);
    }
    return Array.from({ length: to - from + 1 }, (_, offset) => from + offset);
  });
  return [...new Set(numbers)].sort((a, b) => a - b);
}
