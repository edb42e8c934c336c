import { expect, test } from 'vitest';
import { QUERIES as LISTED } from '../../shared/definitions/queries.ts';
import { box, MESH_KINDS } from '../mesh/testing/boxes.ts';
import { madeUpDatabase, operator, Rig } from '../pipeline/testing/in-process.ts';
import { withMaterials } from '../subsets/testing/materials.ts';
import { QUERIES } from './all.ts';

const fields = {
  nodal: { x: (x) => x, one: () => 1, p: (x, y, z) => [x, y, z] },
  zonal: { zx: (x) => x, three: () => 3 },
};
const blocksOf = (options = {}) => box({ ...fields, bounds: [0, 4, 0, 4, 0, 4], ...options });
const near = (values) => values.map((value) => expect.closeTo(value, 9));
const rig = new Rig(blocksOf());

test('the window lists every query, and no other', () => {
  expect([...LISTED.map(({ name }) => name), 'Pick'].sort()).toEqual(QUERIES.map(({ name }) => name).sort());
});

test.each(MESH_KINDS)('%s: integrals and the centroid of a cut', async (kind) => {
  const own = new Rig(blocksOf({ kind, zones: [3, 2, 2] }));
  const corner = {
    variable: 'three',
    operators: [operator('Clip', { plane1Origin: [3, 0, 0], plane1Normal: [1, 1, 1] })],
  };
  expect(await own.value('Weighted Variable Sum', corner)).toBeCloseTo(13.5, 10);
  expect(await own.value('Centroid', corner)).toEqual(near([0.75, 0.75, 0.75]));
  expect(await own.value('Average Value', { variable: 'p' })).toEqual(near([2, 2, 2]));
});

test('texts and keys', async () => {
  const ask = (name, variable, args?) =>
    rig.query(name, { variable, operators: [operator('Box', { amount: 'All', maxx: 2, maxy: 4, maxz: 4 })] }, args);
  expect(await ask('Variable Sum', 'zx')).toEqual({ value: 32, text: 'The total zx is 32', details: { zx: 32 } });
  expect((await ask('Variable Sum', 'p')).text).toBe('The total p is (75, 150, 150)');
  expect((await ask('Average Value', 'x')).text).toBe('The average value of x is 1');
  expect(await ask('Centroid', 'zx')).toEqual({
    value: [1.25, 2, 2],
    text: 'Centroid = (1.25, 2, 2)',
    details: { centroid: [1.25, 2, 2] },
  });
  expect(await ask('NumNodes', 'x')).toEqual({
    value: 75,
    text: 'The actual number of nodes is 75.',
    details: { num_nodes: 75 },
  });
  expect((await ask('SpatialExtents', 'x')).text).toBe('The actual extents are (0, 2, 0, 4, 0, 4)');
  expect((await ask('SpatialExtents', 'x', { use_actual_data: 0 })).details).toEqual({ extents: [0, 4, 0, 4, 0, 4] });
  const series = new Rig(madeUpDatabase([blocksOf(), blocksOf()]));
  expect([
    await series.value('Time', { variable: 'x', state: 1 }),
    await series.value('Cycle', { variable: 'x', state: 1 }),
  ]).toEqual([0.5, 10]);
  await expect(ask('Variable Sum', 'mesh')).rejects.toThrow('Variable Sum needs a variable');
});

test('Variable Sum counts what was cut once, whole, and no new node', async () => {
  const operators = [
    operator('Clip', { plane1Origin: [1.5, 0, 0] }),
    operator('Isovolume', { variable: 'x', lbound: 0.5 }),
  ];
  expect(await rig.value('Variable Sum', { variable: 'three', operators })).toBe(96);
  expect(await rig.value('Variable Sum', { variable: 'one', operators })).toBe(25);
  const surface = [operator('Isosurface', { variable: 'x', contourMethod: 'Value', contourValue: [0.2, 0.7] })];
  expect(await rig.value('Variable Sum', { variable: 'three', operators: surface })).toBe(48);
});

test('a flat mesh revolves about x, and an RZ mesh can weigh by that', async () => {
  const database = madeUpDatabase([blocksOf({ zones: [4, 4, 0] })]);
  expect(await new Rig(database).value('Revolved volume', { variable: 'x' })).toBeCloseTo(64 * Math.PI, 10);
  const integral = (source, args) => new Rig(source).query('Weighted Variable Sum', { variable: 'three' }, args);
  expect((await integral(database, { revolve_rz: 1 })).value).toBe(48);
  const step = await database.step(0);
  step.info.meshes[0].axisLabels = ['Z', 'R'];
  const rz = { ...database, step: async () => step };
  expect((await integral(rz, { revolve_rz: 1 })).value).toBeCloseTo(192 * Math.PI, 10);
  expect(await integral(rz, {})).toMatchObject({ value: 48, text: expect.stringContaining('weighed by area') });
});

test('a zone pick and a node pick mirror each other', async () => {
  const flat = new Rig(
    withMaterials(blocksOf({ zones: [4, 4, 0], domains: [2, 1, 1] }), () => [0.25, 0.75]),
    { members: 2 },
  );
  const vars = ['default', 'x', 'mat'];
  const zone = await flat.query('Pick', { variable: 'zx' }, { coord: [3.2, 1.7], vars, pick_letter: 'A' });
  expect(zone.details).toEqual({
    ...{ filename: 'made-up', pick_letter: 'A', timestep: 0, point: [3.2, 1.7], zone_id: 3, domain_id: 1 },
    ...{ incident_nodes: [4, 5, 8, 7], zx: 3.5, x: { 4: 3, 5: 4, 7: 3, 8: 4 }, mat: { 1: 0.25, 2: 0.75 } },
  });
  expect(zone.text.split('\n')).toEqual([
    ...[
      'A:  made-up',
      'mesh domain 1',
      'Point: <3.2, 1.7>',
      'Zone:  3',
      'Incident Nodes:  4 5 8 7',
      'zx:  <zonal> = 3.5',
    ],
    ...[
      'x:  <nodal>',
      '    (4) = 3',
      '    (5) = 4',
      '    (8) = 4',
      '    (7) = 3',
      'mat:  <material> = 1: 0.25, 2: 0.75',
    ],
  ]);
  const node = await flat.query('NodePick', { variable: 'x' }, { coord: [3.2, 1.7, 0], vars: ['default', 'zx'] });
  expect(node.details).toMatchObject({
    point: [3, 2],
    node_id: 7,
    incident_zones: [2, 3, 4, 5],
    x: 3,
    zx: { 2: 2.5, 3: 3.5, 4: 2.5, 5: 3.5 },
  });
  expect(
    (await flat.query('PickByNode', { variable: 'x' }, { element: 7, domain: 1, vars: ['default', 'zx'] })).details,
  ).toEqual(node.details);
  expect(await flat.value('PickByZone', { variable: 'zx' }, { element: 3, domain: 1 })).toBe(3.5);
  await expect(flat.query('PickByZone', { variable: 'zx' }, { element: 8 })).rejects.toThrow('domain 0 has no zone 8');
  expect(await flat.query('ZonePick', { variable: 'zx' }, { coord: [9, 9] })).toMatchObject({
    value: null,
    text: 'The point is not on the mesh.',
  });
});

test('picks give the numbers of the stored mesh after it is cut and moved, also in slabs', async () => {
  const slabs = new Rig(blocksOf({ zones: [4, 4, 16], bounds: [0, 4, 0, 4, 0, 16] }), { members: 2, slabNodes: 100 });
  const ids = async (operators, coord) => [
    (await slabs.query('ZonePick', { variable: 'x', operators }, { coord })).details.zone_id,
    (await slabs.query('NodePick', { variable: 'x', operators }, { coord })).details.node_id,
  ];
  // All of these are the stored point (1.2, 2.7, 8.4).
  const expected = [1 + 2 * 4 + 8 * 16, 1 + 3 * 5 + 8 * 25];
  expect(await ids([], [1.2, 2.7, 8.4])).toEqual(expected);
  expect(await ids([operator('Slice', { originIntercept: 2.7 })], [1.2, 8.4])).toEqual(expected);
  expect(
    await ids([operator('Reflect'), operator('Transform', { doTranslate: true, translateX: 10 })], [11.2, -2.7, 8.4]),
  ).toEqual(expected);
  expect(await ids([operator('Isosurface', { contourMethod: 'Value', contourValue: 1.2 })], [1.201, 2.7, 8.4])).toEqual(
    expected,
  );
  expect(
    (await slabs.query('PickByNode', { variable: 'x' }, { element: expected[1] })).details.incident_zones,
  ).toHaveLength(8);
  const coarse = [operator('Resample', { samplesX: 2, samplesY: 2, samplesZ: 2 })];
  expect(await ids(coarse, [1.2, 2.7, 8.4])).toEqual([0, 6]);
});

test('Lineout leaves a gap outside the mesh', async () => {
  const { details } = await rig.query(
    'Lineout',
    { variable: 'x' },
    { start_point: [-2, 1, 1], end_point: [4, 1, 1], num_samples: 4 },
  );
  expect(details).toEqual({ distance: near([0, 2, 4, 6]), values: [null, ...near([0, 2, 4])] });
});
