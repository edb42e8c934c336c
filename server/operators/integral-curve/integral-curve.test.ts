import { expect, test } from 'vitest';
import { box, MESH_KINDS } from '../../mesh/testing/boxes.ts';
import { operator, Rig } from '../../pipeline/testing/in-process.ts';
import { seedPoints } from './seeds.ts';

const variable = 'operators/IntegralCurve/v';
const helix = (x, y) => [-y, x, 0.05];

async function follow(rig, settings) {
  const blocks = await rig.blocks({ variable, operators: [operator('IntegralCurve', settings)] });
  return blocks.flatMap(({ mesh, fields }) =>
    [...fields.get(variable).values].map((value, at) => ({ value, at: [...mesh.points.subarray(at * 3, at * 3 + 3)] })),
  );
}

const gap = (a, b) => Math.hypot(...a.map((part, axis) => part - b[axis]));
const onHelix = (t) => [0.6 * Math.cos(t), 0.6 * Math.sin(t), 0.05 * t];

test.each(MESH_KINDS)('a helix is followed both ways across domains of %s', async (kind) => {
  const rig = new Rig(box({ kind, zones: [2, 2, 2], domains: [2, 2, 1], nodal: { v: helix } }), { members: 3 });
  const rows = await follow(rig, {
    pointSource: [0.6, 0, 0],
    integrationDirection: 'Both',
    terminateByTime: true,
    termTime: 7,
    relTol: 1e-7,
    dataValue: 'TimeRelative',
  });
  expect([Math.min(...rows.map(({ value }) => value)), Math.max(...rows.map(({ value }) => value))]).toEqual([
    expect.closeTo(-7, 9),
    expect.closeTo(7, 9),
  ]);
  expect(Math.max(...rows.map(({ value, at }) => gap(at, onHelix(value))))).toBeLessThan(2e-4);
});

test('fixed steps have the order of their method', async () => {
  const rig = new Rig(box({ nodal: { v: helix } }));
  const error = async (integrationType, maxSteps) =>
    gap(
      (await follow(rig, { pointSource: [0.6, 0, 0], integrationType, maxSteps, maxStepLength: 1 / maxSteps })).at(-1)
        .at,
      onHelix(1),
    );
  expect(Math.log2((await error('Euler', 20)) / (await error('Euler', 40)))).toBeCloseTo(1, 1);
  expect(Math.log2((await error('RK4', 10)) / (await error('RK4', 20)))).toBeCloseTo(4, 1);
});

test("a dipole's field line keeps r / sin² of its colatitude, the same on any team", async () => {
  const dipole = (x, y, z) =>
    [3 * x * z, 3 * y * z, 2 * z * z - x * x - y * y].map((part) => part / (Math.hypot(x, y, z) ** 5 + 1e-9));
  const shape = { zones: [40, 4, 40], bounds: [0, 1, -0.05, 0.05, -0.5, 0.5], nodal: { v: dipole } };
  const settings = {
    pointSource: [0.8, 0, 0],
    integrationDirection: 'Both',
    terminateByDistance: true,
    termDistance: 0.8,
    relTol: 1e-6,
    dataValue: 'ArcLength',
  };
  const whole = await follow(new Rig(box(shape)), settings);
  expect(whole.at(-1).value).toBeCloseTo(0.8, 12);
  for (const { at } of whole) expect(Math.hypot(...at) ** 3 / at[0] ** 2).toBeCloseTo(0.8, 1.5);
  for (const rig of [
    new Rig(box({ ...shape, domains: [3, 1, 3] }), { members: 4 }),
    new Rig(box(shape), { members: 2, slabNodes: 1000 }),
  ]) {
    const cut = await follow(rig, settings);
    expect(cut).toHaveLength(whole.length);
    expect(Math.max(...cut.map(({ at }, row) => gap(at, whole[row].at)))).toBeLessThan(1e-6);
  }
});

test('a curve ends at the edge, carries a variable, and can be cropped', async () => {
  const rig = new Rig(box({ zones: [4, 4, 0], zonal: { v: () => [2, 0] }, nodal: { f: (x) => 10 * x } }));
  const rows = await follow(rig, { dataValue: 'Variable', dataVariable: 'f' });
  expect(rows.at(-1)).toEqual({ value: expect.closeTo(10, 3), at: [expect.closeTo(1, 4), 0, 0] });
  const cropped = await follow(rig, { cropBeginFlag: true, cropBegin: 0.1, cropEndFlag: true, cropEnd: 0.2 });
  expect([cropped[0].at[0], cropped.at(-1).at[0]]).toEqual([expect.closeTo(0.2, 10), expect.closeTo(0.4, 10)]);
});

test('vorticity is the length of the curl, across domains and slabs and in a plane', async () => {
  // The curl is (0, -2x, 2), and central differences of it are exact.
  const shape = { zones: [8, 8, 8], nodal: { v: (x, y) => [-y, x, x * x] } };
  const settings = {
    pointSource: [0.6, 0, -0.6],
    terminateByTime: true,
    termTime: 6,
    integrationType: 'RK4',
    dataValue: 'Vorticity',
  };
  for (const rig of [
    new Rig(box({ ...shape, domains: [2, 2, 1] }), { members: 3 }),
    new Rig(box(shape), { members: 2, slabNodes: 250 }),
  ]) {
    const rows = await follow(rig, settings);
    expect(rows.at(-1).at[2]).toBeGreaterThan(0.4);
    for (const { value, at } of rows) expect(value).toBeCloseTo(2 * Math.hypot(at[0], 1), 6);
  }
  const flat = new Rig(box({ zones: [4, 4, 0], nodal: { v: (x, y) => [3 * y, -3 * x] } }));
  expect((await follow(flat, { ...settings, pointSource: [0.5, 0, 0] })).at(-1).value).toBeCloseTo(6, 9);
});

test('the other colourings of a straight line have their exact values', async () => {
  const rig = new Rig(box({ nodal: { v: () => [2, 0, 0], w: (x) => [3 + 3 * x, 4 + 4 * x, 0] } }));
  const steps = { integrationType: 'RK4', maxStepLength: 0.1, maxSteps: 4, dataVariable: 'w' };
  const expected = { Speed: 2, ClosedCurve: 2, AverageDistanceFromSeed: 0.4, Variable: 9, VariableAtSeed: 5 };
  for (const [dataValue, value] of Object.entries(expected))
    expect((await follow(rig, { ...steps, dataValue })).at(-1).value, dataValue).toBeCloseTo(value, 9);
});

test('the colour range is that of the curves, and a seed outside or at rest is no failure', async () => {
  const rig = new Rig(box({ nodal: { v: (x) => [100 * x, 0, 0] } }));
  const draw = async (settings) =>
    (await rig.draw('Pseudocolor', { variable, operators: [operator('IntegralCurve', settings)] })).summary;
  const summary = await draw({
    sourceType: 'PointList',
    pointList: [0.5, 0, 0, 0, 0, 0, 9, 9, 9, -0.5, 0, 0],
    dataValue: 'SeedPointID',
  });
  expect(summary.originalRange).toEqual([0, 3]);
  expect(summary.warnings).toEqual(['1 of 4 curves have their seed outside the mesh.']);
});

test('seeds lie on their shapes', () => {
  const seeds = (settings) => seedPoints(operator('IntegralCurve', settings).attributes, [0, 1, 0, 2, 0, 3]);
  expect(seeds({ sourceType: 'SpecifiedLine', sampleDensity0: 3 })).toEqual([
    [0, 0, 0],
    [0.5, 0, 0],
    [1, 0, 0],
  ]);
  expect(seeds({ sourceType: 'SpecifiedPlane', sampleDistance0: 2, sampleDistance1: 4 })).toEqual([
    [-1, -2, 0],
    [1, -2, 0],
    [-1, 2, 0],
    [1, 2, 0],
  ]);
  expect(
    seeds({ sourceType: 'SpecifiedBox', sampleDensity0: 3, sampleDensity1: 3, sampleDensity2: 3, fillInterior: false }),
  ).toHaveLength(26);
  for (const sourceType of ['Circle', 'SpecifiedSphere']) {
    for (const randomSamples of [false, true]) {
      const points = seeds({
        sourceType,
        randomSamples,
        radius: 2,
        fillInterior: false,
        sampleDensity0: 5,
        numberOfRandomSamples: 9,
      });
      expect(points.length).toBeGreaterThanOrEqual(5);
      for (const point of points) expect(Math.hypot(...point)).toBeCloseTo(2, 12);
    }
  }
  const ball = seeds({ sourceType: 'SpecifiedSphere', randomSamples: true, numberOfRandomSamples: 4000 });
  expect(ball.filter((point) => Math.hypot(...point) < 0.5).length / 4000).toBeCloseTo(1 / 8, 1.5);
});

test('many curves in a small mesh are the same when every member follows its own', async () => {
  const blocks = box({ domains: [2, 1, 1], nodal: { v: helix } });
  const pointList = Array.from({ length: 200 }, (_, at) => [0.2 + at / 400, 0.01, 0]).flat();
  const settings = { sourceType: 'PointList', pointList, integrationDirection: 'Both', maxSteps: 6 };
  expect(await follow(new Rig(blocks, { members: 3 }), settings)).toEqual(await follow(new Rig(blocks), settings));
});
