import { expect, test } from 'vitest';
import { bestMatches } from './search.ts';

const items = [
  { label: 'Cut', note: 'like a slice' },
  { label: 'ThreeSlice' },
  { label: 'Add Slice' },
  { label: 'Slices' },
  { label: 'Slice' },
  { label: 'Box' },
];

test('the very name comes first, and a match in a note or inside a word last', () => {
  const labels = bestMatches(items, ' slice').map(({ label }) => label);
  expect(labels).toEqual(['Slice', 'Slices', 'Add Slice', 'Cut', 'ThreeSlice']);
});

test('with no search, all stay in their order', () => expect(bestMatches(items, '')).toEqual(items));
