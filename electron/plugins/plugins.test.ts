import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { scratchFolder } from '../../e2e/support/cli.ts';
import { OPERATORS } from '../../shared/definitions/operators/all.ts';
import { operatorDefinition } from '../../shared/definitions/registry.ts';
import { inspectModule } from './inspect.ts';
import { PluginStore } from './store.ts';

const operator = (name, rest = '') => `export default { apiVersion: 1, name: '${name}', apply: () => ({}), ${rest} };`;
const offered = () => OPERATORS.map(({ name }) => name);

function storeOf(files: Record<string, string | Buffer>) {
  const folder = scratchFolder();
  for (const [id, source] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, id)), { recursive: true });
    writeFileSync(join(folder, id), source);
  }
  const warn = vi.fn();
  return { store: new PluginStore(folder, warn), warn };
}

test('each broken plugin is named with its cause, and a sound one beside them is offered', async () => {
  const broken: Record<string, [string, RegExp]> = {
    syntax: ['// one\nexport default {{', /line 2/],
    throws: ['\n\nthrow new Error("no luck")', /no luck \(line 3\)/],
    exits: ['process.exit(3)', /ended before it had loaded/],
    imports: ['import "./helper.js"', /one file/],
    nothing: ['export const a = 1', /default export/],
    newer: ['export default { apiVersion: 2 }', /needs apiVersion 2/],
    idle: ['export default { apiVersion: 1, name: "Idle" }', /apply: must be a function/],
    slice: [operator('slice'), /has its own slice/],
    twin: [operator('Sound'), /operators\/a.js already has the name/],
    range: [operator('Range', 'fields: { n: { type: "int", default: 0, min: 1 } }'), /Range.n must be at least 1/],
    huge: [' '.repeat(2 ** 20 + 1), /limit of 1 MB/],
  };
  const { store, warn } = storeOf({
    'operators/a.js': Buffer.from(`\ufeff${operator('Sound')}\r\n`, 'utf16le'),
    ...Object.fromEntries(Object.entries(broken).map(([name, [source]]) => [`operators/${name}.js`, source])),
  });
  await store.load([]);
  for (const [name, [, cause]] of Object.entries(broken)) {
    expect(warn.mock.calls.flat().find((message) => message.includes(`/${name}.js is not used`))).toMatch(cause);
  }
  expect(store.modules.map(({ id }) => id)).toEqual(['operators/a.js']);
  expect(offered()).toContain('Sound');
});

test('a plugin takes the place of an operator that was built in after the first release', async () => {
  await storeOf({ 'operators/a.js': operator('Tube', 'summary: "Mine."') }).store.load([]);
  expect([operatorDefinition('Tube').summary, offered().filter((name) => name === 'Tube')]).toEqual([
    'Mine.',
    ['Tube'],
  ]);
});

test('a plugin that never loads is given up', async () => {
  await expect(inspectModule('for (;;);', 0.2)).rejects.toThrow('did not load within 0.2 s');
});

test('a plugin that is off is not run or offered, and a scene that holds it keeps its form', async () => {
  const mark = join(scratchFolder(), 'ran');
  const leavesMark = `import fs from 'node:fs'; fs.writeFileSync(${JSON.stringify(mark)}, '');`;
  const { store } = storeOf({ 'operators/a.js': leavesMark + operator('Marks') });
  await store.load(['operators/a.js']);
  expect([existsSync(mark), offered().includes('Marks')]).toEqual([false, false]);
  await store.load([]);
  expect([existsSync(mark), offered().includes('Marks')]).toEqual([true, true]);
  await store.load(['operators/a.js']);
  expect(offered()).not.toContain('Marks');
  expect(operatorDefinition('Marks').name).toBe('Marks');
});
