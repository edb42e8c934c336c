import { expect, test } from 'vitest';
import { completeAttributes } from '../../shared/definitions/assign.ts';
import { OPERATORS } from '../../shared/definitions/operators/all.ts';
import { fittedAttributes } from './fit-operator.ts';

test('a box starts as half of the data, in short numbers that still enclose it', () => {
  expect(fittedAttributes('Box', [1e6 + 0.01, 1e6 + 19.99, -3.333, 3.333, 0, 0])).toEqual({
    minx: 1e6,
    maxx: 1e6 + 10,
    miny: -3.4,
    maxy: 3.4,
    minz: 0,
    maxz: 0,
  });
});

test('every start suits its operator, and a single point gives none', () => {
  for (const definition of OPERATORS) {
    expect(() =>
      completeAttributes(definition, fittedAttributes(definition.name, [0, 1e-9, 0, 2e-9, 0, 0])),
    ).not.toThrow();
    expect(fittedAttributes(definition.name, [1, 1, 2, 2, 3, 3])).toEqual({});
  }
});
