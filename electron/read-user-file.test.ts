import { mkdtempSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { readImage } from './app/images.ts';
import { readSession, readSettingsFile } from './read-user-file.ts';

const folder = mkdtempSync(join(tmpdir(), 'farglass-read-'));
afterAll(() => rmSync(folder, { recursive: true }));

function fileOf(megabytes: number): string {
  const path = join(folder, `${megabytes}`);
  writeFileSync(path, '');
  truncateSync(path, megabytes * 2 ** 20);
  return path;
}

test('each kind of file has its own limit', async () => {
  await expect(readSettingsFile(fileOf(5))).rejects.toThrow('the limit is 4 MB');
  expect((await readSession(fileOf(5))).length).toBe(5 * 2 ** 20);
  for (const read of [readSession, readImage]) await expect(read(fileOf(65))).rejects.toThrow('the limit of 64 MB');
});

test.each([readSettingsFile, readSession, readImage])('%o names the file and the cause', async (read) => {
  await expect(read(join(folder, 'lost'))).rejects.toThrow(`${join(folder, 'lost')}: there is no such file.`);
  await expect(read(folder)).rejects.toThrow(`${folder}: it is a folder.`);
});
