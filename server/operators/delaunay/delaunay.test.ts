import fc from 'fast-check';
import { expect, test } from 'vitest';
import { meshOn, uniformTopology } from '../../mesh/cells/cells.ts';
import { VERTEX } from '../../mesh/cells/shapes.ts';
import { tripleProduct } from '../../mesh/measures/simplex.ts';
import { zoneSizes } from '../../mesh/measures/sizes.ts';
import { box } from '../../mesh/testing/boxes.ts';
import { operator, Rig } from '../../pipeline/testing/in-process.ts';

const spec = { variable: 'f', operators: [operator('Delaunay')] };

const cloud = (points: number[][]) => ({
  domain: 0,
  mesh: meshOn(Float64Array.from(points.flat()), uniformTopology(VERTEX, Uint32Array.from(points.keys()))),
  fields: new Map([['f', { centering: 'node', components: 1, values: Float64Array.from(points, ([x]) => x) }]]),
});

test('a lattice, where everything is on a common sphere, fills its box with no flat tetrahedron', async () => {
  const rig = new Rig(box({ domains: [2, 2, 1], nodal: { f: (x) => x } }), { members: 3 });
  const [{ mesh, fields }] = await rig.blocks(spec);
  expect(mesh.points).toHaveLength(125 * 3);
  expect([...fields.get('f').values]).toEqual([...mesh.points].filter((_, at) => at % 3 === 0));
  expect(Math.min(...zoneSizes(mesh))).toBeGreaterThan(0.02);
  expect(await rig.value('Volume', spec)).toBeCloseTo(8, 12);
  expect(await rig.value('3D surface area', spec)).toBeCloseTo(24, 12);
});

test('six patches of a sphere with repeated edges give a closed surface of its area', async () => {
  const angles = Array.from({ length: 19 }, (_, at) => Math.tan(((at - 9) * Math.PI) / 36));
  const points = [0, 1, 2, 3, 4, 5].flatMap((face) =>
    angles.flatMap((u) =>
      angles.map((v) =>
        [0, 1, 2].map((axis) => 5 + [face < 3 ? 1 : -1, u, v][(axis + face) % 3] / Math.hypot(1, u, v)),
      ),
    ),
  );
  const rig = new Rig([cloud(points)]);
  // Euler's formula for a closed surface through the 1946 distinct points.
  expect((await rig.draw('Pseudocolor', spec)).summary.triangles).toBe(2 * 1946 - 4);
  expect((await rig.value('3D surface area', spec)) / (4 * Math.PI)).toBeCloseTo(0.998, 2);
});

test('no point is inside the circle of a triangle, and the triangles cover the hull', async () => {
  const point = fc.tuple(fc.nat(8), fc.nat(8)).map(([x, y]) => [x, y, 0]);
  const property = fc.asyncProperty(fc.array(point, { maxLength: 40 }), async (inner) => {
    const points = [...inner, [0, 0, 0], [8, 0, 0], [0, 8, 0], [8, 8, 0]];
    const [{ mesh }] = await new Rig([cloud(points)]).blocks(spec);
    expect(zoneSizes(mesh).reduce((a, b) => a + b)).toBeCloseTo(64, 10);
    // Lifted onto a paraboloid, every point is on or above each triangle's plane.
    const lifted = mesh.points.map((value, at, all) => (at % 3 === 2 ? all[at - 2] ** 2 + all[at - 1] ** 2 : value));
    for (let at = 0; at < mesh.connectivity.length; at += 3) {
      const [a, b, c] = mesh.connectivity.subarray(at);
      expect(
        Math.min(...Array.from({ length: lifted.length / 3 }, (_, d) => tripleProduct(lifted, a, b, c, d))),
      ).toBeGreaterThanOrEqual(-0);
    }
  });
  await fc.assert(property, { seed: 7, numRuns: 40 });
});

test('points in an upright plane get triangles, and points on a line are refused', async () => {
  expect(
    await new Rig([
      cloud([
        [0, 0, 0],
        [0, 2, 0],
        [0, 0, 2],
        [0, 2, 2],
      ]),
    ]).value('3D surface area', spec),
  ).toBeCloseTo(4);
  await expect(
    new Rig([
      cloud([
        [0, 0, 0],
        [1, 1, 1],
        [2, 2, 2],
      ]),
    ]).blocks(spec),
  ).rejects.toThrow('not on one line');
});
