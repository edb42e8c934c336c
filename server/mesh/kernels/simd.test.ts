import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compileKernels } from './compile.ts';
import { plainScans } from './plain.ts';
import { simdScans } from './simd.ts';

const simd = simdScans(await compileKernels());
const TYPES = [Float32Array, Float64Array, Int8Array, Uint16Array, Int32Array, Uint32Array];
const number = fc.oneof(fc.double(), fc.integer({ min: -3, max: 3 }), fc.constantFrom(0.1, -0.1, 1e-50, 2 ** 24 + 1));
const arrays = fc
  .tuple(
    fc.constantFrom(...TYPES),
    fc.array(number, { minLength: 1 }),
    fc.constantFrom(0, 1, 31, 32, 33, 4096, 8193, 20_001),
  )
  .map(([Type, pattern, length]) =>
    new Type(length + 1).map((_, at) => pattern[(at * at) % pattern.length]).subarray(1),
  );

test('plain scans pass over NaN, and count a value at the level as above it', () => {
  const values = Float64Array.of(1, Number.NaN, 2, -Infinity, 3, Infinity);
  expect(plainScans.finiteRange(values)).toEqual({ min: 1, max: 3 });
  expect(plainScans.classify(values, 2)).toEqual({ bits: Int32Array.of(0b110100, 0), hasNaN: true });
});

test('SIMD scans give what plain ones do, for any type, length and level', () => {
  const withoutSignedZero = ({ min, max }) => [min + 0, max + 0];
  fc.assert(
    fc.property(arrays, number, (values, level) => {
      expect(simd.classify(values, level)).toEqual(plainScans.classify(values, level));
      expect(withoutSignedZero(simd.finiteRange(values))).toEqual(withoutSignedZero(plainScans.finiteRange(values)));
    }),
    { seed: 1, numRuns: 500 },
  );
});
