import { expect, test } from 'vitest';
import { blockSurface } from './surface.ts';
import { box } from './testing/boxes.ts';
import { shuffled } from './testing/shuffled.ts';

test.each([
  ['tetrahedra', 18, 2],
  ['hexahedra', 33, 1],
] as const)('the outer faces of many %s in random order are those of the box', (kind, side, facesPerSquare) => {
  const { block, faces } = blockSurface(shuffled(box({ kind, zones: [side, side, side] })[0]));
  expect(faces).toBe(6 * side * side * facesPerSquare);
  const zones = [...block.originalZones!];
  expect(zones).toEqual(zones.toSorted((a, b) => a - b));
});
