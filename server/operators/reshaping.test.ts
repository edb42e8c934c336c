import { describe, expect, test } from 'vitest';
import { box } from '../mesh/testing/boxes.ts';
import { operator, Rig } from '../pipeline/testing/in-process.ts';

const fields = {
  nodal: { f: (x, y, z) => x + 2 * y + 3 * z, v: (x, y, z) => [x, y, z] },
  zonal: { g: (x, _y, _z) => x, h: (_x, y, _z) => y },
};
const after = (variable: string, ...operators) => ({ variable, operators });

describe.each([
  ['slabs', {}],
  ['domains', { domains: [2, 2, 1] }],
  ['domains with ghosts', { domains: [2, 2, 1], ghosts: true }],
] as const)('on %s', (_, layout: object) => {
  const rigOf = (options: object) =>
    new Rig(box({ ...fields, ...layout, ...options }), { members: 3, slabNodes: 2000 });
  const solid = rigOf({ zones: [16, 16, 16] });
  const flat = rigOf({ zones: [4, 4, 0], bounds: [0, 2, 1, 3, 0, 0] });

  test('SphereSlice has the area of its sphere', async () => {
    const sphere = operator('SphereSlice', { origin: [0.1, 0, 0], radius: 0.8 });
    expect((await solid.value('3D surface area', after('f', sphere))) / (4 * Math.PI * 0.64)).toBeCloseTo(1, 1.6);
  });

  test('ExternalSurface leaves out what lies between blocks', async () => {
    expect(await solid.value('NumZones', after('f', operator('ExternalSurface')))).toBe(6 * 256);
    expect(await flat.value('Total Length', after('f', operator('ExternalSurface')))).toBe(8);
  });

  test('Revolve and Extrude sweep out the volumes that Pappus gives', async () => {
    const volume = (type, attributes) => flat.value('Volume', after('f', operator(type, attributes)));
    const sides = (steps, angle) => steps * Math.sin(angle / steps);
    expect(await volume('Revolve', {})).toBeCloseTo(4 * 2 * sides(30, 2 * Math.PI), 9);
    expect(await volume('Revolve', { meshType: 'ZR', stopAngle: 90 })).toBeCloseTo(4 * sides(30, Math.PI / 2), 9);
    expect(await volume('Extrude', { length: 3, steps: 2 })).toBeCloseTo(12, 9);
    for (const { mesh, fields } of await flat.blocks(after('v', operator('Revolve'))))
      expect([...fields.get('v')!.values]).toEqual([...(mesh as any).points].map((value) => expect.closeTo(value, 6)));
  });

  test('Replicate sets copies side by side', async () => {
    const copies = after('f', operator('Replicate', { xVector: [2, 0, 0], xReplications: 3, zReplications: 2 }));
    expect(await solid.value('Volume', copies)).toBeCloseTo(48, 9);
    expect(await solid.value('SpatialExtents', copies)).toEqual([-1, 5, -1, 1, -1, 2]);
  });

  test('Tube wraps lines in prisms', async () => {
    const area = (...operators) => flat.value('3D surface area', after('g', ...operators));
    const square = { tubeRadiusType: 'Absolute', radiusAbsolute: Math.SQRT1_2, fineness: 4 };
    expect(await area(operator('ExternalSurface'), operator('Tube', square))).toBeCloseTo(4 * 8, 9);
    await expect(area(operator('Tube'))).rejects.toThrow('Tube needs lines');
  });

  test('Project flattens onto a plane, or onto an axis and a radius', async () => {
    const cut = operator('Slice', { axisType: 'XAxis', originIntercept: 0.3, project2d: false });
    expect(await solid.value('2D area', after('f', cut, operator('Project', { projectionType: 'ZYCartesian' })))).toBe(
      4,
    );
    const around = operator('Project', { projectionType: 'ZRCylindrical' });
    expect(await solid.value('SpatialExtents', after('f', around))).toEqual(
      [-1, 1, 0, Math.SQRT2].map((end) => expect.closeTo(end, 9)),
    );
  });

  test('DataBinning gives profiles and projections', async () => {
    const binned = (attributes) =>
      after('g', operator('DataBinning', { dim1BinBasedOn: 'X', dim1NumBins: 2, ...attributes }));
    const valuesOf = async (attributes) => [...(await solid.blocks(binned(attributes)))[0].fields.get('g')!.values];
    expect(await valuesOf({})).toEqual([-0.5, 0.5]);
    expect(await valuesOf({ reductionOperator: 'Count' })).toEqual([2048, 2048]);
    expect(await valuesOf({ reductionOperator: 'Variance' })).toEqual(Array(2).fill(expect.closeTo(63 / 12 / 64, 12)));
    const byValue = { numDimensions: 'Two', dim2Var: 'h', dim2NumBins: 2, varForReduction: 'h' };
    expect(await valuesOf({ ...byValue, reductionOperator: 'Maximum' })).toEqual([-1, -1, 15, 15].map((n) => n / 16));
    const beyond = { dim1SpecifyRange: true, dim1MinRange: 0, dim1MaxRange: 4, reductionOperator: 'PDF' };
    expect(await valuesOf({ ...beyond, outOfBoundsBehavior: 'Discard', removeEmptyValFromCurve: false })).toEqual([
      1, 0,
    ]);
    expect(await solid.value('MinMax', binned({ outputType: 'OutputOnInputMesh' }))).toEqual([-0.5, 0.5]);
  });
});

test('IndexSelect strides across slabs, and keeps the last node', async () => {
  const rig = new Rig(box({ ...fields, zones: [4, 4, 16], bounds: [0, 4, 0, 4, 0, 16] }), {
    members: 3,
    slabNodes: 100,
  });
  const select = operator('IndexSelect', { dim: 'ThreeD', xMin: 1, xMax: 2, yIncr: 4, zMin: 1, zIncr: 6 });
  const [{ mesh, fields: kept }] = await rig.blocks(after('f', select));
  expect((mesh as any).axes.map((axis) => [...axis])).toEqual([
    [1, 2],
    [0, 4],
    [1, 7, 13, 16],
  ]);
  expect([...kept.get('f')!.values.subarray(-4)]).toEqual([49, 50, 57, 58]);
  expect(await rig.value('Volume', after('f', operator('IndexSelect', { xMax: 1, zMax: 1 })))).toBe(64);
});

test('Smooth flattens a rough sheet and holds its rim', async () => {
  const warp = (x, y) => [x, y, Math.abs(x) < 1 && Math.abs(y) < 1 ? 0.1 * Math.sin(37 * x + 11 * y) : 0];
  const rig = new Rig(box({ ...fields, kind: 'curvilinear', zones: [8, 8, 0], warp }));
  expect(await rig.value('3D surface area', after('f'))).toBeGreaterThan(4.2);
  const smooth = operator('Smooth', { relaxationFactor: 0.5, numIterations: 200 });
  expect(await rig.value('3D surface area', after('f', smooth))).toBeCloseTo(4, 6);
});

test('Edge has each edge once, and a closed curve gives a tube with no twist', async () => {
  const cube = new Rig(box({ ...fields, zones: [2, 2, 2] }));
  expect(await cube.value('Total Length', after('f', operator('Edge')))).toBe(27 * 2);
  const square = { tubeRadiusType: 'Absolute', radiusAbsolute: Math.SQRT1_2, fineness: 4, capping: true };
  const cell = new Rig(box({ ...fields, zones: [1, 1, 1] }));
  expect(await cell.value('3D surface area', after('f', operator('Edge'), operator('Tube', square)))).toBeCloseTo(
    12 * 10,
  );

  const sheet = new Rig(box({ nodal: { r: (x, y) => Math.hypot(x, y) }, zones: [40, 40, 0] }));
  const circle = operator('Isosurface', { contourMethod: 'Value', contourValue: [0.8] });
  const tube = operator('Tube', { ...square, radiusAbsolute: 0.1, fineness: 24, scaleByVarFlag: true });
  const torus = 4 * Math.PI ** 2 * 0.8 * 0.08;
  expect((await sheet.value('3D surface area', after('r', circle, tube))) / torus).toBeCloseTo(1, 2);
});
