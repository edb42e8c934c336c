import { cpSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { packagePath } from '../../electron/paths.ts';

/** Gives a user the manual's example plugins. */
export function installExamplePlugins(home: string): string {
  const folder = join(home, '.farglass', 'plugins');
  cpSync(packagePath('docs/plugins'), folder, { recursive: true });
  return folder;
}

/** Two steps on 5 by 4 nodes: the height is 0.75 x, and then 3 x. */
export function writeSlope(folder: string): string {
  const step = (slope: number) => `${[0, 1, 2, 3, 4].map((x) => slope * x).join(' ')}\n`.repeat(4);
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'slope.heights'), `${step(0.75)}\n${step(3)}`);
  return join(folder, 'slope.heights');
}
