import fc from 'fast-check';
import { expect, test } from 'vitest';
import type { Vec3 } from '../../../shared/values.ts';
import { unit } from '../../../shared/vectors.ts';
import { markSlab, type Slab } from '../../pipeline/slabs.ts';
import { contourCells } from '../contour/cells.ts';
import { distanceFrom, type Plane } from '../contour/cut.ts';
import { contourGrid } from '../contour/grid.ts';
import { extractZones } from '../extract.ts';
import { gridOf, zoneCount } from '../grid.ts';
import { nodeValues } from '../points.ts';
import { box } from '../testing/boxes.ts';
import { noise } from '../testing/checks.ts';
import type { Block } from '../types.ts';
import { compileKernels } from './compile.ts';
import { GridKernel } from './grid.ts';
import { plainRange, simdRange } from './ranges.ts';

const module = new WebAssembly.Module(await compileKernels());
const kernel = new GridKernel(module);
const types = fc.constantFrom<any>(Float32Array, Float64Array, Int8Array, Uint32Array);

test('a range is of the finite values', () => {
  expect(plainRange(Float64Array.of(1, Number.NaN, 2, -Infinity, 3, Infinity))).toEqual([1, 3]);
  expect(plainRange(Float64Array.of(Number.NaN))).toBeNull();
});

test('the SIMD range is the plain one, for any type and length', () => {
  const range = simdRange(module);
  const pattern = fc.array(fc.oneof(fc.double(), fc.integer()), { minLength: 1 });
  fc.assert(
    fc.property(types, pattern, fc.constantFrom(0, 1, 7, 9, 4096, 8193), (Type, numbers, length) => {
      const values = new Type(length + 1).map((_, at) => numbers[(at * at) % numbers.length]).subarray(1);
      expect(range(values)?.map((end) => end + 0)).toEqual(plainRange(values)?.map((end) => end + 0));
    }),
    { seed: 1, numRuns: 200 },
  );
});

/** Everything in the block, with its nodes in the order of their first use. */
function contents(block: Block): string {
  const { mesh, fields, originalZones, originalNodes, ghostNodes } = extractZones(
    block,
    new Uint32Array(zoneCount(block.mesh)).map((_, at) => at),
  ) as any;
  const lists = [
    mesh.points,
    mesh.connectivity,
    originalZones,
    originalNodes,
    ghostNodes,
    ...[...fields.values()].map(({ values }) => values),
  ];
  return lists.join('\n');
}

function middleSlab({ mesh }: Block): Slab {
  const [nx, ny, nz] = gridOf(mesh as any).nodes;
  return { dimensions: [nx, ny, nz + 9], layers: [3, nz], planes: [2, nz + 1] };
}

const side = fc.integer({ min: 1, max: 3 });
const shapes = fc.record({
  zones: fc.tuple(fc.constantFrom(1, 5, 15, 31, 62, 63, 64, 128), side, fc.integer({ min: 3, max: 4 })),
  bounds: fc.constantFrom([-1, 1, -1, 1, -1, 1], [1, -1, -1, 1, 0, 2]),
});

test("the kernel's contour is the plain one to the bit, with ties, NaN, infinities, ghosts and slabs", () => {
  const odd = fc.constantFrom(5, Number.NaN, Infinity, -Infinity, 5.1);
  const kinds = fc.constantFrom('rectilinear' as const, 'curvilinear' as const);
  const ghosts = fc.constantFrom('none', 'scattered', 'slab');
  const property = fc.property(
    shapes,
    types,
    odd,
    kinds,
    ghosts,
    fc.constantFrom(5, 5.1),
    (shape, Type, special, kind, ghost, level) => {
      const f = (x, y, z) => (noise(1)(x, y, z) < 0.1 ? special : 10 * noise(2)(x, y, z));
      const [block] = box({ ...shape, kind, nodal: { f, g: (x) => x }, zonal: { h: noise(3) } });
      const zones = zoneCount(block.mesh);
      if (ghost === 'scattered') block.ghostZones = new Uint8Array(zones).map((_, zone) => Number(zone % 7 === 3));
      if (ghost === 'slab') Object.assign(block, markSlab(block, middleSlab(block)));
      if (level === 5) block.fields.delete('h');
      const values = Type.from(block.fields.get('f')!.values);
      expect(contents(contourGrid(block, { values, level }, undefined, kernel)!)).toBe(
        contents(contourCells(block, values, level)),
      );
    },
  );
  fc.assert(property, { seed: 3, numRuns: 80 });
});

test("the kernel's contour of a flat grid is the plain one to the bit, whichever way it lies", () => {
  const sizes = fc.shuffledSubarray([0, 3, 63], { minLength: 3 });
  const kinds = fc.constantFrom('rectilinear' as const, 'curvilinear' as const);
  const odd = fc.constantFrom(5, Number.NaN, 6);
  const property = fc.property(sizes, fc.nat(2), types, kinds, odd, (zones, more, Type, kind, special) => {
    const f = (x, y, z) => (noise(1)(x, y, z) < 0.1 ? special : 10 * noise(2)(x, y, z));
    const shape = { kind, zones: zones.map((count) => count && count + more) as Vec3 };
    const [block] = box({ ...shape, nodal: { f, g: (x) => x }, zonal: { h: noise(3) } });
    const values = Type.from(block.fields.get('f')!.values);
    expect(contents(contourGrid(block, { values, level: 5 }, undefined, kernel)!)).toBe(
      contents(contourCells(block, values, 5)),
    );
  });
  fc.assert(property, { seed: 5, numRuns: 60 });
});

test("the kernel's cut by a plane is the plain one to the bit", () => {
  const part = fc.constantFrom(-1, 0, 1, 0.37, 0.05, -6);
  const property = fc.property(shapes, part, part, part, fc.boolean(), (shape, a, b, offset, long) => {
    const [block] = box({ ...shape, zones: long ? [3, 17, 9] : shape.zones, nodal: { g: noise(1) } });
    const plane: Plane = { origin: [0, 0, offset], normal: unit([a, b, 1]), tolerance: 1e-15 };
    const tuned = contourGrid(
      block,
      { plane: [...plane.origin, ...plane.normal, plane.tolerance] },
      undefined,
      kernel,
    )!;
    expect(contents(tuned)).toBe(contents(contourCells(block, nodeValues(block.mesh, distanceFrom(plane)), 0)));
  });
  fc.assert(property, { seed: 4, numRuns: 150 });
});
