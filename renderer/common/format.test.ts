import { expect, test } from 'vitest';
import { formatBytes, formatDuration, formatNumber } from './format.ts';

test.each([
  [0, '0 B'],
  [999, '999 B'],
  [1234, '1.23 kB'],
  [999_999, '1 MB'],
  [10_500_000_000, '10.5 GB'],
])('%d bytes read as %s', (bytes, text) => expect(formatBytes(bytes)).toBe(text));

test.each([
  [-3, '0 s'],
  [59, '59 s'],
  [90, '1 min 30 s'],
  [1799, '29 min'],
  [3660, '1 h 1 min'],
  [180_000, '2 d 2 h'],
])('%d seconds read as %s', (seconds, text) => expect(formatDuration(seconds * 1000)).toBe(text));

test.each([
  [0.1 + 0.2, '0.3'],
  [1.5e-9, '1.5e-9'],
  [12_345_678, '1.23457e+7'],
  [Number.NaN, 'NaN'],
])('%d reads as %s', (value, text) => expect(formatNumber(value)).toBe(text));
