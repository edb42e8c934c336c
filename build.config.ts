import { chmod, copyFile, mkdir, rm, writeFile } from 'node:fs/promises';
import { type BuildOptions, build } from 'esbuild';
import { writeApiTypes } from './electron/scripting/api/write-types.ts';
import { writePythonPackage } from './electron/scripting/write-package.ts';
import { compileKernels } from './server/mesh/kernels/compile.ts';

/** Bundled CommonJS packages call `require`, which an ES module lacks. */
const REQUIRE_SHIM =
  "import { createRequire as __createRequire } from 'node:module'; const require = __createRequire(import.meta.url);";

const node: BuildOptions = {
  bundle: true,
  platform: 'node',
  target: 'node20',
  format: 'esm',
  outExtension: { '.js': '.mjs' },
  loader: { '.sh': 'text' },
  banner: { js: REQUIRE_SHIM },
  logLevel: 'warning',
};

/** WebAssembly modules, whatever their names say. */
const HDF5_FILTERS = ['lzf', 'lz4', 'zstd', 'blosc', 'blosc2', 'bshuf', 'bz2'];

const TARGETS: Record<string, () => Promise<unknown>> = {
  // Everything in dist/server is uploaded. Splitting keeps what a process never imports out of its memory.
  async server() {
    await rm('dist/server', { recursive: true, force: true });
    await build({
      ...node,
      entryPoints: { server: 'server/main.ts', embedded: 'server/engine/embedded.ts' },
      outdir: 'dist/server',
      splitting: true,
    });
    await writeFile('dist/server/kernels.wasm', await compileKernels());
    await copyFile('server/live/farglass_live.py', 'dist/server/farglass_live.py');
    for (const name of HDF5_FILTERS) {
      await copyFile(`node_modules/h5wasm-plugins/plugins/libH5Z${name}.so`, `dist/server/libH5Z${name}.so`);
    }
  },
  async client() {
    await rm('dist/client', { recursive: true, force: true });
    await build({
      ...node,
      entryPoints: {
        cli: 'electron/cli/main.ts',
        shell: 'electron/shell/main.ts',
        api: 'electron/scripting/api/index.ts',
      },
      splitting: true,
      chunkNames: 'client/[name]-[hash]',
      outdir: 'dist',
      external: ['electron', 'ssh2', 'ws'],
    });
    // A sandboxed preload cannot be an ES module.
    await build({
      entryPoints: ['electron/shell/preload.ts'],
      outfile: 'dist/preload.cjs',
      bundle: true,
      format: 'cjs',
      external: ['electron'],
    });
    await writeApiTypes('electron/scripting/api', 'dist/types');
    await chmod('dist/cli.mjs', 0o755);
  },
  async python() {
    await writePythonPackage('electron/scripting/python', 'dist/python');
  },
  async renderer() {
    await mkdir('dist/renderer', { recursive: true });
    await copyFile('electron/shell/icon.svg', 'dist/renderer/icon.svg');
    await copyFile('renderer/index.html', 'dist/renderer/index.html');
    await build({
      entryPoints: { main: 'renderer/main.tsx', 'geometry-worker': 'renderer/view/geometry/worker.ts' },
      outdir: 'dist/renderer',
      bundle: true,
      format: 'esm',
      target: 'es2023',
      minify: true,
      define: { 'process.env.NODE_ENV': '"production"' },
      loader: { '.woff2': 'file' },
      logLevel: 'warning',
    });
  },
};

/** Installers carry Node for x86-64 clusters, since their users may have no npm to fetch it. */
async function runtime(): Promise<void> {
  const { obtainRuntime, RUNTIMES, runtimeFileName } = await import('./electron/deploy/runtime.ts');
  const archive = await obtainRuntime(RUNTIMES.x86_64);
  await rm('runtime', { recursive: true, force: true });
  await mkdir('runtime');
  await writeFile(`runtime/${runtimeFileName(RUNTIMES.x86_64)}`, archive);
}

const asked = process.argv.slice(2);
await Promise.all(
  (asked.length > 0 ? asked : Object.keys(TARGETS)).map((name) => (name === 'runtime' ? runtime() : TARGETS[name]())),
);
