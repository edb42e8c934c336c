import { expect, test } from 'vitest';
import { box } from '../mesh/testing/boxes.ts';
import { operator, Rig } from '../pipeline/testing/in-process.ts';
import { shown } from './wording.ts';

const zonal = { d: (x, y) => (x < -0.5 ? Number.NaN : x + y / 8), none: () => Number.NaN, v: (x) => [3 * x, 4 * x, 0] };
const rig = new Rig(box({ zones: [4, 4, 0], domains: [2, 1, 1], zonal }), { members: 2 });

test('MinMax says where, passes over NaN, and takes the length of a vector', async () => {
  expect(await rig.query('minmax', { variable: 'd' })).toEqual({
    value: [-0.34375, 0.84375],
    text: 'd -- Min = -0.34375 (zone 1 in domain 0 at coord <-0.25, -0.75>)\nd -- Max = 0.84375 (zone 7 in domain 1 at coord <0.75, 0.75>)',
    details: {
      ...{ min: -0.34375, min_element_num: 1, min_domain: 0, min_coord: [-0.25, -0.75] },
      ...{ max: 0.84375, max_element_num: 7, max_domain: 1, max_coord: [0.75, 0.75] },
    },
  });
  expect(await rig.value('MinMax', { variable: 'v' })).toEqual([1.25, 3.75]);
  expect(await rig.value('MinMax', { variable: 'none' })).toBeNull();
});

test('use_actual_data chooses between after and before the operators', async () => {
  const spec = { variable: 'd', operators: [operator('Slice', { originIntercept: 0.1 })] };
  expect((await rig.query('NumZones', spec)).text).toBe('The actual number of zones is 4.');
  expect((await rig.query('NumZones', spec, { use_actual_data: 0 })).text).toBe('The original number of zones is 16.');
});

test('a query that does not fit says why', async () => {
  await expect(rig.query('Volume', { variable: 'd' })).rejects.toThrow('three dimensions');
  await expect(rig.query('MinMax', { variable: 'mesh' })).rejects.toThrow('"mesh" is a mesh');
  await expect(rig.query('Volme', { variable: 'd' })).rejects.toMatchObject({ hint: 'Did you mean "Volume"?' });
});

test("numbers are worded as C's %g does", () => {
  const numbers = [0, 0.02357022, -1234567, 999999.5, 1e-5, 100, -Infinity];
  expect(numbers.map(shown)).toEqual(['0', '0.0235702', '-1.23457e+06', '1e+06', '1e-05', '100', '-inf']);
});
