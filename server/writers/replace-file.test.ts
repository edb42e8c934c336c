import { readdirSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { scratch } from '../readers/testing/read.ts';
import { replaceFile } from './replace-file.ts';

const { folder, write } = scratch();

it('keeps the old file and leaves nothing else when writing fails', async () => {
  const path = write('kept.vtu', 'old');
  const failing = replaceFile(path, async (file) => {
    await file.writeFile('half');
    throw new Error('ENOSPC: no space left on device, write');
  });
  await expect(failing).rejects.toThrow(`Could not write ${path}: no space left on device.`);
  expect([readdirSync(folder), readFileSync(path, 'utf8')]).toEqual([['kept.vtu'], 'old']);
  await replaceFile(path, (file) => file.writeFile('new'));
  expect(readFileSync(path, 'utf8')).toBe('new');
});
