// A CommonJS bundle that is run from V8's code cache loads in a third of the time of an ES module, which has none.
// biome-ignore-all lint/correctness/noNodejsModules: the command and the engine both start so. They hand in their `require`.

type Require = NodeJS.Require;
type Script = import('node:vm').Script;

/** What the build puts in place of `import.meta.url`. */
export const OWN_URL = '__bundleUrl';
export const CACHE_ENDING = '.cache';

/** Each takes a thread milliseconds to load. */
const SELDOM_USED = ['node:crypto', 'node:zlib', 'node:child_process', 'node:net'];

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
  const source = readFileSync(path, 'latin1');
  return new Script(source, { filename: path, cachedData: existsSync(cache) ? readFileSync(cache) : undefined });
}

function onFirstUse(find: () => Record<string | symbol, unknown>): object {
  let found: ReturnType<typeof find> | undefined;
  const load = (): ReturnType<typeof find> => {
    found ??= find();
    return found;
  };
  return new Proxy(
    {},
    {
      get: (_, key) => load()[key],
      ownKeys: () => Object.keys(load()),
      getOwnPropertyDescriptor: (_, key) => ({ value: load()[key], enumerable: true, configurable: true }),
    },
  );
}

/** Runs the bundle at a file URL. `require` is Node's own, from a file near it. */
export function runBundle(require: Require, url: URL): void {
  const { fileURLToPath }: typeof import('node:url') = require('node:url');
  // Code from a cache cannot import, so the build turns `import()` into a promise of what `require` gives.
  const load = (name: string): unknown => {
    if (SELDOM_USED.includes(name)) return onFirstUse(() => require(name));
    if (!/^(data:|file:)|\.mjs$/.test(name)) return require(name);
    const imported = import(new URL(name, url).href);
    // biome-ignore lint/suspicious/noThenProperty: that promise must take this for another, even once it is copied.
    return { then: imported.then.bind(imported) };
  };
  compileBundle(require, fileURLToPath(url)).runInThisContext()(load, url.href);
}
