import { expect, test } from 'vitest';
import { CURVE_MEASURES } from '../../shared/curve-measures.ts';
import { box } from '../mesh/testing/boxes.ts';
import { operator, Rig } from '../pipeline/testing/in-process.ts';

const close = (values: number[], digits = 9) => values.map((value) => expect.closeTo(value, digits));
const fields = {
  nodal: { x: (x) => x, bumps: (x, y) => Math.abs(x) + 0 * y },
  zonal: { two: () => 2, steps: (x) => (x < 0.5 ? 0 : 4) },
};

test.each([{}, { domains: [2, 2, 2] }, { domains: [2, 2, 1], ghosts: true, kind: 'curvilinear' }])(
  'measures of a cube as %j',
  async (layout: object) => {
    const rig = new Rig(box({ ...fields, zones: [4, 4, 8], ...layout }), { members: 3, slabNodes: 100 });
    // A quarter of the 128 zones hold 4, and the others 0.
    const steps = { variable: 'steps' };
    expect(await rig.value('Population Statistics', steps)).toEqual(close([1, 3 ** 0.5, 3, 2 / 3 ** 0.5, -2 / 3]));
    const [n, g1, g2] = [128, 2 / 3 ** 0.5, -2 / 3];
    expect((await rig.value('Sample Statistics', steps)).slice(2)).toEqual(
      close([
        (3 * n) / (n - 1),
        (g1 * (n * (n - 1)) ** 0.5) / (n - 2),
        (((n + 1) * g2 + 6) * (n - 1)) / (n - 2) / (n - 3),
      ]),
    );
    expect(await rig.value('Moment of Inertia', { variable: 'two' })).toEqual(
      close([1, 0, 0, 0, 1, 0, 0, 0, 1].map((one) => (one * 32) / 3)),
    );

    const ends = { variable: 'two', operators: [operator('Isovolume', { variable: 'bumps', lbound: 0.75 })] };
    const { text, details } = await rig.query('Connected Components Summary', ends);
    expect([text, details]).toMatchObject([
      'Found 2 connected components\n',
      {
        comp_volume: close([1, 1]),
        comp_x: close([-0.875, 0.875]),
        comp_weighted_sum: close([2, 2]),
        comp_bb_z_max: [1, 1],
      },
    ]);
    expect(await rig.value('Number of Connected Components', { variable: 'two' })).toBe(1);

    const line = operator('Lineout', { point1: [0, 0.1, 0.1], point2: [1, 0.1, 0.1] });
    const along = (name: string) => rig.value(name, { variable: 'x', operators: [line] });
    expect([await along('Integrate'), await along('L2Norm'), await along('Expected Value')]).toEqual(
      close([1 / 2, 3 ** -0.5, 1 / 3]),
    );
    await expect(rig.value('Integrate', { variable: 'x' })).rejects.toThrow('needs a curve');
  },
);

test('a grid in slabs is one grid, whose zones and nodes have places', async () => {
  const rig = new Rig(box({ ...fields, zones: [4, 4, 8] }), { members: 2, slabNodes: 100 });
  const plot = { variable: 'x' };
  expect(await rig.query('Grid Information', plot)).toMatchObject({
    value: [0, 0, 5, 5, 9],
    text: 'Grid 0: type=AVT_RECTILINEAR_MESH, dims={5,5,9}\n',
  });
  expect(await rig.value('Zone Center', plot, { element: 127 })).toEqual([0.75, 0.75, 0.875]);
  expect((await rig.query('Node Coords', plot, { element: 1 })).text).toBe('The coords of node 1 are (-0.5, -1, -1).');
});

test('two curves are compared where both are defined, across their crossing', () => {
  const curves = [
    [-1, -1, 0.3, 0.3, 5, 5],
    [0, 1, 2, 1],
  ];
  expect(CURVE_MEASURES['Area Between Curves'].of(...curves)).toBeCloseTo(1, 12);
  expect(CURVE_MEASURES['L2Norm Between Curves'].of(...curves)).toBeCloseTo((2 / 3) ** 0.5, 12);
});
