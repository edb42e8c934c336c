import { beforeAll, expect, test } from 'vitest';
import { currentNames, lackedBy, type Names, recordedNames } from './public-names.ts';

let names: Names;
beforeAll(async () => {
  names = await currentNames();
});

test('every name that a release has had is still there', () => {
  expect(lackedBy(names, recordedNames())).toEqual([]);
});

test('every public name is on record, which `npm run promise` sees to', () => {
  expect(lackedBy(recordedNames(), names)).toEqual([]);
});
