import { existsSync } from 'node:fs';
import { chmod, copyFile, mkdir, readFile, rm, writeFile } from 'node:fs/promises';
import { type BuildOptions, build, type Plugin } from 'esbuild';
import { recordCodeCaches } from './electron/code-cache/record.ts';
import { writeApiTypes } from './electron/scripting/api/write-types.ts';
import { writePythonPackage } from './electron/scripting/package/write-package.ts';
import { compileKernels } from './server/mesh/kernels/compile.ts';
import { OWN_URL } from './shared/cached-bundle.ts';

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

const commonJs: BuildOptions = { ...node, format: 'cjs', outExtension: { '.js': '.cjs' }, banner: {} };

/** A bundle for `runBundle`: one function. */
async function buildCached(entry: string, outfile: string, options: BuildOptions): Promise<void> {
  await build({
    ...commonJs,
    entryPoints: [entry],
    outfile,
    banner: { js: `(function (require, ${OWN_URL}) { 'use strict';` },
    footer: { js: '})' },
    define: { 'import.meta.url': OWN_URL },
    supported: { 'dynamic-import': false },
    ...options,
  });
  // esbuild leaves regular expressions as they are written.
  const escaped = (letter: string): string => `\\u${letter.charCodeAt(0).toString(16).padStart(4, '0')}`;
  await writeFile(outfile, (await readFile(outfile, 'utf8')).replace(/[\u0080-\uffff]/g, escaped));
}

const HDF5_LIBRARY = 'node_modules/h5wasm/dist/node/hdf5_util.js';

/** The metadata server and the engine share the one copy, and load it only for a file that needs it. */
const hdf5Apart: Plugin = {
  name: 'hdf5-apart',
  setup: (building) =>
    building.onResolve({ filter: /\/hdf5_util\.js$/ }, () => ({ path: './hdf5.mjs', external: true })),
};

const CLIENT_EXTERNALS = ['electron', 'ssh2', 'ws'];

/** WebAssembly modules, whatever their names say. */
const HDF5_FILTERS = ['lzf', 'lz4', 'zstd', 'blosc', 'blosc2', 'bshuf', 'bz2'];

const TARGETS: Record<string, () => Promise<unknown>> = {
  // Everything in dist/server is uploaded. Splitting keeps what a process never imports out of its memory.
  async server() {
    await rm('dist/server', { recursive: true, force: true });
    const outdir = 'dist/server';
    await Promise.all([
      build({ ...node, entryPoints: { server: 'server/main.ts' }, outdir, splitting: true, plugins: [hdf5Apart] }),
      build({ ...node, entryPoints: { hdf5: HDF5_LIBRARY }, outdir }),
      build({ ...commonJs, entryPoints: ['server/engine/thread.ts', 'server/engine/embedded.ts'], outdir }),
      buildCached('server/engine/member.ts', 'dist/server/member.cjs', { plugins: [hdf5Apart] }),
    ]);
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
        shell: 'electron/shell/main.ts',
        api: 'electron/scripting/api/index.ts',
      },
      splitting: true,
      chunkNames: 'client/[name]-[hash]',
      outdir: 'dist',
      external: CLIENT_EXTERNALS,
    });
    await build({ ...node, entryPoints: { cli: 'electron/cli/main.ts' }, outdir: 'dist' });
    await buildCached('electron/cli/program.ts', 'dist/client/command.cjs', { external: CLIENT_EXTERNALS });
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
const names = asked.length > 0 ? asked : Object.keys(TARGETS);
await Promise.all(names.map((name) => (name === 'runtime' ? runtime() : TARGETS[name]())));
const rebuilt = names.includes('server') || names.includes('client');
if (rebuilt && existsSync('dist/server') && existsSync('dist/cli.mjs')) await recordCodeCaches('dist/cli.mjs');
