import { expect, test } from 'vitest';
import { OPERATORS as DEFINITIONS } from '../../shared/definitions/operators/all.ts';
import { OPERATORS } from './all.ts';

test('every operator has both a definition and its code', () => {
  expect(Object.keys(OPERATORS).sort()).toEqual(DEFINITIONS.map(({ name }) => name).sort());
});
