import fc from 'fast-check';
import { expect, test } from 'vitest';
import { numberText, parseNumber, parseNumbers } from './numbers.ts';

test('a number that is shown reads back as itself', () => {
  fc.assert(
    fc.property(
      fc.double({ noNaN: true, noDefaultInfinity: true }),
      (value) => parseNumber(numberText(value)) === value,
    ),
    { seed: 1 },
  );
});

test('pasted numbers are understood', () => {
  expect(parseNumbers('(1.5D-3, −2;\t.5 +4.)')).toEqual([0.0015, -2, 0.5, 4]);
});

test.each(['', '1,5', '0x10', '1e', '1e999', 'Infinity'])('"%s" is refused', (text) => {
  expect(() => parseNumber(text)).toThrow(/number/);
});
