import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { mkdir, mkdtemp, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { kernelTables } from './tables.ts';

const MODULES = fileURLToPath(new URL('../../../node_modules', import.meta.url));
const SOURCES = ['areas.as', 'ranges.as', 'indices.as', 'grid.as', 'crossed-cells.as', 'cells.as', 'text.as'];
const OPTIONS = ['-O3', '--runtime', 'stub', '--enable', 'simd', '--initialMemory', '1'];

/** Compiles the kernels for the build and for tests, and adds their tables. */
export async function compileKernels(): Promise<Uint8Array<ArrayBuffer>> {
  const sections = Object.entries(kernelTables()).map(([name, table]) => customSection(name, table));
  return new Uint8Array(Buffer.concat([await compiledCode(), ...sections]));
}

/** The result is kept by the hash of its source. */
async function compiledCode(): Promise<Buffer> {
  const sources = SOURCES.map((name) => readFileSync(new URL(name, import.meta.url), 'utf8'));
  const hash = createHash('sha256').update(`${OPTIONS} ${sources}`).digest('hex');
  const cache = join(MODULES, '.cache', 'farglass');
  const kept = join(cache, `${hash}.wasm`);
  if (!existsSync(kept)) {
    await mkdir(cache, { recursive: true });
    const cwd = await mkdtemp(join(cache, 'source-'));
    // The compiler takes only files named .ts, and in this tree those are TypeScript.
    const inputs = SOURCES.map((name) => `${basename(name, '.as')}.ts`);
    await Promise.all(inputs.map((name, at) => writeFile(join(cwd, name), sources[at])));
    const compiler = join(MODULES, 'assemblyscript', 'bin', 'asc.js');
    await promisify(execFile)(process.execPath, [compiler, ...inputs, '--outFile', 'out.wasm', ...OPTIONS], { cwd });
    await rename(join(cwd, 'out.wasm'), kept);
    await rm(cwd, { recursive: true });
  }
  return readFile(kept);
}

function customSection(name: string, contents: Uint8Array): Buffer {
  const leb128 = (count: number): number[] => (count < 128 ? [count] : [128 | (count & 127), ...leb128(count >> 7)]);
  const body = Buffer.concat([Buffer.from(leb128(name.length)), Buffer.from(name), contents]);
  return Buffer.concat([Buffer.from([0, ...leb128(body.length)]), body]);
}
