import fc from 'fast-check';
import { expect, test } from 'vitest';
import { bisect, regionsOf } from './bisection.ts';
import { grouped, groupsIn } from './groups.ts';
import { compileKernels } from './kernels/compile.ts';
import { IndexKernel } from './kernels/indices.ts';
import { sequence } from './lists.ts';
import { NumberSet } from './number-set.ts';

const kernel = new IndexKernel(new WebAssembly.Module(await compileKernels()));

/** Lists on both sides of where the kernel takes over, and of its run of 8,192. */
const lists = fc
  .tuple(
    fc.constantFrom(0, 31, 1e6, 2 ** 31 - 3e6),
    fc.constantFrom(1, 33, 5000, 3e6 - 1),
    fc.constantFrom(0, 1, 9, 8192, 20_001),
    fc.nat(),
  )
  .map(([first, span, length, seed]) =>
    new Uint32Array(length).map((_, at) => first + ((Math.imul(at + seed, 0x9e3779b1) >>> 3) % span)),
  );

test.each([
  ['plain loops', undefined],
  ['the kernel', kernel],
])('with %s, a set lists its numbers in order and gives each its place', (_, used) => {
  fc.assert(
    fc.property(lists, fc.nat(3), (list, cut) => {
      const expected = [...new Set(list)].sort((a, b) => a - b);
      const set = new NumberSet(list.subarray(cut), list.subarray(0, cut), used);
      expect([set.size, [...set.toArray()]]).toEqual([expected.length, expected]);
      expect(set.toPlaces(list.slice()).every((place, at) => expected[place] === list[at])).toBe(true);
      expect(expected.every((member, place) => set.placeOf(member) === place)).toBe(true);
    }),
    { seed: 3, numRuns: 40 },
  );
});

test('64-bit numbers are narrowed, and one that is too large is noticed wherever it is', () => {
  fc.assert(
    fc.property(lists, fc.nat(), (list, odd) => {
      const wide = BigUint64Array.from(list, BigInt);
      const target = new Uint32Array(list.length + 2).subarray(1, -1);
      expect(kernel.narrow(new Uint32Array(wide.buffer), target)).toBe(true);
      expect(Buffer.compare(Buffer.from(target.slice().buffer), Buffer.from(list.buffer))).toBe(0);
      if (list.length > 0) wide[odd % list.length] += 1n << 32n;
      expect(kernel.narrow(new Uint32Array(wide.buffer), target)).toBe(list.length === 0);
    }),
    { seed: 4, numRuns: 40 },
  );
});

test('grouping keeps the order within each group', () => {
  expect(groupsIn(grouped(5, Uint32Array.of(3, 0, 3, 4, 0))).map(([group, items]) => [group, ...items])).toEqual([
    [0, 1, 4],
    [3, 0, 2],
    [4, 3],
  ]);
});

test('bisection gives every box the same share of distinct points', () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 40 }), fc.integer({ min: 1, max: 9 }), (boxes, each) => {
      const points = new Float64Array(3 * boxes * each).map((_, at) => Math.sin(at * at) * (1 + (at % 3)));
      const regions = [...regionsOf(bisect(points, boxes), points)];
      expect(sequence(boxes).map((box) => regions.filter((region) => region === box).length)).toEqual(
        new Array(boxes).fill(each),
      );
    }),
    { seed: 5, numRuns: 40 },
  );
});
