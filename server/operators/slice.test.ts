import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { pointsOf } from '../mesh/points.ts';
import { box, MESH_KINDS } from '../mesh/testing/boxes.ts';
import { operator, Rig } from '../pipeline/testing/in-process.ts';

const AREA = '3D surface area';
const nodal = { x: (x) => x, y: (_, y) => y, z: (_x, _y, z) => z, place: (...point) => point };
const sliced = (variable: string, fields: object) => ({ variable, operators: [operator('Slice', { ...fields })] });

describe.each(MESH_KINDS)('%s', (kind) => {
  const rig = new Rig(box({ kind, domains: [2, 1, 2], nodal }), { members: 3 });

  test('a plane across an axis cuts the area once: inside zones, on faces, between domains and at both ends', async () => {
    for (const axisType of ['XAxis', 'YAxis', 'ZAxis']) {
      for (const originIntercept of [-1, -0.5, 0, 0.3, 1]) {
        const fields = { axisType, originIntercept, flip: originIntercept === -0.5 };
        expect(await rig.value(AREA, sliced('x', fields))).toBeCloseTo(4, 12);
        const along = await rig.value('MinMax', sliced(axisType[0].toLowerCase(), fields));
        expect(along).toEqual([expect.closeTo(originIntercept, 14), expect.closeTo(originIntercept, 14)]);
      }
    }
  });

  test('diagonal planes through nodes cut a hexagon and a rectangle', async () => {
    const area = (normal: number[]) => rig.value(AREA, sliced('x', { axisType: 'Arbitrary', normal }));
    expect(await area([1, 1, 1])).toBeCloseTo(3 * Math.sqrt(3), 12);
    expect(await area([1, -1, 0])).toBeCloseTo(4 * Math.SQRT2, 12);
  });
});

test('any plane that meets all four upright edges cuts the area that its tilt gives', async () => {
  const rigs = MESH_KINDS.map((kind) => new Rig(box({ kind, zones: [kind === 'rectilinear' ? 70 : 3, 2, 3], nodal })));
  const tilt = fc.double({ min: -0.4, max: 0.4, noNaN: true });
  const property = fc.asyncProperty(fc.constantFrom(...rigs), tilt, tilt, async (rig, a, b) => {
    const fields = { axisType: 'Arbitrary', normal: [a, b, 1], originIntercept: 0.1 };
    expect(await rig.value(AREA, sliced('x', fields))).toBeCloseTo(4 * Math.hypot(a, b, 1), 11);
  });
  await fc.assert(property, { seed: 5, numRuns: 60 });
});

describe('placing and projecting', () => {
  const rig = new Rig(box({ bounds: [1, 5, 10, 18, 100, 116], domains: [2, 1, 1], nodal }), { members: 2 });
  const picture = async (fields: object) => (await rig.draw('Pseudocolor', sliced('x', fields))).summary;

  test.each([
    ['XAxis', [100, 116, 10, 18, 0, 0], ['Z', 'Y']],
    ['YAxis', [1, 5, 100, 116, 0, 0], ['X', 'Z']],
    ['ZAxis', [1, 5, 10, 18, 0, 0], ['X', 'Y']],
  ])("%s keeps the mesh's own coordinates on VisIt's screen axes", async (axisType, bounds, axisLabels) => {
    expect(await picture({ axisType, originType: 'Percent', originPercent: 30 })).toMatchObject({
      spatialDimension: 2,
      bounds,
      axisLabels,
    });
  });

  test.each([
    [{ originIntercept: 12 }, 12],
    [{ originIntercept: 12, flip: true }, 12],
    [{ originType: 'Percent', originPercent: 25 }, 12],
    [{ originType: 'Point', originPoint: [0, 11, 0] }, 11],
    [{ originType: 'Zone', originZone: 2, originZoneDomain: 1 }, 13],
    [{ originType: 'Node', originNode: 6 }, 14],
    [{ axisType: 'ThetaPhi', theta: 0, phi: 0, originIntercept: 15 }, 15],
  ])('%j cuts at y = %d', async (fields, y) => {
    expect((await picture({ ...fields, project2d: false })).bounds).toEqual([1, 5, y, y, 100, 116]);
  });

  test('vectors turn with the picture', async () => {
    const [block] = await rig.blocks(sliced('place', { axisType: 'XAxis', originIntercept: 2 }));
    const points = pointsOf(block.mesh);
    expect(block.fields.get('place')!.values).toEqual(points.map((at, n) => (n % 3 === 2 ? -2 : at)));
  });

  test('a plane that misses says so, and a zone that does not exist is an error', async () => {
    expect(await picture({})).toMatchObject({
      bounds: null,
      triangles: 0,
      warnings: [expect.stringContaining('does not pass')],
    });
    await expect(picture({ originType: 'Zone', originZone: 999 })).rejects.toThrow('domain 0 has no zone 999');
  });
});

test('a typed number meets the end of a mesh stored in single precision, and a mesh far away is cut where asked', async () => {
  const single = new Rig(box({ kind: 'hexahedra', bounds: [0, 1, Math.fround(0.1), Math.fround(0.7), 0, 1], nodal }));
  for (const originIntercept of [0.1, 0.7])
    expect(await single.value(AREA, sliced('x', { originIntercept }))).toBeCloseTo(1, 12);
  const far = new Rig(box({ kind: 'tetrahedra', bounds: [0, 1, 1e9, 1e9 + 1, 0, 1], nodal }));
  expect(await far.value('MinMax', sliced('y', { originIntercept: 1e9 + 0.01 }))).toEqual([1e9 + 0.01, 1e9 + 0.01]);
});

test('a flat mesh is cut into a line, and left whole by its own plane', async () => {
  const rig = new Rig(box({ zones: [4, 4, 0], nodal }));
  expect((await rig.draw('Pseudocolor', sliced('x', { originIntercept: 0.25 }))).pieces).toMatchObject([
    { primitive: 'lines' },
  ]);
  expect(await rig.value(AREA, sliced('x', { axisType: 'ZAxis' }))).toBe(4);
});
