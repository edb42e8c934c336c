import { deepStrictEqual } from 'node:assert';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Cells, CellWriter, meshOn } from '../cells/cells.ts';
import { linearized } from '../cells/linear.ts';
import { HEXAHEDRON, PYRAMID, QUAD, TETRA, TRIANGLE, WEDGE } from '../cells/shapes.ts';
import { contourCells } from '../contour/cells.ts';
import { distanceFrom, type Plane } from '../contour/cut.ts';
import { sidesOf } from '../contour/edge-nodes.ts';
import { contourUnstructured } from '../contour/unstructured.ts';
import { deriveBlock } from '../derive.ts';
import { extractZones } from '../extract.ts';
import { zoneCount } from '../grid.ts';
import { nodeValues, pointsOf, withPoints } from '../points.ts';
import { type BoxOptions, box } from '../testing/boxes.ts';
import { noise } from '../testing/checks.ts';
import type { Block } from '../types.ts';
import { groupsCrossed } from './cell-groups.ts';
import { CellKernel } from './cells.ts';
import { compileKernels } from './compile.ts';
import { CrossedCells } from './crossed-cells.ts';

const module = new WebAssembly.Module(await compileKernels());
const finder = new CrossedCells(module);
const kernel = new CellKernel(module, finder);

/** Some hexahedra and quadrilaterals lose corners and become other shapes. */
function mixed(block: Block): Block {
  const [cells, writer] = [new Cells(block.mesh), new CellWriter()];
  const solids = {
    [HEXAHEDRON]: [4, 5, 6, 7, 0, 1, 2, 3],
    [TETRA]: [0, 1, 3, 4],
    [WEDGE]: [0, 1, 3, 4, 5, 7],
    [PYRAMID]: [0, 1, 2, 3, 4],
  };
  for (let zone = 0; zone < cells.count; zone++) {
    const { nodes, type } = cells.select(zone);
    const choices = Object.entries(type === QUAD ? { [QUAD]: [0, 1, 2, 3], [TRIANGLE]: [0, 1, 3] } : solids);
    const [made, corners] = choices[(zone * 7) % choices.length];
    writer.add(
      Number(made),
      zone,
      corners.map((corner) => nodes[corner]),
    );
  }
  return deriveBlock(block, meshOn(pointsOf(block.mesh), writer.topology()), undefined, writer.zones.view());
}

const MESHES: Record<string, (options: BoxOptions) => Block> = {
  ...Object.fromEntries(
    (['tetrahedra', 'hexahedra', 'wedges', 'pyramids'] as const).map((kind) => [
      kind,
      (given) => box({ ...given, kind })[0],
    ]),
  ),
  'mixed solids': (given) => mixed(box(given)[0]),
  'mixed polygons': (given) => mixed(box({ ...given, zones: [9, 7, 0] })[0]),
  quadrilaterals: (given) => box({ ...given, kind: 'hexahedra', zones: [9, 7, 0] })[0],
};

const blocks = (name: string) =>
  fc
    .tuple(fc.boolean(), fc.boolean(), fc.boolean(), fc.constantFrom(0.1, 2))
    .map(([ghosts, mirrored, single, jitter]) => {
      const warp = (x, y, z) => [
        (mirrored ? -x : x) + 0.1 * y * z,
        y + jitter * noise(4)(x, y, z),
        z * (1 + jitter * noise(5)(x, y, z)),
      ];
      const block = MESHES[name]({ domains: [2, 1, 1], ghosts, warp, nodal: { g: noise(1) }, zonal: { h: noise(3) } });
      return single ? { ...block, mesh: withPoints(block.mesh, Float32Array.from(pointsOf(block.mesh))) } : block;
    });

test.each(Object.keys(MESHES))(
  '%s: the kernel gives the plain contour, with ties, NaN, infinities and ghosts',
  (name) => {
    const types = fc.constantFrom<any>(Float32Array, Float64Array, Int8Array, Uint32Array);
    const odd = fc.constantFrom(5, Number.NaN, Infinity, -Infinity, 5.1);
    const property = fc.property(blocks(name), types, odd, fc.constantFrom(5, 5.1), (block, Type, special, level) => {
      const f = (x, y, z) => (noise(1)(x, y, z) < 0.15 ? special : 10 * noise(2)(x, y, z));
      const values = Type.from(nodeValues(block.mesh, f));
      deepStrictEqual(
        contourUnstructured(block, { values, level }, undefined, kernel),
        contourCells(block, values, level),
      );
    });
    fc.assert(property, { seed: 1, numRuns: 15 });
  },
);

test.each(Object.keys(MESHES))('%s: the kernel gives the plain cut by a plane', (name) => {
  const normals = fc.constantFrom<Plane['normal']>([0.6, 0.8, 0], [0.48, -0.64, 0.6], [-1, 0, 0]);
  const property = fc.property(blocks(name), normals, (block, normal) => {
    const plane: Plane = { origin: [pointsOf(block.mesh)[3], 0, 0], normal, tolerance: 1e-7 };
    const tuned = contourUnstructured(block, { plane: [...plane.origin, ...normal, 1e-7] }, undefined, kernel);
    deepStrictEqual(tuned, contourCells(block, nodeValues(block.mesh, distanceFrom(plane)), 0));
  });
  fc.assert(property, { seed: 2, numRuns: 6 });
});

test('cells in any order and in several runs give the plain contour', () => {
  const [grid] = box({ zones: [83, 40, 40], nodal: { f: (x, y, z) => Math.hypot(x, y, z) } });
  const count = zoneCount(grid.mesh);
  const block = extractZones(
    grid,
    new Uint32Array(count).map((_, at) => (at * 7919) % count),
  );
  const { values } = block.fields.get('f')!;
  const [tuned, plain] = [
    contourUnstructured(block, { values, level: 0.3 }, undefined, kernel),
    contourCells(block, values, 0.3),
  ];
  expect(zoneCount(plain.mesh)).toBeGreaterThan(1000);
  deepStrictEqual(tuned, plain);
});

test('polyhedra are left to the plain path, but the kernel finds those that are crossed', () => {
  const block = linearized(box({ kind: 'polyhedra', domains: [2, 1, 1], ghosts: true, nodal: { f: noise(1) } })[0]);
  const { values } = block.fields.get('f')!;
  expect(contourUnstructured(block, { values, level: 0.8 }, undefined, kernel)).toBeUndefined();
  deepStrictEqual(contourCells(block, values, 0.8, undefined, finder), contourCells(block, values, 0.8));
});

test.each(['hexahedra', 'mixed solids'])('many %s are cut the same once they have an index', (name) => {
  const made = MESHES[name]({ zones: [41, 41, 41], nodal: { n: (x, y, z) => Math.hypot(x - 0.9, y - 0.8, z - 1) } });
  const block = { ...made, ghostZones: new Uint8Array(41 ** 3).map((_, zone) => Number(zone % 7 === 0)) };
  const { values } = block.fields.get('n')!;
  for (const level of [0.5, 0.6, 0.7, 0.12, 1.9, 3.2]) {
    deepStrictEqual(
      contourUnstructured(block, { values, level }, undefined, kernel)!.mesh,
      contourCells(block, values, level).mesh,
    );
  }
  const groups = groupsCrossed(block.mesh as never, sidesOf(values, 0.5))!;
  expect(groups.filter(Boolean).length / groups.length).toBeLessThan(0.2);
});
