import { join } from 'node:path';
import { expect, test } from 'vitest';
import { corpusFolder } from '../../e2e/support/needs.ts';
import { box, MESH_KINDS } from '../mesh/testing/boxes.ts';
import { GHOST_REFINED } from '../mesh/types.ts';
import { madeUpDatabase, operator, Rig } from '../pipeline/testing/in-process.ts';
import { openDatabase } from '../readers/open.ts';
import { withMaterials } from './testing/materials.ts';

const without = (off) => ({ domainsOff: [], levelsOff: [], materialsOff: [], ...off });
const only = (name) => without({ materialsOff: ['1', '2', '3'].filter((other) => other !== name) });

test.each(MESH_KINDS)('%s: each material keeps its volume and its own values', async (kind) => {
  const rig = new Rig(
    withMaterials(box({ kind, zones: [2, 2, 2] }), (x, y) => [0.3 + 0.2 * x, 0.5 - 0.2 * x - 0.1 * y, 0.2 + 0.1 * y]),
  );
  for (const [at, share] of [0.3, 0.5, 0.2].entries()) {
    const spec = { variable: 'den', subsets: only(String(at + 1)) };
    expect(await rig.value('Volume', spec)).toBeCloseTo(8 * share, 8);
    expect(await rig.value('Weighted Variable Sum', spec)).toBeCloseTo(8 * share * (at + 1), 8);
  }
});

test('a flat interface is found where it is, and operators work on the result', async () => {
  const left = (x) => Math.min(1, Math.max(0, (0.35 - x) / 0.5));
  const rig = new Rig(
    withMaterials(box({ domains: [2, 2, 1] }), (x) => [left(x), 1 - left(x)]),
    { members: 2 },
  );
  const spec = { variable: 'den', subsets: only('2') };
  expect((await rig.value('SpatialExtents', spec))[0]).toBeCloseTo(0.1, 9);
  expect(await rig.query('3D surface area', spec)).toMatchObject({
    value: expect.closeTo(8 + 7.2, 8),
    text: expect.stringContaining('may include'),
  });
  expect(await rig.value('2D area', { ...spec, operators: [operator('Slice', { originIntercept: 0.2 })] })).toBeCloseTo(
    1.8,
    8,
  );
});

test('fractions that do not fill a zone leave the rest empty', async () => {
  const rig = new Rig(withMaterials(box({ zones: [2, 2, 0] }), (x) => (x < 0 ? [0.25] : [0.5, 0.25])));
  expect(await rig.value('2D area', { variable: 'den', subsets: only('1') })).toBeCloseTo(1.5, 8);
  expect(await rig.value('2D area', { variable: 'den', subsets: only('2') })).toBeCloseTo(0.5, 8);
});

test('domains and levels can be switched off, and a Subset plot shows the levels', async () => {
  const [coarse] = box({ zones: [2, 1, 1], zonal: { level: () => 0 } });
  const [fine] = box({ zones: [2, 2, 2], bounds: [0, 1, -1, 1, -1, 1], zonal: { level: () => 1 } });
  const database = madeUpDatabase([
    [
      { ...coarse, level: 0, ghostZones: Uint8Array.of(0, GHOST_REFINED) },
      { ...fine, level: 1 },
    ],
  ]);
  const step = await database.step(0);
  step.info.meshes[0].levels = 2;
  const rig = new Rig({ ...database, step: async () => step }, { members: 2 });
  const sizes = async (off) => [
    await rig.value('Volume', { variable: 'level', subsets: without(off) }),
    await rig.value('Weighted Variable Sum', { variable: 'level', subsets: without(off) }),
  ];
  expect(await sizes({})).toEqual([8, 4]);
  expect(await sizes({ levelsOff: [1] })).toEqual([8, 0]);
  expect(await sizes({ levelsOff: [0] })).toEqual([4, 4]);
  expect(await sizes({ domainsOff: [0] })).toEqual([4, 4]);
  const { summary, pieces } = await rig.draw('Subset', { variable: 'mesh', operators: [operator('Reflect')] });
  expect(summary.categories).toEqual(['level 0', 'level 1']);
  expect(
    new Set(pieces.flatMap(({ scalars }) => [...scalars.values].map((value) => value + (scalars.offset ?? 0)))),
  ).toEqual(new Set([0, 1]));
});

const simulations = corpusFolder('simulations');

test.runIf(simulations)(
  'a Carpet grid of several components fills its box once, whichever finest levels are off',
  async () => {
    const rig = new Rig(join(simulations, 'kuibit/tov/output-0000/static_tov/rho.xz.h5'));
    const [{ name: variable }] = (await (await openDatabase(rig.pipeline({ variable: '' }).path)).step(0)).info
      .variables;
    for (const levelsOff of [[], [4], [1, 2, 3, 4]]) {
      expect(await rig.value('2D area', { variable, subsets: without({ levelsOff }) })).toBe(232 ** 2);
    }
    const text = async (levelsOff) => (await rig.query('2D area', { variable, subsets: without({ levelsOff }) })).text;
    expect(await text([2])).toContain('Levels 1 and 3 overlap');
    expect(await text([0, 4])).not.toContain('overlap');
  },
);
