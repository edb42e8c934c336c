import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder } from '../../e2e/support/cli.ts';
import type { PluginModule } from '../../shared/protocol/plugins.ts';
import type { Block } from '../mesh/types.ts';
import { Rig } from '../pipeline/testing/in-process.ts';

const moduleOf = (kind, code): PluginModule => ({
  id: `${kind}/mine.js`,
  source: `export default { ${code} }`,
  description: { kind, name: 'Mine', summary: '', fields: {}, extensions: ['.mine'], accepts: 'scalar' },
});

/** The cube from 0 to 8 in unit zones, with its x as a variable. */
const axis = Float64Array.from({ length: 9 }, (_, at) => at);
const values = Float64Array.from({ length: 9 ** 3 }, (_, node) => node % 9);
const cube: Block = {
  domain: 0,
  mesh: { kind: 'rectilinear', axes: [axis, axis, axis] },
  fields: new Map([['x', { centering: 'node', components: 1, values }]]),
};

async function ask(rig: Rig, name: string, plugin: PluginModule, state = 0) {
  const operators = plugin.description.kind === 'operators' ? [{ type: 'Mine', attributes: {} }] : [];
  const pipeline = rig.pipeline({ variable: 'x', operators, state });
  const request = { pipeline, name, args: { use_actual_data: 1 }, plugins: [plugin] };
  return (await rig.run({ method: 'query', request })).value;
}

test.each([1, 3])('operators give the same answers over slabs on %i members', async (members) => {
  const rig = new Rig([cube], { members, slabNodes: 250 });
  const apply = (body) => moduleOf('operators', `apply: ({ points, variables, ghostZones }) => (${body})`);
  expect(await ask(rig, 'Volume', apply('{ points: points.map((value) => 2 * value) }'))).toBeCloseTo(16 ** 3);
  expect(await ask(rig, 'Volume', apply('{ keep: ghostZones.map((_, zone) => zone % 8 < 2) }'))).toBeCloseTo(128);
  const squares = '{ variables: { x: { centering: "node", values: variables.x.values.map((x) => x * x) } } }';
  expect(await ask(rig, 'MinMax', apply(squares))).toEqual([0, 64]);
  // What a plugin does to its input must not reach the cache.
  expect(await ask(rig, 'MinMax', apply('variables.x.values.fill(-1), {}'))).toEqual([0, 8]);
  expect(await rig.value('MinMax', { variable: 'x' })).toEqual([0, 8]);
});

test.each([
  ['\n null.x', /Cannot read.*\(line 2\)/],
  ['undefined', /must return an object/],
  ['{ point: [] }', /returned point,/],
  ['{ points: [1, 2, 3] }', /each of 729 nodes/],
  ['{ keep: [1] }', /1 entries for 512 zones/],
  ['{ variables: { x: { centering: "zone", values: [1] } } }', /512 zones need 512/],
  [
    '{ mesh: { kind: "unstructured", points: [0, 0, 0], cellTypes: [1], offsets: [0, 1], connectivity: [4] } }',
    /uses point 4/,
  ],
])('an operator that gives %j fails by name', async (result, cause) => {
  const failure = await ask(new Rig([cube]), 'MinMax', moduleOf('operators', `apply: () => (${result})`)).catch(
    (e) => e,
  );
  expect(failure.message).toMatch(/^The plugin operators\/mine.js failed: /);
  expect(failure.message).toMatch(cause);
});

test("a reader's domains and steps are read, and an edit to it or to the file outdates the cache", async () => {
  const path = join(scratchFolder(), 'a.MINE');
  writeFileSync(path, '100');
  const reader = (factor) =>
    moduleOf(
      'databases',
      `describe: () => ({ dimension: 2, domains: 3, times: [0, 1], variables: { x: { centering: 'zone' } } }),
       read: async (path, { state, domain }) => ({
         mesh: { kind: 'rectilinear', x: [domain, domain + 1], y: [0, 1] },
         values: { x: [${factor} * (Number((await import('node:fs')).readFileSync(path)) + 10 * state + domain)] },
       })`,
    );
  const rig = new Rig(path);
  expect(await ask(rig, 'MinMax', reader(1), 1)).toEqual([110, 112]);
  expect(await ask(rig, 'MinMax', reader(2), 1)).toEqual([220, 224]);
  writeFileSync(path, '5');
  expect(await ask(rig, 'MinMax', reader(2), 1)).toEqual([30, 34]);
});
