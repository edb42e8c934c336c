import { readdir, readFile, stat } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { FarglassError } from '../../../shared/errors.ts';
import { decodeText } from '../../../shared/text.ts';
import { labelOf, type TestScript } from './results.ts';

const CALLS_A_TEST = /(?<!def |[\w.])(Test|TestText|TestValue[A-Z]{2}|Assert[A-Z]\w+|Exit)\s*\(/;

/** Helpers and drivers lie among the tests. */
async function isTest(path: string): Promise<boolean> {
  const text = decodeText(await readFile(path));
  return CALLS_A_TEST.test(text) && !/^[^#\n]*\brun_visit_tests?\s*\(/m.test(text);
}

async function scriptsUnder(folder: string, passedOver: string[]): Promise<string[]> {
  const found: string[] = [];
  const entries = await readdir(folder, { withFileTypes: true });
  for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
    const path = join(folder, entry.name);
    if (/^[._]/.test(entry.name) || passedOver.includes(path)) continue;
    if (entry.isDirectory()) found.push(...(await scriptsUnder(path, passedOver)));
    else if (/\.py$/i.test(entry.name) && (await isTest(path))) found.push(path);
  }
  return found;
}

/** A file that is named is always run. */
export async function findScripts(paths: string[], passedOver: string[]): Promise<TestScript[]> {
  const files = new Set<string>();
  for (const path of paths.map((given) => resolve(given))) {
    const status = await stat(path).catch(() => {
      throw new FarglassError(`There is no test script or folder ${path}.`);
    });
    const found = status.isDirectory() ? await scriptsUnder(path, passedOver) : [path];
    if (found.length === 0)
      throw new FarglassError(`${path} holds no test script.`, {
        hint: 'One is a .py file that calls Test, TestText, an assertion or Exit.',
      });
    for (const file of found) files.add(file);
  }
  const scripts = [...files].map((path) => ({
    path,
    category: basename(dirname(path)),
    base: basename(path).replace(/\.py$/i, ''),
  }));
  for (const script of scripts) {
    const first = scripts.find((other) => labelOf(other) === labelOf(script));
    if (first !== script)
      throw new FarglassError(`${first?.path} and ${script.path} would share their results.`, {
        hint: 'Rename one, or its folder.',
      });
  }
  return scripts;
}
