import { chmod, copyFile, mkdir, rm } from 'node:fs/promises';
import { type BuildOptions, build } from 'esbuild';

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

const TARGETS: Record<string, () => Promise<unknown>> = {
  // Everything in dist/server is uploaded. Splitting keeps what a process never imports out of its memory.
  async server() {
    await rm('dist/server', { recursive: true, force: true });
    await build({ ...node, entryPoints: { server: 'server/main.ts' }, outdir: 'dist/server', splitting: true });
  },
  async client() {
    await build({
      ...node,
      entryPoints: { cli: 'electron/cli/main.ts' },
      outdir: 'dist',
      external: ['electron', 'ssh2', 'ws'],
    });
    await chmod('dist/cli.mjs', 0o755);
  },
  async renderer() {
    await mkdir('dist/renderer', { recursive: true });
    await copyFile('renderer/index.html', 'dist/renderer/index.html');
    await build({
      entryPoints: { main: 'renderer/main.tsx' },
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

const asked = process.argv.slice(2);
await Promise.all((asked.length > 0 ? asked : Object.keys(TARGETS)).map((name) => TARGETS[name]()));
