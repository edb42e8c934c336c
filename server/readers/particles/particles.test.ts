import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { readMesh } from '../hdf5/testing/measure.ts';
import { describeSource } from '../open.ts';

const folder = mkdtempSync(join(tmpdir(), 'particles-'));
afterAll(() => rmSync(folder, { recursive: true }));

function write(name, content) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

/** Time 1 is written again after a restart, and time 3 is unfinished. */
const FRAMES = [
  [0, 1, 2, 3, 4, 5, 6],
  [1, 9, 9, 9, 9, 9, 9],
  [1, 2, 3, 4, 5, 6, 7],
  [2, 3, 4, 5, 6, 7, 8],
];
const rows = FRAMES.flatMap(([t, ...xyz]) => [
  [t, ...xyz.slice(0, 3), 0.5],
  [t, ...xyz.slice(3), 0.5],
]);
const lines = (table, apart = ' ') => table.map((row) => `${row.join(apart)}\n`).join('');
const doubles = FRAMES.flatMap(([t, x, y, z, u, v, w]) => [t, x, u, y, v, z, w]);
const HEADER = '# Col. 1: Time (cctk_time). Subsequent columns: x,y,z coordinate of particle i\n';

test.each([
  ['bhns_particles.mon', `${lines(rows)}3 1 1 1 0.5\n3 1`],
  [
    'excel_particles.mon',
    `\ufeffx;y;z;Time\r\n${lines(
      rows.map(([t, x, y, z]) => [x, y, z, t]),
      ';',
    )}`,
  ],
  ['particles.asc', `${HEADER}${lines(FRAMES)}3 1 1`],
  [
    'particles.bin',
    Buffer.concat([Int32Array.of(3, 2), Float64Array.of(...doubles, 3, 1)].map((a) => Buffer.from(a.buffer))),
  ],
])('%s', async (name, content) => {
  const path = write(name, content);
  expect(await describeSource(path)).toMatchObject({ format: 'Tracer particles', times: [0, 1, 2] });
  const [{ mesh, fields }] = (await readMesh(path, { state: 1 })).blocks;
  expect([...(mesh as any).points, ...fields.get('particle')!.values]).toEqual([2, 3, 4, 5, 6, 7, 0, 1]);
});

test('particles that have numbers may come and go', async () => {
  const path = write('numbered_particles.mon', 't id x y z\n0 7 1 1 1\n0 8 2 2 2\n1 7 1 1 1\n1 8 2 2 2\n2 8 3 3 3\n');
  const [{ mesh, fields }] = (await readMesh(path, { state: 2 })).blocks;
  expect([...(mesh as any).points, ...fields.get('particle')!.values]).toEqual([3, 3, 3, 8]);
});

test('other tables are not taken for particles', async () => {
  expect((await describeSource(write('Particles.ASC', 'x y z\n1 2 3\n'))).format).toBe('Text columns');
  await expect(describeSource(write('a_particles.mon', '0 1 2\n0 1 2\n'))).rejects.toThrow('needs a time, x, y and z');
  await expect(describeSource(write('b_particles.mon', '0 1 2 3\n1 1 2 3\n'))).rejects.toThrow('must stand together');
});
