import fc from 'fast-check';
import { expect, test } from 'vitest';
import { box, MESH_KINDS } from '../mesh/testing/boxes.ts';
import { operator, Rig } from '../pipeline/testing/in-process.ts';
import { withMaterials } from '../subsets/testing/materials.ts';

const bump = (x, y, z) => Math.hypot(x - 0.13, y + 0.07, 0.8 * z - 0.11);
const fields = { nodal: { n: bump, v: (x, y, z) => [y, x * z, 0.3] }, zonal: { z: bump, zv: (x, y) => [y, x, 0.2] } };
const zones = [4, 4, 8];

const CUTS = [
  operator('Clip', {
    plane1Origin: [0.31, 0, 0],
    plane1Normal: [1, 0.4, 0.7],
    plane2Status: true,
    plane2Origin: [0, 0.19, 0],
  }),
  operator('Clip', { funcType: 'Sphere', center: [0.9, 0.8, 0.3], radius: 0.83 }),
  operator('Cylinder', { point1: [0.1, 0, -0.83], point2: [0, 0.2, 0.77], radius: 0.93 }),
  operator('Isovolume', { variable: 'n', ubound: 1.03 }),
  operator('Threshold', { listedVarNames: 'z', upperBounds: 1.1 }),
  operator('Box', { minx: -0.61, miny: -0.33, minz: -0.41, maxz: 0.37 }),
  operator('ThreeSlice', { x: 0.21, y: -0.13, z: 0.06 }),
  operator('Reflect'),
  operator('Clip', { plane1Origin: [0, 0, 0.17], plane1Normal: [0, 0, 1] }),
  operator('Transform', { doRotate: true, rotateAxis: [1, 2, 3], rotateAmount: 25 }),
  operator('Displace', { variable: 'v', factor: 0.1 }),
];
/** These average zones to nodes. */
const AVERAGING = [
  operator('Isovolume', { variable: 'z', ubound: 0.97 }),
  operator('Displace', { variable: 'zv', factor: 0.1 }),
];

const divisions = fc.record({
  domains: fc.constantFrom([2, 1, 1], [2, 2, 2], [1, 2, 3], [1, 1, 1]),
  ghosts: fc.boolean(),
  members: fc.integer({ min: 1, max: 4 }),
});
const divided = (kind, { domains, ghosts, members }, change = (blocks) => blocks) =>
  new Rig(change(box({ ...fields, kind, zones, domains, ghosts })), { members, slabNodes: 100 });

async function answers(rig, spec, queries) {
  const values = [];
  for (const name of queries) values.push(await rig.value(name, spec));
  return values.flat();
}
const near = (values) => values.map((value) => (value === null ? null : expect.closeTo(value, 8)));

test('any chain of operators gives the same answers however the mesh and the team are divided', async () => {
  const queries = ['3D surface area', 'Weighted Variable Sum', 'Variable Sum', 'Centroid', 'SpatialExtents'];
  const chains = fc.array(fc.constantFrom(...CUTS, ...AVERAGING), { minLength: 1, maxLength: 3 });
  await fc.assert(
    fc.asyncProperty(fc.constantFrom(...MESH_KINDS.slice(0, 7)), chains, divisions, async (kind, chain, division) => {
      const spec = { variable: 'z', operators: chain };
      const whole = await answers(new Rig(box({ ...fields, kind, zones })), spec, queries);
      expect(await answers(divided(kind, division), spec, queries)).toEqual(near(whole));
    }),
    { seed: 5, numRuns: 20, endOnFailure: true },
  );
}, 120_000);

test('so do resampling, lineouts, nodal sums in slabs and the selection of materials', async () => {
  const share = (...point) => Math.min(1, Math.max(0, 2 - 2 * bump(...point)));
  const mix = (blocks) => withMaterials(blocks, (...point) => [share(...point), 1 - share(...point)]);
  const all = async (rig) => [
    ...(await answers(rig, { variable: 'n', operators: [operator('Resample', { samplesX: 7 })] }, [
      'Variable Sum',
      'Centroid',
    ])),
    ...(await rig.value('Lineout', { variable: 'z' }, { start_point: [-2, -0.9, -1], end_point: [1, 0.7, 0.9] })),
    ...(await answers(rig, { variable: 'den', subsets: { domainsOff: [], levelsOff: [], materialsOff: ['2'] } }, [
      'Volume',
      'Centroid',
      'SpatialExtents',
    ])),
  ];
  await fc.assert(
    fc.asyncProperty(fc.constantFrom('rectilinear', 'hexahedra'), divisions, async (kind, division) => {
      expect(await all(divided(kind, division, mix))).toEqual(
        near(await all(new Rig(mix(box({ ...fields, kind, zones }))))),
      );
    }),
    { seed: 6, numRuns: 6, endOnFailure: true },
  );
  for (const cut of CUTS.slice(0, 6)) {
    const sums = (rig) => answers(rig, { variable: 'n', operators: [cut] }, ['Variable Sum', 'NumNodes']);
    expect(await sums(divided('rectilinear', { domains: [1, 1, 1], members: 2 })), cut.type).toEqual(
      near(await sums(new Rig(box({ ...fields, zones })))),
    );
  }
}, 120_000);

test('what is drawn has no cracks between domains, for zonal data too', async () => {
  const pictures = fc.constantFrom(
    ['Contour', [], { contourMethod: 'Value', contourValue: 0.66 }],
    ['Pseudocolor', [AVERAGING[0]], {}],
    ['Pseudocolor', [AVERAGING[1], CUTS[0]], {}],
  );
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom(...MESH_KINDS.slice(0, 8)),
      pictures,
      divisions,
      async (kind, [plot, operators, settings], division) => {
        const { pieces } = await divided(kind, division).draw(plot, { variable: 'z', operators }, settings);
        const balance = new Map();
        for (const { positions, indices, origin } of pieces) {
          const place = (node) =>
            origin.map((at, axis) => Math.round((at + positions[node * 3 + axis]) * 1e5 + 0.382)).join();
          for (let at = 0; at < indices.length; at++) {
            const [from, to] = [at, at % 3 === 2 ? at - 2 : at + 1].map((corner) => place(indices[corner]));
            const edge = [from, to].sort().join(' ');
            if (from !== to) balance.set(edge, (balance.get(edge) ?? 0) + (from < to ? 1 : -1));
          }
        }
        expect(balance.size).toBeGreaterThan(50);
        expect([...balance].filter(([, uses]) => uses !== 0)).toEqual([]);
      },
    ),
    { seed: 7, numRuns: 20, endOnFailure: true },
  );
}, 120_000);

test('a domain that a corner cut misses is still split like its neighbours', async () => {
  const division = { domains: [2, 2, 2], ghosts: false, members: 2 };
  const corner = operator('Clip', { plane1Origin: [0.31, 0, 0], plane2Status: true, plane2Origin: [0, 0.19, 0] });
  expect(
    await divided('hexahedra', division).value('3D surface area', { variable: 'z', operators: [corner] }),
  ).toBeCloseTo(24 - 2 * 0.69 * 0.81, 10);
});
