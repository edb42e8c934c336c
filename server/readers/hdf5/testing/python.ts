import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { needsPythonModule, SYSTEM_PYTHON } from '../../../../e2e/support/needs.ts';

export function needsH5py(suite: string): boolean {
  return needsPythonModule(suite, 'h5py', 'python3-h5py');
}

/** Runs a script that writes test files into the folder. Text is run with h5py and numpy at hand. */
export function writeWithPython(folder: string, script: URL | string): void {
  const source = script instanceof URL ? [fileURLToPath(script)] : ['-c', `import h5py, numpy as np\n${script}`];
  execFileSync(SYSTEM_PYTHON, ['-B', ...source], { cwd: folder, stdio: ['ignore', 'ignore', 'pipe'] });
}
