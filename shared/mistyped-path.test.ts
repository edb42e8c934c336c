import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { suggestPath } from './mistyped-path.ts';

const root = mkdtempSync(join(tmpdir(), 'farglass-mistyped-'));
mkdirSync(join(root, 'runs'));
for (const name of ['disc.pvd', 'step_0010.vtu']) writeFileSync(join(root, 'runs', name), '');
afterAll(() => rmSync(root, { recursive: true }));

test.each([
  ['runs/disk.pvd', 'runs/disc.pvd'],
  ['runs/DISC.PVD', 'runs/disc.pvd'],
  ['runs/disc.pdv', 'runs/disc.pvd'],
  ['runs/disc', 'runs/disc.pvd'],
  ['run/deeper/disc.pvd', 'runs'],
  ['runs/setp_0010.vtu', 'runs/step_0010.vtu'],
])('%s is taken for %s', async (typed, meant) => {
  expect(await suggestPath(join(root, typed), readdir)).toBe(`Did you mean ${join(root, meant)}?`);
});

test.each(['runs/disc.pvd', 'runs/disc.pvd/inside', 'runs/step_0011.vtu', 'runs/temperature.h5'])(
  '%s gets no suggestion',
  async (typed) => {
    expect(await suggestPath(join(root, typed), readdir)).toBeUndefined();
  },
);
