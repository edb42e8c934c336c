import { basename } from 'node:path';
import { isSeriesName } from '../../../shared/series.ts';

export function isRising(values: (number | undefined)[]): values is number[] {
  return values.every((value, i) => Number.isFinite(value) && (i === 0 || Number(value) > Number(values[i - 1])));
}

/** The number in each file's name that counts the steps: the longest of those that rise. */
export function numbersInNames(source: string, files: string[]): number[] | undefined {
  const fixed = isSeriesName(basename(source)) ? basename(source).search(/[*?]/) : 0;
  const groups = files.map((file): string[] => {
    const varying = basename(file).slice(fixed);
    return varying.replace(/\.[a-z]\w*$/i, '').match(/\d+/g) ?? [];
  });
  const [first = []] = groups;
  const places = [...first.keys()].sort((a, b) => first[b].length - first[a].length || b - a);
  return places.map((place) => groups.map((digits) => Number(digits[place]))).find(isRising);
}
