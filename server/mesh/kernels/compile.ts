import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { mkdir, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';

const MODULES = fileURLToPath(new URL('../../../node_modules', import.meta.url));
const SOURCES = ['ranges.as', 'grid.as'];
const OPTIONS = ['-O3', '--runtime', 'stub', '--enable', 'simd', '--initialMemory', '1'];

/** Compiles the kernels for the build and for tests. The result is kept by the hash of its source. */
export async function compileKernels(): Promise<Uint8Array<ArrayBuffer>> {
  const source = SOURCES.map((name) => readFileSync(new URL(name, import.meta.url), 'utf8')).join('\n');
  const hash = createHash('sha256').update(`${OPTIONS} ${source}`).digest('hex');
  const cwd = join(MODULES, '.cache', 'farglass');
  const kept = join(cwd, `${hash}.wasm`);
  if (!existsSync(kept)) {
    // The compiler takes only files named .ts, and in this tree those are TypeScript.
    const [input, output] = [`${process.pid}.ts`, `${process.pid}.wasm`];
    await mkdir(cwd, { recursive: true });
    await writeFile(join(cwd, input), source);
    const compiler = join(MODULES, 'assemblyscript', 'bin', 'asc.js');
    await promisify(execFile)(process.execPath, [compiler, input, '--outFile', output, ...OPTIONS], { cwd });
    await rename(join(cwd, output), kept);
    await rm(join(cwd, input));
  }
  return new Uint8Array(await readFile(kept));
}
