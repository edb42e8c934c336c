import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { decodeText } from '../../shared/text.ts';
import { readSettingsFile } from '../read-user-file.ts';
import { writeAtomically } from '../write-atomically.ts';
import { setAside, whileLocked } from './guarded-files.ts';

/** Adds this run to `stateVERSION.txt`, and returns the count. */
export function countRun(home: string, version: string, warn: (message: string) => void): Promise<number> {
  const path = join(home, `state${version}.txt`);
  return whileLocked(path, async () => {
    const text = existsSync(path) ? decodeText(await readSettingsFile(path)).trim() : '0';
    const isCount = /^\d{1,15}$/.test(text);
    if (!isCount) warn(await setAside(path, `${path} does not hold a number of runs.`));
    const runs = isCount ? Number(text) + 1 : 1;
    await writeAtomically(path, `${runs}\n`);
    return runs;
  });
}
