import { mkdirSync, mkdtempSync, rmSync, symlinkSync, utimesSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterEach, beforeEach, expect, test } from 'vitest';
import type { ListRequest } from '../../shared/protocol/files.ts';
import { fileHandlers } from './files.ts';

const context = { signal: new AbortController().signal, emit: async () => undefined };
let home: string;
let files: ReturnType<typeof fileHandlers>;

beforeEach(() => {
  home = mkdtempSync(join(tmpdir(), 'farglass-files-'));
  files = fileHandlers(home);
});
afterEach(() => rmSync(home, { recursive: true }));

function make(...names: string[]) {
  for (const name of names) name.endsWith('/') ? mkdirSync(join(home, name)) : writeFileSync(join(home, name), '');
}
const list = async (request: Partial<ListRequest> = {}) => files.list({ path: '~', ...request }, context);
const names = async (request?: Partial<ListRequest>) => (await list(request)).entries.map(({ name }) => name);

test('lists folders first, numbers in order, series as one, and hidden names on request', async () => {
  make('run10/', 'run2/', '.cache/', 'Zeta.vtk', 'alpha.vtk', 'disc_1.vtu', 'disc_2.vtu', '.bashrc');
  expect(await list()).toMatchObject({ path: home, parent: dirname(home), total: 5 });
  expect((await list()).entries).toEqual([
    { name: 'run2', kind: 'directory' },
    { name: 'run10', kind: 'directory' },
    { name: 'alpha.vtk', kind: 'file' },
    { name: 'disc_*.vtu database', kind: 'series', count: 2 },
    { name: 'Zeta.vtk', kind: 'file' },
  ]);
  expect((await names({ hidden: true, group: false, descending: true })).join(' ')).toBe(
    'run10 run2 .cache Zeta.vtk disc_2.vtu disc_1.vtu alpha.vtk .bashrc',
  );
});

test('filters files and series by text or pattern, and finds one file of a series', async () => {
  make('run/', 'Mesh.VTK', 'disc_1.vtu', 'disc_2.vtu', 'disc_12.vtu');
  expect(await names({ filter: 'mesh' })).toEqual(['run', 'Mesh.VTK']);
  expect(await names({ filter: '*.vtu' })).toEqual(['run', 'disc_*.vtu database']);
  expect(await names({ filter: '_1' })).toEqual(['run', 'disc_1.vtu', 'disc_12.vtu']);
  expect(await names({ filter: 'database' })).toEqual(['run']);
});

test('sorts by size and time, taking those of a series from its last file', async () => {
  for (const [name, bytes, seconds] of [
    ['a', 30, 2],
    ['b', 10, 3],
    ['s9.vtk', 99, 9],
    ['s10.vtk', 20, 1],
  ] as const) {
    writeFileSync(join(home, name), Buffer.alloc(bytes));
    utimesSync(join(home, name), seconds, seconds);
  }
  expect(await names({ sortBy: 'size' })).toEqual(['b', 's*.vtk database', 'a']);
  expect(await names({ sortBy: 'modified', descending: true })).toEqual(['b', 'a', 's*.vtk database']);
  expect(await files.details({ directory: '.', names: ['s*.vtk database', 'gone'] }, context)).toEqual([
    { bytes: 20, modifiedMs: 1000 },
    null,
  ]);
});

test.each([1023, 1024, 1025, 2049])('pages through %i files as they were, while more arrive', async (count) => {
  const all = Array.from({ length: count }, (_, index) => `f${index + 1}`);
  make(...all);
  const first = await names({ group: false, limit: 1000 });
  make('f0');
  expect([...first, ...(await names({ group: false, offset: 1000 }))]).toEqual(all);
  expect(await names({ group: false, offset: 9999 })).toEqual([]);
  expect(await names({ group: false, limit: 1 })).toEqual(['f0']);
});

test('follows a link to a folder, and keeps a broken one', async () => {
  make('real/');
  symlinkSync('real', join(home, 'scratch'));
  symlinkSync('nowhere', join(home, 'broken'));
  expect((await list()).entries.map(({ kind }) => kind)).toEqual(['directory', 'directory', 'file']);
});

test('names the path that cannot be listed, and can be cancelled', async () => {
  make('file');
  await expect(list({ path: 'gone' })).rejects.toThrow(`The folder ${home}/gone does not exist.`);
  await expect(list({ path: '~/file' })).rejects.toMatchObject({ code: 'not-a-folder' });
  await expect(files.list({ path: '~' }, { ...context, signal: AbortSignal.abort() })).rejects.toThrow(/abort/);
});
