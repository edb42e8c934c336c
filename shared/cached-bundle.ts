// A CommonJS bundle that is run from V8's code cache starts in half the time of an ES module, which cannot have one.
// biome-ignore-all lint/correctness/noNodejsModules: the command and the engine both start so. They hand in their `require`.

type Require = NodeJS.Require;
type Script = import('node:vm').Script;

/** What the build puts in place of `import.meta.url`. */
export const OWN_URL = '__bundleUrl';
export const CACHE_ENDING = '.cache';

/** Only the Node that wrote a cache can read it. */
export function cacheSuffix(require: Require): string {
  const { platform, arch, versions }: NodeJS.Process = require('node:process');
  return `.${platform}-${arch}-${versions.v8}${CACHE_ENDING}`;
}

export function compileBundle(require: Require, path: string): Script {
  const { existsSync, readFileSync }: typeof import('node:fs') = require('node:fs');
  const { Script }: typeof import('node:vm') = require('node:vm');
  const cache = path + cacheSuffix(require);
  // The build allows only ASCII, and Latin-1 needs no decoding.
  const source = `(function (require, ${OWN_URL}) {${readFileSync(path, 'latin1')}\n})`;
  return new Script(source, { filename: path, cachedData: existsSync(cache) ? readFileSync(cache) : undefined });
}

/** Runs the bundle at a file URL. `require` is Node's own, from a file near it. */
export function runBundle(require: Require, url: URL): void {
  const { fileURLToPath }: typeof import('node:url') = require('node:url');
  // Code from a cache cannot import, so the build turns `import()` into a promise of what `require` gives.
  const load = (name: string): unknown => {
    if (!/^(data:|file:)|\.mjs$/.test(name)) return require(name);
    const imported = import(new URL(name, url).href);
    // biome-ignore lint/suspicious/noThenProperty: that promise must take this for another, even once it is copied.
    return { then: imported.then.bind(imported) };
  };
  compileBundle(require, fileURLToPath(url)).runInThisContext()(load, url.href);
}
