import { expect, test } from 'vitest';
import { objectsIn } from './annotation-objects.ts';

test('texts that were stored without names are given ones that no other object has', () => {
  const annotation = { texts: [{}, { name: 'Text2D1' }, { name: '' }], images: [{ name: 'Text2D1' }] };
  expect(objectsIn(annotation as any).map(({ name }) => name)).toEqual(['Text2D2', 'Text2D1', 'Text2D3', 'Image1']);
});
