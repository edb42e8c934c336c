import { expect, test } from 'vitest';
import { box } from '../mesh/testing/boxes.ts';
import { operator, Rig } from '../pipeline/testing/in-process.ts';

const nodal = { x: (x) => x, power: (x) => 10 ** (x / 2.5), arrow: (x, y) => [x, y, 0] };
const rig = new Rig(box({ bounds: [0, 10, 0, 1, 0, 1], domains: [2, 1, 1], nodal, zonal: { band: (_, y) => y } }), {
  members: 2,
});

async function levels(fields: object, variable = 'x', before: any[] = []) {
  const blocks = await rig.blocks({ variable, operators: [...before, operator('Isosurface', { ...fields })] });
  return [...new Set(blocks.map((block) => block.fields.get(variable)!.values[0]))].sort((a, b) => a - b);
}

test.each([
  [{ contourNLevels: 4 }, [2, 4, 6, 8]],
  [{ contourNLevels: 1 }, [5]],
  [{ contourNLevels: 4, minFlag: true, min: 1, maxFlag: true, max: 10 }, [1, 4, 7, 10]],
  [{ contourNLevels: 3, minFlag: true, min: 2 }, [2, 5, 8]],
  [{ contourNLevels: 3, minFlag: true, min: 11 }, []],
  [{ contourMethod: 'Percent', contourPercent: [0.1, 25] }, [0.01, 2.5]],
  [{ contourMethod: 'Value', contourValue: [3, 3, 12], maxFlag: true, max: 1 }, [3]],
])('%j gives the levels %j', async (fields, wanted) => {
  expect(await levels(fields)).toEqual(wanted.map((level) => expect.closeTo(level, 12)));
});

test('log levels are even in the exponent, and need a positive range', async () => {
  expect(await levels({ contourNLevels: 3, scaling: 'Log' }, 'power')).toEqual(
    [10, 100, 1000].map((at) => expect.closeTo(at, 9)),
  );
  await expect(levels({ scaling: 'Log' })).rejects.toThrow('limits above zero');
});

test("the plot's own variable colours a surface of another, and stays zonal", async () => {
  const operators = [operator('Isosurface', { variable: 'x', contourNLevels: 2 })];
  const { summary, pieces } = await rig.draw('Pseudocolor', { variable: 'band', operators });
  expect(summary.range).toEqual([0.125, 0.875]);
  expect(pieces[0]).toMatchObject({ scalars: { centering: 'zone' } });
  expect(await rig.value('3D surface area', { variable: 'mesh', operators })).toBeCloseTo(2, 12);
});

test('a slice then gives lines', async () => {
  const operators = [operator('Slice', { originIntercept: 0.4 }), operator('Isosurface', { contourNLevels: 4 })];
  const { summary, pieces } = await rig.draw('Pseudocolor', { variable: 'x', operators });
  expect(summary).toMatchObject({ spatialDimension: 2, range: [2, 8], originalRange: [0, 10] });
  expect(new Set(pieces.map((piece: any) => piece.primitive))).toEqual(new Set(['lines']));
});

test('a vector or a mesh is refused by name', async () => {
  await expect(levels({}, 'arrow')).rejects.toThrow('"arrow" has 3 components');
  await expect(levels({}, 'mesh')).rejects.toThrow('"mesh" is a mesh');
});
