import fc from 'fast-check';
import { expect, test } from 'vitest';
import { reuseUnchanged } from './reuse.ts';

test('only the path to a change is new', () => {
  const before = { plots: [{ id: 1 }, { id: 2 }], views: [{ state: 0 }] };
  const after = reuseUnchanged(before, { plots: [{ id: 1 }, { id: 3 }], views: [{ state: 0 }] });
  expect(after.views).toBe(before.views);
  expect(after.plots[0]).toBe(before.plots[0]);
  expect(after.plots[1]).toEqual({ id: 3 });
});

test('the result always equals the new value', () => {
  fc.assert(
    fc.property(fc.jsonValue(), fc.jsonValue(), (a, b) => void expect(reuseUnchanged(a, b)).toEqual(b)),
    { seed: 1 },
  );
});
