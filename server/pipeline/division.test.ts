import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import type { SurfacePiece } from '../../shared/protocol/geometry.ts';
import { zoneCenters } from '../mesh/measures/sizes.ts';
import { box, MESH_KINDS } from '../mesh/testing/boxes.ts';
import { enclosedVolume, noise, openEdges, trianglesOf } from '../mesh/testing/checks.ts';
import { type Block, GHOST_HIDDEN, GHOST_REFINED } from '../mesh/types.ts';
import { operator, Rig } from './testing/in-process.ts';

const AREA = '3D surface area';
const bump = (x, y, z) => Math.exp(-3 * (x * x + y * y + z * z)) + 0.01 * noise(1)(x, y, z);
const fields = { nodal: { n: bump }, zonal: { z: bump } };
const iso = operator('Isosurface', { contourMethod: 'Value', contourValue: [0.35] });
const oblique = operator('Slice', { axisType: 'Arbitrary', normal: [1, 2, 3], originIntercept: 0.1, project2d: false });

async function answers(rig: Rig): Promise<number[]> {
  return [
    await rig.value('Volume', { variable: 'mesh' }),
    [await rig.value('NumZones', { variable: 'mesh' })].flat()[0],
    await rig.value(AREA, { variable: 'mesh' }),
    ...(await rig.value('MinMax', { variable: 'z' })),
    await rig.value(AREA, { variable: 'n', operators: [iso] }),
    await rig.value(AREA, { variable: 'z', operators: [iso] }),
    ...(await rig.value('MinMax', { variable: 'n', operators: [oblique] })),
    (await rig.draw('Pseudocolor', { variable: 'z' })).summary.triangles,
  ];
}

describe.each(MESH_KINDS)('%s', (kind) => {
  const zones: [number, number, number] = [4, 4, kind === 'rectilinear' || kind === 'curvilinear' ? 12 : 4];

  test('answers are the same for any domains, ghosts and slabs, and to the bit for any team', async () => {
    const whole = await answers(new Rig(box({ kind, zones, ...fields })));
    expect(whole.slice(0, 3)).toEqual([expect.closeTo(8, 12), expect.any(Number), expect.closeTo(24, 12)]);
    const count = fc.integer({ min: 1, max: 3 });
    const property = fc.asyncProperty(
      fc.tuple(count, count, count),
      fc.boolean(),
      fc.integer({ min: 2, max: 11 }),
      async (domains, ghosts, members) => {
        const blocks = box({ kind, zones, domains, ghosts, ...fields });
        const alone = await answers(new Rig(blocks, { slabNodes: 20 }));
        expect(alone).toEqual(whole.map((value) => expect.closeTo(value, 11)));
        expect(await answers(new Rig(blocks, { slabNodes: 20, members, cacheBytes: 20_000 }))).toEqual(alone);
      },
    );
    await fc.assert(property, { seed: 4, numRuns: 3, examples: [[[1, 1, 1], false, 3]] });
  });

  test('a zonal contour has no cracks, though the files have no ghosts and round their nodes differently', async () => {
    const blocks = box({ kind, zones, domains: [2, 2, 2], ...fields }).map((_, domain) => {
      const bounds = [-1, 1, -1, 1, -1, 1].map((end) => end * (1 + domain * 2e-16));
      return box({ kind, zones, bounds, domains: [2, 2, 2], ...fields })[domain];
    });
    const surfaces = trianglesOf(await new Rig(blocks, { members: 3 }).blocks({ variable: 'z', operators: [iso] }));
    expect(enclosedVolume(surfaces)).toBeGreaterThan(0.01);
    expect(openEdges(surfaces)).toBe(0);
  });

  test('what is drawn of many domains is one closed surface that faces outwards', async () => {
    const rig = new Rig(box({ kind, domains: [2, 2, 1], bounds: [1, -1, -1, 1, -1, 1], ...fields }), { members: 2 });
    const { pieces } = await rig.draw<SurfacePiece>('Pseudocolor', { variable: 'n' });
    const surfaces = pieces.map(({ positions, origin, indices }) => ({
      points: positions.map((at, n) => at + origin[n % 3]),
      indices,
    }));
    expect([openEdges(surfaces), enclosedVolume(surfaces)]).toEqual([0, expect.closeTo(8, 6)]);
  });
});

test('slabs keep the numbers of zones and nodes, and add no ghosts', async () => {
  const blocks = box({ zones: [3, 3, 20], nodal: { n: noise(1) }, zonal: { z: noise(2) } });
  const [whole, cut] = [new Rig(blocks), new Rig(blocks, { slabNodes: 30, members: 3 })];
  expect(await cut.blocks({ variable: 'n' })).toHaveLength(5);
  for (const [name, variable] of [
    ['MinMax', 'n'],
    ['MinMax', 'z'],
    ['NumZones', 'z'],
  ]) {
    expect(await cut.query(name, { variable })).toEqual(await whole.query(name, { variable }));
  }
  const statistics = (rig: Rig) => rig.run({ method: 'statistics', request: { path: 'made-up', state: 0 } });
  expect(await statistics(cut)).toEqual({ ...(await statistics(whole)), points: 336, cells: 180 });
});

test('ghost zones are counted apart, and their values are left out', async () => {
  const blocks = box({ domains: [2, 1, 1], ghosts: true, zonal: { z: () => 1 } });
  for (const { fields, ghostZones } of blocks)
    ghostZones!.forEach((flag, zone) => void (flag && fields.get('z')!.values.fill(9, zone, zone + 1)));
  const rig = new Rig(blocks);
  expect(await rig.value('NumZones', { variable: 'z' })).toEqual([64, 32]);
  expect(await rig.value('MinMax', { variable: 'z' })).toEqual([1, 1]);
  expect((await rig.draw('Pseudocolor', { variable: 'z' })).summary.originalRange).toEqual([1, 1]);
});

function flagInside(block: Block, half: number, flag: number): Block {
  const centers = zoneCenters(block.mesh);
  const inside = (zone: number) => centers.subarray(zone * 3, zone * 3 + 3).every((at) => Math.abs(at) < half);
  return { ...block, ghostZones: new Uint8Array(centers.length / 3).map((_, zone) => (inside(zone) ? flag : 0)) };
}

test.each(['rectilinear', 'hexahedra'] as const)('hidden zones of %s leave a cavity with walls', async (kind) => {
  const rig = new Rig([flagInside(box({ kind })[0], 0.5, GHOST_HIDDEN)]);
  expect([await rig.value('Volume', { variable: 'mesh' }), await rig.value(AREA, { variable: 'mesh' })]).toEqual([
    7, 30,
  ]);
});

test('a refined patch counts once and has no inner walls; with it off, the coarse level shows whole', async () => {
  const coarse = { ...flagInside(box({ zonal: { level: () => 0 } })[0], 0.5, GHOST_REFINED), level: 0 };
  const fine = { ...box({ bounds: [-0.5, 0.5, -0.5, 0.5, -0.5, 0.5], zonal: { level: () => 1 } })[0], level: 1 };
  const rig = new Rig([coarse, fine], { members: 2 });
  const measure = async (levelsOff: number[]) => {
    const spec = { variable: 'level', subsets: { levelsOff, domainsOff: [], materialsOff: [] } };
    return [await rig.value('Volume', spec), await rig.value(AREA, spec), await rig.value('MinMax', spec)];
  };
  expect(await measure([])).toEqual([8, 24, [0, 1]]);
  expect(await measure([1])).toEqual([8, 24, [0, 0]]);
  expect(await measure([0])).toEqual([1, 6, [1, 1]]);
});

test.each([false, true])(
  'a domain that is switched off shows the faces of its neighbour (ghosts: %s)',
  async (ghosts) => {
    const subsets = { domainsOff: [1], levelsOff: [], materialsOff: [] };
    const rig = new Rig(box({ domains: [3, 1, 1], zones: [6, 2, 2], bounds: [0, 3, 0, 1, 0, 1], ghosts }));
    expect(await rig.value('Volume', { variable: 'mesh', subsets })).toBe(2);
    expect(await rig.value(AREA, { variable: 'mesh', subsets })).toBe(12);
  },
);

test('two copies of one block both keep their faces', async () => {
  expect(await new Rig([...box(), ...box()]).value(AREA, { variable: 'mesh' })).toBe(48);
});
