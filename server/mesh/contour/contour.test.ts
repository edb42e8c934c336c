import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { zoneSizes } from '../measures/sizes.ts';
import { pointsOf } from '../points.ts';
import { box, MESH_KINDS } from '../testing/boxes.ts';
import { enclosedVolume, noise, openEdges, trianglesOf } from '../testing/checks.ts';
import type { Block } from '../types.ts';
import { contour } from './contour.ts';

const at = (block: Block, level: number) => contour(block, block.fields.get('f')!.values, level);
const size = (block: Block) => zoneSizes(block.mesh).reduce((a, b) => a + b, 0);

describe.each(MESH_KINDS)('%s', (kind) => {
  test('a sphere has its area and volume, and other fields are interpolated onto it', () => {
    const nodal = { f: (x, y, z) => -Math.hypot(x, y, z), g: (x, y, z) => [x + 2 * y, z] };
    const sphere = at(box({ kind, zones: [11, 11, 11], nodal })[0], -0.9);
    expect(size(sphere) / (4 * Math.PI * 0.81)).toBeCloseTo(0.99, 1.7);
    expect(enclosedVolume(trianglesOf([sphere])) / ((4 / 3) * Math.PI * 0.729)).toBeCloseTo(0.98, 1.4);
    const points = pointsOf(sphere.mesh);
    const errors = sphere.fields.get('g')!.values.map((value, place) => {
      const [x, y, z] = points.subarray((place >> 1) * 3);
      return Math.abs(value - nodal.g(x, y, z)[place % 2]);
    });
    expect(Math.max(...errors)).toBeLessThan(1e-12);
  });

  test('noise gives closed surfaces, wound alike, across domains and in a mirrored mesh', () => {
    fc.assert(
      fc.property(fc.nat(1000), fc.boolean(), fc.boolean(), (seed, mirrored, ties) => {
        const inside = (x, y, z) => (ties ? Math.round(noise(seed)(x, y, z) * 2) / 2 : noise(seed)(x, y, z));
        const f = (x, y, z) => (Math.max(...[x, y, z].map(Math.abs)) > 0.7 ? 0 : inside(x, y, z));
        const bounds = mirrored ? [1, -1, -1, 1, -1, 1] : undefined;
        const surfaces = box({ kind, bounds, domains: [2, 1, 2], nodal: { f } }).map((block) => at(block, 0.5));
        expect(openEdges(trianglesOf(surfaces))).toBe(0);
        expect(enclosedVolume(trianglesOf(surfaces))).toBeGreaterThan(0);
      }),
      { seed: 2, numRuns: 5 },
    );
  });
});

test.each(MESH_KINDS.slice(0, 3))('flat %s give lines, and a line gives a point', (kind) => {
  const nodal = { f: (x, y) => Math.hypot(x, y) };
  expect(size(at(box({ kind, zones: [40, 40, 0], nodal })[0], 0.77))).toBeCloseTo(2 * Math.PI * 0.77, 2);
  const points = pointsOf(at(box({ kind, zones: [4, 0, 0], nodal })[0], 0.75).mesh);
  expect([...points]).toEqual([-0.75, 0, 0, 0.75, 0, 0]);
});
