import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { corpusFolder } from '../../e2e/support/needs.ts';
import { operator, Rig } from '../pipeline/testing/in-process.ts';
import { openDatabase } from '../readers/open.ts';

const folder = corpusFolder('simulations');
const cases = (folder ? JSON.parse(readFileSync(join(folder, 'expected.json'), 'utf8')).cases : []).filter(
  ({ format, computed }) => format === 'silo' && computed.meshes,
);

/** `scale` is the largest term, for sums that cancel. */
const agrees = (found, wanted, label, scale = Math.abs(wanted)) =>
  expect.soft(Math.abs(found - wanted), `${label}: ${found}, not ${wanted}`).toBeLessThanOrEqual(1e-5 * scale + 1e-12);

const rigFor = (name) =>
  new Rig(join(folder, cases.find(({ entry }) => entry.endsWith(`/${name}`)).entry), { members: 2 });

describe.runIf(folder)('Silo files that others wrote', { timeout: 60_000 }, () => {
  test.each(cases)('$entry: sizes and sums, by material too', async ({ entry, computed }) => {
    const path = join(folder, entry);
    const rig = new Rig(path, { members: 2 });
    const [[mesh, { volume, area, realZones, storedNodes }]] = Object.entries(computed.meshes);
    const size = volume ?? area ?? storedNodes;
    const sizeQuery = volume ? 'Volume' : area ? '2D area' : 'NumZones';
    agrees(await rig.value(sizeQuery, { variable: mesh }), size, 'size');
    expect([await rig.value('NumZones', { variable: mesh })].flat()[0]).toBe(realZones ?? storedNodes);
    const variables = Object.entries(computed.variables).filter(([, { weightedSum }]) => weightedSum !== undefined);
    const scaleOf = ({ weightedSum, storedRange }) =>
      storedRange[0] < 0 ? size * Math.max(...storedRange.map(Math.abs)) : weightedSum;
    for (const [variable, known] of variables)
      agrees(await rig.value('Weighted Variable Sum', { variable }), known.weightedSum, variable, scaleOf(known));
    const { info } = await (await openDatabase(path)).step(0);
    for (const [set, { sizeByMaterial, pointsByMaterial }] of Object.entries(computed.materials ?? {}).slice(0, 1)) {
      const { materials } = info.materials.find(({ name }) => name === set);
      for (const { number, name } of materials.slice(0, 6)) {
        const subsets = {
          domainsOff: [],
          levelsOff: [],
          materialsOff: materials.map((other) => other.name).filter((other) => other !== name),
        };
        agrees(
          await rig.value(sizeQuery, { variable: mesh, subsets }),
          (sizeByMaterial ?? pointsByMaterial)[number],
          `size of ${name}`,
        );
        for (const [variable, known] of variables.filter(([, { weightedSumByMaterial }]) => weightedSumByMaterial)) {
          const wanted = known.weightedSumByMaterial[number];
          const scale = known.storedRange[0] < 0 ? scaleOf(known) : wanted;
          agrees(
            await rig.value('Weighted Variable Sum', { variable, subsets }),
            wanted,
            `${variable} in ${name}`,
            scale,
          );
        }
      }
    }
  });

  test("VisIt's own answers, where it does not approximate", async () => {
    const [curv2d, bigsil, mixed, globe] = ['curv2d.silo', 'bigsil.silo', 'specmix_quad.silo', 'globe.silo'].map(
      rigFor,
    );
    expect(await curv2d.value('NumNodes', { variable: 'u' })).toEqual([1053, 218]);
    agrees(await curv2d.value('Revolved volume', { variable: 'u' }), 449.134, 'revolved');
    expect((await curv2d.query('MinMax', { variable: 'u' })).details).toMatchObject({
      min_element_num: 946,
      max_element_num: 931,
    });
    expect(await bigsil.value('NumNodes', { variable: 'dist' })).toBe(13824);
    agrees(await bigsil.value('3D surface area', { variable: 'dist' }), 6, 'area');
    agrees(await rigFor('curv3d.silo').value('3D surface area', { variable: 'd' }), 905.286, 'area');
    expect((await mixed.query('PickByZone', { variable: 'Material' }, { element: 297 })).details).toMatchObject({
      incident_nodes: [311, 312, 333, 332],
      Material: {
        Top: expect.closeTo(0.240333, 5),
        'Lower right': expect.closeTo(0.207615, 5),
        Bottom: expect.closeTo(0.552052, 5),
      },
    });
    agrees(await globe.value('3D surface area', { variable: 't' }), 1230.965, 'exact area');
    const half = (planeInverse) =>
      globe.value('Volume', {
        variable: 't',
        operators: [operator('Clip', { plane1Origin: [0.2, 0.3, 0.4], plane1Normal: [1, 1, 1], planeInverse })],
      });
    agrees((await half(false)) + (await half(true)), 4019.39748, 'both halves');
    expect((await half(false)) / 2158.32).toBeCloseTo(1, 1);
  });
});
