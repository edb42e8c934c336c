import { join } from 'node:path';
import { describe, it } from 'vitest';
import { expectedCases, expectSummary, SURFACE_FILE } from '../../server/readers/testing/expected.ts';
import { farglassJson } from '../support/cli.ts';
import { corpusFolder } from '../support/needs.ts';

const meshes = corpusFolder('meshes');

describe.skipIf(!meshes)('farglass info --stats on the mesh corpus', () => {
  it.concurrent.each(expectedCases(meshes))('%s', async (name, expected) => {
    expectSummary(await farglassJson(['info', join(meshes!, name), '--stats']), expected, !SURFACE_FILE.test(name));
  });
});
