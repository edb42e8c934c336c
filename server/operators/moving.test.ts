import { describe, expect, test } from 'vitest';
import { pointsOf } from '../mesh/points.ts';
import { box, MESH_KINDS } from '../mesh/testing/boxes.ts';
import { operator, Rig } from '../pipeline/testing/in-process.ts';

const linear = (x, y, z) => 1 + 2 * x - 3 * y + 5 * z;
const fields = {
  nodal: { f: linear, x: (x) => x, p: (x, y, z) => [x, y, z] },
  zonal: { zx: (x) => x, zp: () => [1, 2, 3] },
};
const unitBox = (options = {}) => new Rig(box({ ...fields, bounds: [0, 1, 0, 1, 0, 1], ...options }));
const near = (values, digits = 10) => Array.from(values, (value) => expect.closeTo(value, digits));
const spec = (variable, ...operators) => ({ variable, operators });

describe.each(MESH_KINDS)('%s', (kind) => {
  const rig = unitBox({ kind, zones: [2, 3, 2] });

  test('Reflect makes one solid of its copies, and mirrors vectors', async () => {
    const all = operator('Reflect', { reflections: [1, 1, 1, 1, 1, 1, 1, 1] });
    expect(await rig.value('Volume', spec('f', all))).toBeCloseTo(8, 12);
    expect(await rig.value('3D surface area', spec('f', all))).toBeCloseTo(24, 12);
    for (const block of await rig.blocks(spec('p', all)))
      expect([...block.fields.get('p').values]).toEqual(near(pointsOf(block.mesh)));
    const cone = operator('Isosurface', { contourMethod: 'Value', contourValue: 0.4 });
    expect(await rig.value('3D surface area', spec('x', all, cone))).toBeCloseTo(8, 12);
    const slice = operator('Slice', { axisType: 'ZAxis', originIntercept: -0.3 });
    expect(await rig.value('2D area', spec('x', all, slice))).toBeCloseTo(4, 12);
  });

  test('Transform rotates, then scales, then translates', async () => {
    const moved = operator('Transform', {
      doRotate: true,
      rotateAmount: 90,
      doScale: true,
      scaleX: 2,
      doTranslate: true,
      translateZ: 5,
    });
    expect(await rig.value('SpatialExtents', spec('f', moved))).toEqual(near([-2, 0, 0, 1, 5, 6]));
    expect(await rig.value('Average Value', spec('zp', moved))).toEqual(near([-4, 1, 3]));
  });

  test('Displace by a nodal or a zonal vector', async () => {
    expect(await rig.value('Volume', spec('f', operator('Displace', { variable: 'p', factor: 0.5 })))).toBeCloseTo(
      1.5 ** 3,
      12,
    );
    expect(await rig.value('SpatialExtents', spec('zp', operator('Displace')))).toEqual(near([1, 2, 2, 3, 3, 4]));
  });

  test('Resample and Lineout give a linear field exactly', async () => {
    const [grid] = await rig.blocks(
      spec(
        'f',
        operator('Resample', { useExtents: false, endX: 1.5, samplesX: 4, samplesY: 3, samplesZ: 5, defaultValue: -9 }),
      ),
    );
    const points = pointsOf(grid.mesh);
    const expected = Array.from({ length: 60 }, (_, at) =>
      points[at * 3] > 1 ? -9 : linear(...points.subarray(at * 3)),
    );
    expect([...grid.fields.get('f').values]).toEqual(near(expected, 7));
    const [line, ...others] = await rig.blocks(
      spec('f', operator('Lineout', { point1: [-1, 0.3, 0.2], point2: [2, 0.3, 0.2] })),
    );
    const distances = [...line.mesh.axes[0]];
    expect([others.length, distances[0], distances.at(-1)]).toEqual(near([0, 1, 2]));
    expect(distances).toContainEqual(expect.closeTo(1.5, 10));
    expect([...line.fields.get('f').values]).toEqual(
      near(
        distances.map((along) => linear(along - 1, 0.3, 0.2)),
        7,
      ),
    );
  });
});

test('Reflect: the default copy, an octant, a given place, and a slanted plane', async () => {
  const extents = (settings) => unitBox().value('SpatialExtents', spec('f', operator('Reflect', settings)));
  expect(await extents({})).toEqual(near([0, 1, -1, 1, 0, 1]));
  expect(await extents({ octant: 'PXNYPZ' })).toEqual(near([0, 1, 0, 2, 0, 1]));
  expect(await extents({ useZBoundary: false, specifiedZ: 3, reflections: [0, 0, 0, 0, 1, 0, 0, 0] })).toEqual(
    near([0, 1, 0, 1, 5, 6]),
  );
  expect(await extents({ reflectType: 'Plane', planeNormal: [1, 1, 0] })).toEqual(near([-1, 1, -1, 1, 0, 1]));
  expect(await unitBox().value('Variable Sum', spec('zx', operator('Reflect')))).toBeCloseTo(64, 12);
});

test('Transform by a matrix and by its inverse is no change', async () => {
  const matrix = { transformType: 'Linear', m00: 0, m01: 2, m10: 1, m12: 0.5, m03: 7, m21: -1 };
  const [there, back] = [
    operator('Transform', matrix),
    operator('Transform', { ...matrix, invertLinearTransform: true }),
  ];
  expect(await unitBox().value('SpatialExtents', spec('f', there))).toEqual(near([7, 9, 0, 2.5, -1, 1]));
  const [block] = await unitBox().blocks(spec('p', there, back));
  expect([...pointsOf(block.mesh)]).toEqual(near(pointsOf(box({ bounds: [0, 1, 0, 1, 0, 1] })[0].mesh)));
  const flat = operator('Transform', { transformType: 'Linear', m22: 0, invertLinearTransform: true });
  await expect(unitBox().value('Volume', spec('f', flat))).rejects.toThrow('no inverse');
});

test('a box in spherical coordinates becomes a ball, and the radial vector points outwards', async () => {
  const rig = new Rig(
    box({ zones: [2, 48, 96], bounds: [0.5, 1, 0, Math.PI, 0, 2 * Math.PI], nodal: { out: () => [1, 0, 0] } }),
  );
  const toCartesian = operator('Transform', {
    transformType: 'Coordinate',
    inputCoordSys: 'Spherical',
    outputCoordSys: 'Cartesian',
  });
  expect((await rig.value('Volume', spec('out', toCartesian))) / ((4 / 3) * Math.PI * 0.875)).toBeCloseTo(1, 2);
  const [{ mesh, fields: found }] = await rig.blocks(spec('out', toCartesian));
  const point = pointsOf(mesh).subarray(3000, 3003);
  expect([...found.get('out').values.subarray(3000, 3003)]).toEqual(
    near(
      point.map((part) => part / Math.hypot(...point)),
      7,
    ),
  );
});

test('a ring unrolls to a rectangle, with no zone stretched across it', async () => {
  const warp = (r, angle) => [r * Math.cos(angle), r * Math.sin(angle), 0];
  const rig = new Rig(box({ zones: [2, 10, 0], bounds: [1, 2, 0.1, 0.1 + 2 * Math.PI, 0, 0], warp }));
  const unrolled = operator('Transform', { transformType: 'Coordinate', outputCoordSys: 'Cylindrical' });
  expect(await rig.value('2D area', spec('mesh', unrolled))).toBeCloseTo(2 * Math.PI, 10);
});

test('Elevate: true heights, fitted heights, and scales', async () => {
  const rig = unitBox({ zones: [4, 4, 0], nodal: { h: (x) => 1 + 3 * x, tall: (x) => 1 + 99 * x } });
  const heights = async (variable, settings) =>
    (await rig.value('SpatialExtents', spec(variable, operator('Elevate', settings)))).slice(4);
  expect(await rig.value('3D surface area', spec('h', operator('Elevate')))).toBeCloseTo(Math.sqrt(10), 12);
  expect(await heights('tall', {})).toEqual(near([0, 1]));
  expect(await heights('tall', { useXYLimits: 'Never', scaling: 'Log' })).toEqual(near([0, 2]));
  expect(await heights('h', { useXYLimits: 'Always', maxFlag: true, max: 7 })).toEqual(near([0, 0.5]));
  expect(await heights('h', { useXYLimits: 'Always', maxFlag: true, max: 7, scaling: 'Skew', skewFactor: 9 })).toEqual(
    near([0, 0.25]),
  );
  expect(await heights('mesh', { zeroFlag: true })).toEqual([0, 0]);
  await expect(unitBox().value('Volume', spec('f', operator('Elevate')))).rejects.toThrow('needs a mesh in 2D');
});

test('Resample: zonal output, a Box as its extents, overlaps, and a grid of several slabs', async () => {
  const zonal = operator('Resample', { cellCenteredOutput: true, samplesX: 3 });
  expect(await unitBox().value('NumZones', spec('f', zonal))).toBe(300);
  expect(await unitBox().value('Weighted Variable Sum', spec('f', zonal))).toBeCloseTo(3, 10);
  const inBox = [operator('Box', { minx: 0.1, maxx: 0.2 }), operator('Resample')];
  expect(await unitBox().value('MinMax', spec('x', ...inBox))).toEqual(near([0.1, 0.2]));
  const twice = new Rig(
    [5, 9, 2].map((value, domain) => ({ ...box({ nodal: { f: () => value } })[0], domain })),
    { members: 2 },
  );
  for (const [tieResolver, value] of Object.entries({ random: 5, largest: 9, smallest: 2 })) {
    expect(await twice.value('MinMax', spec('f', operator('Resample', { tieResolver })))).toEqual(near([value, value]));
  }
  const large = operator('Resample', { samplesX: 85, samplesY: 80, samplesZ: 80 });
  const team = new Rig(box({ ...fields, bounds: [0, 1, 0, 1, 0, 1] }), { members: 2 });
  expect((await team.value('Variable Sum', spec('f', large))) / (85 * 80 * 80)).toBeCloseTo(3, 10);
}, 60_000);

test('Lineout: a point in each zone for zonal data, a break at a hole, and a curve that Transform scales', async () => {
  const rig = unitBox({ kind: 'curvilinear', zones: [4, 4, 0] });
  const line = operator('Lineout', { point1: [0, 0.5, 0], point2: [1, 0.5, 0] });
  const curve = async (variable, ...operators) => {
    const [{ x, y }] = (await rig.draw('Curve', spec(variable, ...operators))).pieces;
    return [[...x], [...y]];
  };
  const middles = [0.125, 0.375, 0.625, 0.875];
  expect(await curve('zx', line)).toEqual([near(middles), near(middles)]);
  const hole = operator('Box', { minx: 0.3, maxx: 0.4, inverse: true });
  expect((await curve('x', hole, line))[1]).toEqual([...near([0, 0.25]), Number.NaN, ...near([0.5, 0.75, 1])]);
  const three = operator('Lineout', { ...line.attributes, samplingOn: true, numberOfSamplePoints: 3 });
  const scaled = operator('Transform', { doScale: true, scaleX: 2, scaleY: 10 });
  expect(await curve('operators/Lineout/x', three, scaled)).toEqual([near([0, 1, 2]), near([0, 5, 10])]);
});

test('an expression can be deferred until after Resample', async () => {
  const operators = [
    operator('Resample', { samplesX: 3, samplesY: 3, samplesZ: 3 }),
    operator('DeferExpression', { exprs: 'size' }),
  ];
  const expressions = [{ name: 'size', definition: 'volume(mesh) * x' }];
  expect(await unitBox().value('MinMax', { variable: 'size', expressions, operators })).toEqual(
    near([0.25 / 8, 0.75 / 8]),
  );
});
