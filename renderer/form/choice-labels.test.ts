import { expect, test } from 'vitest';
import { OPERATORS } from '../../shared/definitions/operators/all.ts';
import { PLOTS } from '../../shared/definitions/plots/all.ts';
import { choiceLabel } from './choice-labels.ts';

test.each([
  ['FullyOpaque', 'Fully opaque'],
  ['XAxis', 'X axis'],
  ['LOG', 'LOG'],
  ['ColorByColorTable', 'Colour table'],
  ['PXNYPZ', '+x −y +z'],
])('%s reads as %s', (name, text) => expect(choiceLabel(name)).toBe(text));

test('no two choices of a field read the same', () => {
  for (const field of [...PLOTS, ...OPERATORS].flatMap(({ fields }) => Object.values(fields))) {
    if (field.kind === 'enum') expect(new Set(field.values.map(choiceLabel)).size).toBe(field.values.length);
  }
});
