import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { needsPrograms } from '../../../e2e/cluster/cluster.ts';
import { printf } from '../../../shared/printf.ts';
import { reformatted } from './float-format.ts';

test.runIf(needsPrograms('printf', ['python3']))("printf agrees with Python's", () => {
  const format = fc.constantFrom('%g', '%.12g', '%#-12.3g', '%+e', '%10.2E', '%08.3f', 't=%.0f s');
  const value = fc
    .tuple(fc.integer({ min: -1e6, max: 1e6 }), fc.integer({ min: -12, max: 6 }))
    .map(([digits, power]) => (digits / 7.3) * 10 ** power);
  const cases = fc.sample(fc.tuple(format, value), { seed: 1, numRuns: 500 });
  const program = 'import json, sys; print(json.dumps([f % v for f, v in json.load(sys.stdin)]))';
  const expected = JSON.parse(
    execFileSync('python3', ['-c', program], { input: JSON.stringify(cases), encoding: 'utf8' }),
  );
  expect(cases.map(([text, number]) => printf(text, number))).toEqual(expected);
});

test('a message gets its digits back, and its names and element numbers stay', () => {
  expect(reformatted('d2 -- Min = 0.333333 (zone 2 at coord <2, -1e-07>)', [1 / 3, 2, -1e-7], '%.8f')).toBe(
    'd2 -- Min = 0.33333333 (zone 2 at coord <2.00000000, -0.00000010>)',
  );
});
