import fc from 'fast-check';
import { expect, it } from 'vitest';
import { memorySource } from './input-file.ts';
import { NumberScanner, parseNumbers } from './number-scanner.ts';
import { TextCursor } from './text-cursor.ts';

function scanned(
  text: string,
  target: Float64Array | Int32Array | Uint8Array = new Float64Array(text.length),
): number[] {
  return [...target.subarray(0, new NumberScanner(Buffer.from(text)).fill(target))];
}

it('rounds as the language does', () => {
  const decimal = fc.stringMatching(/^[+-]?[0-9]{1,20}(\.[0-9]{0,20})?(e[+-]?[0-3]?[0-9]{1,2})?$/);
  const printed = fc
    .tuple(fc.double({ noNaN: true }), fc.nat(24))
    .map(([value, digits]) => value.toExponential(digits));
  const halfway = fc.bigInt(2n ** 52n, 2n ** 53n).map((n) => `${2n * n + 1n}`);
  fc.assert(
    fc.property(fc.array(fc.oneof(decimal, printed, halfway), { minLength: 50 }), (words) => {
      expect(scanned(words.join(' '))).toEqual(words.map(Number));
    }),
    { seed: 1, numRuns: 300 },
  );
});

it('reads the spellings of Fortran, C and Windows', () => {
  const text = '1.5D+02 -2.d-1 .5E1 0.25-100 NaN -nan(ind) -1.#IND00 +Infinity -inf 1.#INF';
  const values = [150, -0.2, 5, 0.25e-100, Number.NaN, Number.NaN, Number.NaN, Infinity, -Infinity, Infinity];
  expect(scanned(text)).toEqual(values);
  expect(parseNumbers(text)).toEqual(values);
});

it.each(['1,5', '******', '1e', '-', '.', '1.2.3', '0x10', '1.0-2.0'])('refuses %s', (word) => {
  expect(() => scanned(`1 ${word} 2`)).toThrow(`"${word}" stands where a number should`);
});

it('refuses what an integer array cannot hold', () => {
  expect(scanned(' 7  2147483647 -3 4.0 5', new Int32Array(9))).toEqual([7, 2147483647, -3, 4, 5]);
  expect(() => scanned('4294967297 ', new Int32Array(1))).toThrow('does not fit');
  expect(() => scanned('256', new Uint8Array(1))).toThrow('does not fit');
});

it.each([0, 1, 2, 3])('skips exactly %i words', (count) => {
  const scanner = new NumberScanner(Buffer.from('10 2  333 4'));
  expect([scanner.skip(count), scanner.position]).toEqual([count, [0, 2, 4, 9][count]]);
});

it('skips and reads across windows', async () => {
  const numbers = Array.from({ length: 40_000 }, (_, i) => (i * 7919) % 10 ** (1 + (i % 6)));
  const text = memorySource(Buffer.from(numbers.map((n, i) => n + [' ', '\r\n', ' \t  '][i % 3]).join('')));
  for (const skipped of [0, 1, 2, 3, 2900, 17_001, 39_999]) {
    const cursor = new TextCursor(text);
    expect(await cursor.skipWords(skipped)).toBe(skipped);
    expect((await cursor.numbers(Uint32Array, numbers.length - skipped)).join()).toBe(numbers.slice(skipped).join());
  }
});
