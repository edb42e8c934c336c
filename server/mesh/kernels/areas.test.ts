import fc from 'fast-check';
import { expect, test } from 'vitest';
import { totalSize } from '../../queries/sizes.ts';
import { meshOn, uniformTopology } from '../cells/cells.ts';
import { TRIANGLE } from '../cells/shapes.ts';
import { triangleAreas } from './areas.ts';
import { compileKernels } from './compile.ts';

const areaOf = triangleAreas(new WebAssembly.Module(await compileKernels()));

test("the kernel's area is the plain one to the bit, and that of a 3-4-5 triangle is 6", () => {
  expect(areaOf(Float32Array.of(1, 1, 1, 4, 1, 1, 1, 1, 5), Uint32Array.of(0, 1, 2))).toBe(6);
  const types = fc.constantFrom<any>(Float32Array, Float64Array);
  fc.assert(
    fc.property(types, fc.integer({ min: 1, max: 500 }), fc.nat(10_000), (Type, nodes, triangles) => {
      const points = new Type(nodes * 3).map((_, at) => Math.sin(at * at) * nodes);
      const corners = new Uint32Array(triangles * 3).map((_, at) => (at * at) % nodes);
      const mesh = meshOn(points, uniformTopology(TRIANGLE, corners));
      expect(areaOf(points, corners)).toBe(totalSize({ domain: 0, mesh, fields: new Map() }, 2));
    }),
    { seed: 1, numRuns: 30 },
  );
});
