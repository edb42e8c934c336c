import { expect, test } from 'vitest';
import { fileNameOf } from './labels.ts';
import { expandMacros } from './macros.ts';

test.each([
  ['$time $time, cycle $cycle', '1.5e-05 1.5e-05, cycle 1234567'],
  ['$time%.1e$ s, $cycle%08d$', '1.5e-05 s, 01234567'],
  ['$time%.6f', '0.000015'],
  ['$varname%.3s$ costs $5 or 100%', 'den costs $5 or 100%'],
])('%s', (text, wanted) => {
  expect(expandMacros(text, { time: 1.5e-5, cycle: 1234567, varname: 'density' })).toBe(wanted);
});

test('a smart path is as long as tells it from the others', () => {
  const paths = ['/runs/a/out/x.pvd', '/runs/b/out/x.pvd', '/runs/b/out/y.pvd'];
  expect(paths.map((path) => fileNameOf(path, 'Smart', paths))).toEqual(['a/out/x.pvd', 'b/out/x.pvd', 'y.pvd']);
  expect(fileNameOf(paths[2], 'SmartDirectory', paths)).toBe('out/y.pvd');
});
