import { expect, test } from 'vitest';
import type { SurfacePiece } from '../../shared/protocol/geometry.ts';
import { box } from '../mesh/testing/boxes.ts';
import { Rig } from '../pipeline/testing/in-process.ts';
import { withMaterials } from '../subsets/testing/materials.ts';

test.each([
  ['between domains', 0, 4],
  ['through mixed zones', 0.25, 4],
  ['in a plane', 0.25, 0],
])('materials meet %s', async (_, at, layers) => {
  const share = (x: number) => Math.max(0, Math.min(1, (at - x) / 0.5 + 0.5));
  const blocks = withMaterials(box({ zones: [4, 4, layers], domains: [2, 2, 1] }), (x) => [share(x), 1 - share(x), 0]);
  const { pieces } = await new Rig(blocks, { members: 2 }).draw<SurfacePiece>('Boundary', { variable: 'mat' });
  const along = (axis: number) => pieces.flatMap(({ positions }) => [...positions].filter((_, i) => i % 3 === axis));
  expect(along(0)).toEqual(along(0).map(() => expect.closeTo(at, 5)));
  expect([Math.min(...along(1)), Math.max(...along(1))]).toEqual([-1, 1]);
});
