import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';

/** Whether a suite can run. What is missing is named, and in CI it is a failure. */
export function needs(suite: string, what: string, present: boolean): boolean {
  if (present) return true;
  if (process.env.CI) throw new Error(`${suite} needs ${what}.`);
  console.warn(`Skipped: ${suite} needs ${what}.`);
  return false;
}

/** Debian's own Python, which is the one that sees Debian's modules. */
export const SYSTEM_PYTHON = '/usr/bin/python3';

export function needsPythonModule(suite: string, module: string, debianPackage: string): boolean {
  const probe = `import importlib.util, sys; sys.exit(importlib.util.find_spec('${module}') is None)`;
  return needs(suite, `the package ${debianPackage}`, spawnSync(SYSTEM_PYTHON, ['-c', probe]).status === 0);
}

/** A folder of files that other programs wrote, or undefined where there is no corpus. */
export function corpusFolder(name: string): string | undefined {
  const root = process.env.FARGLASS_CORPUS;
  if (!root) {
    console.warn(`Skipped: the ${name} corpus needs FARGLASS_CORPUS.`);
    return undefined;
  }
  if (!existsSync(join(root, name))) throw new Error(`FARGLASS_CORPUS has no folder "${name}".`);
  return join(root, name);
}
