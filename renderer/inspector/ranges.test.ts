import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatRanges, parseRanges } from './ranges.ts';

test('ranges are read as people type them', () => {
  expect(parseRanges('7, 0 - 2;5:6 1', 0, 9)).toEqual([0, 1, 2, 5, 6, 7]);
  expect(formatRanges([0, 1, 2, 5, 7, 8])).toBe('0-2, 5, 7-8');
});

test('any set reads back as itself', () => {
  const sets = fc.subarray([...Array(40).keys()]);
  fc.assert(
    fc.property(sets, (set) => void expect(parseRanges(formatRanges(set), 0, 39)).toEqual(set)),
    { seed: 1 },
  );
});

test.each(['0', '3-99999999999', '5-2', 'all'])('"%s" is refused for 1 to 8', (text) => {
  expect(() => parseRanges(text, 1, 8)).toThrow('from 1 to 8');
});
