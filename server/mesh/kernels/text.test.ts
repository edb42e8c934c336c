import fc from 'fast-check';
import { expect, test } from 'vitest';
import { NumberScanner } from '../../readers/io/number-scanner.ts';
import { compileKernels } from './compile.ts';
import { IndexKernel } from './indices.ts';
import { TextKernel } from './text.ts';

const module = new WebAssembly.Module(await compileKernels());
const kernel = new TextKernel(module);
const GAPS = [' ', '\n', '\r\n', ' \t  '];
const textOf = (words: string[], length: number) =>
  Buffer.from(Array.from({ length }, (_, at) => words[at % words.length] + GAPS[((at * at) % 7) % 4]).join(''));

/** What a scanner gives and where it stops, or its error. */
function outcome(text: Buffer, used: TextKernel | undefined, step: (scanner: NumberScanner) => unknown) {
  const scanner = new NumberScanner(text, 0, text.length, () => used);
  try {
    return [step(scanner), scanner.position];
  } catch (error) {
    return (error as Error).message;
  }
}

function expectPlain(text: Buffer, Type: any, count: number): void {
  const fill = (scanner: NumberScanner) => {
    const target = new Type(count);
    return [scanner.fill(target), Buffer.from(target.buffer).toString('hex')];
  };
  expect(outcome(text, kernel, fill)).toEqual(outcome(text, undefined, fill));
}

test('the kernel rounds decimals as the language does, and takes nearly all of them', () => {
  const decimal = fc.stringMatching(/^[+-]?0{0,4}[0-9]{1,9}(\.[0-9]{0,10})?(e[+-]?[0-1]?[0-9]{1,2})?$/);
  const printed = fc
    .tuple(fc.double({ min: 1e-200, max: 1e200, noNaN: true }), fc.nat(18))
    .map(([value, digits]) => value.toExponential(digits));
  const halfway = fc.bigInt(2n ** 52n, 2n ** 53n).map((n) => `${2n * n + 1n}`);
  const words = fc.sample(fc.oneof(decimal, printed), { seed: 1, numRuns: 10_000 });
  const value = new Float64Array(1);
  const taken = [...words, ...fc.sample(halfway, { seed: 1, numRuns: 200 })].filter((word) => {
    kernel.load(Buffer.from(word));
    return (
      kernel.listWords() === 1 &&
      kernel.parse(0, 1, value, 0) === 1 &&
      (Object.is(value[0], Number(word)) || expect.fail(word))
    );
  });
  expect(taken.length).toBeGreaterThan(9900);
});

test('any words give the values, the position and the errors of the plain scanner', () => {
  const odd = [
    'nan',
    '-Infinity',
    '1.5D+02',
    '0.25-100',
    '.5',
    '5.',
    '-0',
    '+7',
    '4.0',
    '1e400',
    '0.000000000000000000000123',
    '1'.repeat(25),
  ];
  const bad = ['1,5', '1e', '1e+', '-', '.', '1.2.3', '0x10', '1:', '1/', 'é1', '1e12345'];
  const limits = [
    127,
    128,
    255,
    256,
    -128,
    -129,
    32767,
    65536,
    99_999_999,
    999_999_999,
    2 ** 31,
    2 ** 32,
    -1,
    -999_999_999,
  ];
  const types = [Float64Array, Float32Array, Uint32Array, Int32Array, Uint16Array, Int16Array, Uint8Array, Int8Array];
  for (const word of [...odd, ...bad, ...limits]) {
    for (const Type of types) expectPlain(textOf(['1', '007', '120', `${word}`], 300), Type, 299);
  }
});

test('long texts are filled and skipped across pieces, whatever the count', () => {
  const words = fc.array(
    fc.nat(10 ** 9 - 1).map((number) => `${number % 10 ** (1 + (number % 9))}`),
    { minLength: 1 },
  );
  const property = fc.property(words, fc.integer({ min: 256, max: 12_000 }), fc.boolean(), (some, count, ended) => {
    const text = textOf(some, 10_000);
    const given = ended ? text : Buffer.from(text.toString().trim());
    for (const Type of [Uint32Array, Float32Array]) expectPlain(given, Type, count);
    expect(outcome(given, kernel, (scanner) => scanner.skip(count))).toEqual(
      outcome(given, undefined, (scanner) => scanner.skip(count)),
    );
  });
  fc.assert(property, { seed: 2, numRuns: 25, examples: [[['123'], 10_000, true]] });
});

test('one wrong index or offset is found wherever it is', () => {
  const indices = new IndexKernel(module);
  for (const length of [2, 5, 8, 8192, 8193, 16_390]) {
    const list = new Uint32Array(length).map((_, at) => 3 * at);
    const limit = 3 * length - 2;
    expect([indices.allBelow(list, limit), indices.allBelow(list, limit - 1), indices.risesBy(list, 3)]).toEqual([
      true,
      false,
      true,
    ]);
    for (const at of [0, 1, 4, 7, 8191, 8192, length - 1].filter((place) => place < length)) {
      const wrong = list.with(at, 2 ** 32 - 1);
      expect([indices.allBelow(wrong, limit), indices.risesBy(wrong, 3)]).toEqual([false, false]);
    }
  }
});
