import fc from 'fast-check';
import { expect, it } from 'vitest';
import { digitsFor, formatNumber, roundTicks } from './numbers.ts';

const labels = (min: number, max: number, count: number, log = false) =>
  roundTicks([min, max], count, log)
    .map(({ label }) => label)
    .join(' ');

it('ticks are round, and written alike', () => {
  expect(labels(-1, 1, 4)).toBe('−1.0 −0.5 0 0.5 1.0');
  expect(labels(0, 0.3, 3)).toBe('0 0.1 0.2 0.3');
  expect(labels(0, 3.1e24, 3)).toBe('0 1e24 2e24 3e24');
  expect(labels(1e9, 1e9 + 0.41, 2)).toBe('1000000000.0 1000000000.2 1000000000.4');
  expect(labels(3e-9, 2e3, 4, true)).toBe('1e−6 1e−3 1e0 1e3');
  expect(labels(0.9, 30, 5, true)).toBe('1 2 5 10 20');
  expect(labels(4, 4, 5)).toBe('4');
});

it('any range has at least two ticks, whose labels read back as their values', () => {
  const ends = fc.tuple(
    fc.integer({ min: -999, max: 999 }),
    fc.integer({ min: 1, max: 999 }),
    fc.integer({ min: -40, max: 40 }),
    fc.nat(8),
  );
  fc.assert(
    fc.property(ends, fc.integer({ min: 2, max: 8 }), ([start, width, power, narrowing], count) => {
      const [min, span] = [start * 10 ** power, width * 10 ** (power - narrowing)];
      const ticks = roundTicks([min, min + span], count);
      expect(ticks.length).toBeGreaterThan(1);
      for (const { value, label } of ticks)
        expect(Math.abs(Number(label.replaceAll('−', '-')) - value)).toBeLessThan(span / 200);
    }),
    { seed: 2, numRuns: 500 },
  );
});

it('the ends of a narrow range are told apart', () => {
  const range: [number, number] = [101325.01, 101325.03];
  expect(range.map((end) => formatNumber(end, digitsFor(range)))).toEqual(['101325.01', '101325.03']);
  expect([1234567, -0.000012345678, 0.1 + 0.2].map((value) => formatNumber(value))).toEqual([
    '1.235e6',
    '−1.235e−5',
    '0.3',
  ]);
});
