import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { corpusFolder } from '../../../e2e/support/needs.ts';
import { openDatabase } from '../../readers/open.ts';
import { expectedCases } from '../../readers/testing/expected.ts';
import { Rig } from '../testing/in-process.ts';
import { chunked, roughly } from './testing/agreement.ts';

const [meshes, simulations] = [corpusFolder('meshes'), corpusFolder('simulations')];

/** Whether the file has an unstructured domain to cut. */
async function agreesInChunks(path: string): Promise<boolean> {
  const step = await (await openDatabase(path)).step(0);
  const [mesh] = step.info.meshes;
  const { zones = 0, nodes = 0 } = (mesh?.domains <= 4 && (await step.domain(mesh.name, 0)).size) || {};
  if ((zones || nodes) < 4 || zones > 50_000) return false;
  const [whole, cut] = [new Rig(path), chunked(path, Math.max(zones, nodes), { members: 3 })];
  const variables = step.info.variables
    .filter((variable) => variable.mesh === mesh.name && variable.components === 1)
    .slice(0, 3);
  const answers = async (rig: Rig) => {
    const found = [await rig.run({ method: 'statistics', request: { path, state: 0 } })];
    for (const name of ['NumZones', 'NumNodes', 'SpatialExtents'])
      found.push(await rig.value(name, { variable: mesh.name }));
    for (const { name: variable } of variables) {
      for (const name of ['MinMax', 'Variable Sum']) found.push(await rig.value(name, { variable }));
      found.push(
        (
          await rig.query(
            'PickByZone',
            { variable },
            { element: (zones || nodes) - 2, domain: mesh.firstDomainNumber ?? 0 },
          )
        ).details,
      );
    }
    const picture = await rig.draw(variables[0] ? 'Pseudocolor' : 'Mesh', {
      variable: variables[0]?.name ?? mesh.name,
    });
    return [...found, picture.summary.triangles];
  };
  expect.soft(await answers(cut), path).toEqual(roughly(await answers(whole)));
  return (await cut.blocks({ variable: mesh.name })).length > mesh.domains;
}

describe.skipIf(!meshes || !simulations)("other programs' files give the same answers in chunks", () => {
  test('meshes', async () => {
    let cut = 0;
    for (const [name] of expectedCases(meshes)) if (await agreesInChunks(join(meshes!, name))) cut++;
    expect(cut).toBeGreaterThan(30);
  }, 120_000);

  test('simulations', async () => {
    const { cases } = JSON.parse(readFileSync(join(simulations!, 'expected.json'), 'utf8'));
    let cut = 0;
    for (const { entry, format } of cases) {
      if (
        !/fpz|hz|csg/.test(entry) &&
        /silo|blueprint|xdmf|vtkhdf/.test(format) &&
        (await agreesInChunks(join(simulations!, entry)))
      )
        cut++;
    }
    expect(cut).toBeGreaterThan(12);
  }, 120_000);
});
