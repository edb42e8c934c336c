import { describe, expect, test } from 'vitest';
import { box, MESH_KINDS } from '../mesh/testing/boxes.ts';
import { operator, Rig } from '../pipeline/testing/in-process.ts';

const fields = {
  nodal: { x: (x) => x, sum: (x, y, z) => x + y + z, r: Math.hypot },
  zonal: { zx: (x) => x, one: () => 1 },
};
const on = (options = {}) => {
  const rig = new Rig(box({ ...fields, ...options }));
  return (query, operators, variable = 'x') => rig.value(query, { variable, operators: [operators].flat() });
};
const AREA = '3D surface area';

describe.each(MESH_KINDS)('%s', (kind) => {
  const value = on({ kind });

  test('Clip removes what is in front of all its planes', async () => {
    const oblique = operator('Clip', { plane1Origin: [0.4, 0.4, 0.4], plane1Normal: [1, 1, 1] });
    expect(await value('Volume', oblique)).toBeCloseTo(8 - 1.8 ** 3 / 6, 12);
    const origin = [0.1, 0.2, 0.3];
    const octant = {
      plane2Status: true,
      plane3Status: true,
      plane1Origin: origin,
      plane2Origin: origin,
      plane3Origin: origin,
    };
    expect(await value('Volume', operator('Clip', octant))).toBeCloseTo(8 - 0.9 * 0.8 * 0.7, 12);
    expect(await value(AREA, operator('Clip', octant))).toBeCloseTo(24, 12);
    expect(await value('Volume', operator('Clip', { ...octant, planeInverse: true }))).toBeCloseTo(0.9 * 0.8 * 0.7, 12);
    expect(await value('Volume', operator('Clip', { plane1Origin: origin, crinkleClip: true }))).toBeGreaterThan(4.5);
  });

  test('a zonal integral is conserved by each cut and its inverse', async () => {
    for (const [type, settings, flag] of [
      ['Clip', { funcType: 'Sphere', center: [0.9, 0.1, 0], radius: 0.8 }, 'sphereInverse'],
      ['Cylinder', { point1: [0.1, 0, -0.3], point2: [0.8, 0.4, 0.6], radius: 0.6 }, 'inverse'],
      ['Box', { minx: 0.1, miny: 0.1, minz: 0.1 }, 'inverse'],
    ]) {
      const part = (inverse) => value('Weighted Variable Sum', operator(type, { ...settings, [flag]: inverse }), 'zx');
      const [one, other] = [await part(false), await part(true)];
      expect(Math.abs(one)).toBeGreaterThan(0.1);
      expect(one + other, type).toBeCloseTo(0, 12);
    }
  });

  test('Isovolume cuts at both bounds', async () => {
    const slab = operator('Isovolume', { lbound: -1.2, ubound: 1.5, variable: 'sum' });
    expect(await value('Volume', slab)).toBeCloseTo(8 - 1.8 ** 3 / 6 - 1.5 ** 3 / 6, 12);
    expect(await value('MinMax', slab, 'sum')).toEqual([expect.closeTo(-1.2, 12), expect.closeTo(1.5, 12)]);
  });

  test('ThreeSlice, before and after a cut', async () => {
    const [planes, half] = [
      operator('ThreeSlice', { x: 0.1, y: 0.5, z: -0.3 }),
      operator('Clip', { plane1Origin: [0.3, 0, 0] }),
    ];
    expect(await value(AREA, planes)).toBeCloseTo(12, 12);
    expect(await value(AREA, [planes, half])).toBeCloseTo(4 + 2 * 2.6, 12);
    expect(await value(AREA, [half, planes])).toBeCloseTo(4 + 2 * 2.6, 12);
  });

  test('Threshold and Box keep zones whole', async () => {
    expect(await value('Volume', operator('Threshold', { lowerBounds: 0, zonePortions: 0 }))).toBeCloseTo(4, 12);
    expect(await value('Volume', operator('Threshold', { lowerBounds: 0 }), 'zx')).toBeCloseTo(4, 12);
    const around = { minx: -0.6, maxx: 0.5, miny: -0.6, maxy: 0.5, minz: -0.6, maxz: 0.5 };
    expect(await value('Volume', operator('Box', { ...around, amount: 'All' }))).toBeCloseTo(1, 12);
    const speck = { minx: 0.11, maxx: 0.111, miny: 0.23, maxy: 0.231, minz: 0.42, maxz: 0.421 };
    expect(await value('NumZones', operator('Box', speck))).toBe(1);
  });
});

test('spheres and cylinders have the volumes and areas of mathematics', async () => {
  const value = on({ zones: [32, 32, 32] });
  const ball = operator('Clip', { funcType: 'Sphere', radius: 0.9, sphereInverse: true });
  expect((await value('Volume', ball)) / ((4 / 3) * Math.PI * 0.9 ** 3)).toBeCloseTo(1, 2);
  expect((await value(AREA, ball)) / (4 * Math.PI * 0.81)).toBeCloseTo(1, 2);
  const shell = operator('Isovolume', { lbound: 0.5, ubound: 0.9, variable: 'r' });
  expect((await value('Volume', shell)) / ((4 / 3) * Math.PI * (0.9 ** 3 - 0.125))).toBeCloseTo(1, 2);
  const rod = { point1: [-0.3, -0.2, -0.4], point2: [0.3, 0.2, 0.4], radius: 0.6 };
  const length = Math.hypot(0.6, 0.4, 0.8);
  expect((await value('Volume', operator('Cylinder', rod))) / (Math.PI * 0.36 * length)).toBeCloseTo(1, 2);
  const hollow = await value(AREA, operator('Cylinder', { ...rod, inverse: true }));
  expect((hollow - 24) / (2 * Math.PI * 0.6 * (0.6 + length))).toBeCloseTo(1, 2);
});

test('in 2D a sphere is a circle, and a box has no z', async () => {
  const value = on({ zones: [64, 64, 0] });
  expect(await value('2D area', operator('Clip', { funcType: 'Sphere', radius: 0.8 }))).toBeCloseTo(
    4 - Math.PI * 0.64,
    2,
  );
  expect(await value('2D area', operator('Box', { amount: 'All', minz: 5, maxz: 6 }))).toBeCloseTo(1, 12);
});

test('Threshold: portions, several variables, ranges as text, and points', async () => {
  const value = on();
  const volume = (settings) => value('Volume', operator('Threshold', settings));
  expect(await volume({ lowerBounds: 0.5 })).toBe(4);
  expect(await volume({ lowerBounds: 0.1, upperBounds: 0.4 })).toBe(0);
  expect(
    await volume({ listedVarNames: ['x', 'zx'], lowerBounds: [0, -1], upperBounds: [1, 0.3], zonePortions: [0, 0] }),
  ).toBe(2);
  expect(await volume({ listedVarNames: 'zx', boundsInputType: 1, boundsRange: 'min:-0.5, 0.25' })).toBe(4);
  expect(await value('NumZones', operator('Threshold', { lowerBounds: 0.5, outputMeshType: 1 }))).toBe(50);
  await expect(volume({ boundsInputType: 1, boundsRange: '1:x' })).rejects.toThrow('"1:x" is not a list of ranges');
  await expect(volume({ listedVarNames: 'zx', outputMeshType: 1 })).rejects.toThrow('"zx" is zonal');
  expect(await value('Volume', operator('Threshold'), 'mesh')).toBe(8);
  await expect(value('Volume', operator('Threshold', { lowerBounds: 0 }), 'mesh')).rejects.toThrow('"mesh" is a mesh');
});

test('a Box that touches only the bounds of a slanted zone leaves it out', async () => {
  const value = on({ kind: 'curvilinear', zones: [1, 1, 1], warp: (x, y, z) => [x + y, y - x, z] });
  const at = (from) => value('NumZones', operator('Box', { minx: from, maxx: 3, miny: from, maxy: 3 }));
  expect([await at(0.9), await at(1.1)]).toEqual([1, 0]);
});

test('Isovolume of a zonal variable cuts by its nodal means and leaves it zonal', async () => {
  const value = on();
  const cut = operator('Isovolume', { ubound: 0.1 });
  expect(await value('Volume', cut, 'zx')).toBeCloseTo(4.4, 12);
  expect(await value('MinMax', cut, 'zx')).toEqual([-0.75, 0.25]);
});

test('a grid that is clipped across an axis stays a grid, whichever way its axes run', async () => {
  for (const bounds of [
    [-1, 1, -1, 1, -1, 1],
    [1, -1, 1, -1, 1, -1],
  ]) {
    const rig = new Rig(box({ ...fields, bounds }));
    for (const [plane1Normal, plane1Origin, extents, range] of [
      [
        [1, 0, 0],
        [0.1, 0, 0],
        [-1, 0.1, -1, 1, -1, 1],
        [-3, 2.1],
      ],
      [
        [0, -1, 0],
        [0, 0.5, 0],
        [-1, 1, 0.5, 1, -1, 1],
        [-1.5, 3],
      ],
      [
        [0, 0, -2],
        [0, 0, 0.9],
        [-1, 1, -1, 1, 0.9, 1],
        [-1.1, 3],
      ],
    ]) {
      const spec = { variable: 'sum', operators: [operator('Clip', { plane1Normal, plane1Origin })] };
      expect((await rig.blocks(spec))[0].mesh.kind).toBe('rectilinear');
      const found = [...(await rig.value('SpatialExtents', spec)), ...(await rig.value('MinMax', spec))];
      expect(found).toEqual([...extents, ...range].map((end) => expect.closeTo(end, 12)));
    }
  }
});
