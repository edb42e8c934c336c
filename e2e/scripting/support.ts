import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PNG } from 'pngjs';
import { packagePath } from '../../electron/paths.ts';
import { needsPrograms } from '../cluster/cluster.ts';
import { scratchFolder, spawnCli, userEnvironment } from '../support/cli.ts';

export const EXAMPLES = packagePath('docs/examples');

export const needsPython = (suite: string): boolean => needsPrograms(suite, ['python3']);

/** A new folder, with the examples' data in `data`. */
export function folderWithData(): string {
  const folder = scratchFolder();
  execFileSync('python3', [join(EXAMPLES, 'make_data.py'), join(folder, 'data')]);
  return folder;
}

interface ScriptOptions {
  cwd?: string;
  flags?: string[];
  env?: Record<string, string>;
}

export function spawnScript(text: string | Buffer, { cwd = scratchFolder(), flags = [], env }: ScriptOptions = {}) {
  const path = join(scratchFolder(), 'script.py');
  writeFileSync(path, text);
  return spawnCli(['-nowin', '-cli', '-s', path, ...flags], { cwd, env: { ...userEnvironment(), ...env } });
}

export const runScript = (text: string | Buffer, options?: ScriptOptions) => spawnScript(text, options).done;

export const readPng = (path: string) => PNG.sync.read(readFileSync(path));

/** The pixels that pass a test, as fractions of the image from its bottom left. */
export function placesOf({ width, height, data }: PNG, test: (r: number, g: number, b: number) => boolean): number[][] {
  const places: number[][] = [];
  for (let i = 0; i < width * height; i++) {
    if (test(data[4 * i], data[4 * i + 1], data[4 * i + 2]))
      places.push([((i % width) + 0.5) / width, 1 - (Math.floor(i / width) + 0.5) / height]);
  }
  return places;
}
