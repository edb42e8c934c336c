import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { packagePath } from '../../electron/paths.ts';
import type { Fields } from '../../shared/definitions/fields.ts';
import { OPERATORS } from '../../shared/definitions/operators/all.ts';
import { PLOTS } from '../../shared/definitions/plots/all.ts';
import { QUERIES } from '../../shared/definitions/queries.ts';
import { VIEW_DEFINITIONS } from '../../shared/definitions/views/all.ts';
import { FUNCTIONS } from '../../shared/expressions/functions.ts';
import { writeSlab } from '../specs/support/slab.ts';
import { farglass, farglassJson, scratchFolder, userEnvironment } from '../support/cli.ts';

/** What a user's program can name, by the thing that has the names. */
export type Names = Record<string, string[]>;

const RECORD = packagePath('e2e/promises/fixtures/public-names.txt');

async function commandNames(words: string[] = []): Promise<Names> {
  const { stdout } = await farglass([...words, '--help']);
  const flags = [...stdout.matchAll(/^ {2}(-[\w-]+)(?:, (--[\w-]+))?/gm)].flatMap((found) => found.slice(1));
  const listed = /^Commands:\n(.*?)(\n\n|$(?![\s\S]))/ms.exec(stdout)?.[1] ?? '';
  const commands = [...listed.matchAll(/^ {2}([\w-]+)/gm)].map((found) => found[1]).filter((name) => name !== 'help');
  const names = { [['farglass', ...words].join(' ')]: [...commands, ...flags.filter(Boolean)] };
  for (const command of commands) Object.assign(names, await commandNames([...words, command]));
  return names;
}

function keyPaths(value: unknown, prefix = ''): string[] {
  if (Array.isArray(value)) return value.flatMap((item) => keyPaths(item, prefix));
  if (typeof value !== 'object' || !value) return [];
  return Object.entries(value).flatMap(([key, inner]) => [prefix + key, ...keyPaths(inner, `${prefix}${key}.`)]);
}

/** Of the commands that need no cluster, browser or special data. The others' tests read their keys. */
async function jsonNames(slab: string): Promise<Names> {
  const runs = {
    ls: ['ls', join(slab, '..')],
    info: ['info', slab, '--stats'],
    query: ['query', slab, 'MinMax', '--var', 'ramp'],
    'hosts show': ['hosts', 'show', 'Generic Slurm template'],
  };
  const names: Names = {};
  for (const [name, args] of Object.entries(runs)) names[`${name} --json`] = keyPaths(await farglassJson(args));
  return names;
}

async function pythonNames(): Promise<Names> {
  const script = join(scratchFolder(), 'names.py');
  writeFileSync(
    script,
    `import json, visit, visit_testing
public = lambda module: [name for name in getattr(module, "__all__", dir(module)) if name[0] != "_"]
print(json.dumps({"python " + module.__name__: public(module) for module in (visit, visit_testing)}))`,
  );
  return JSON.parse((await farglass(['-nowin', '-cli', '-s', script])).stdout);
}

async function apiNames(slab: string): Promise<Names> {
  Object.assign(process.env, userEnvironment());
  const exported = await import(pathToFileURL(packagePath('dist/api.mjs')).href);
  const scene = await exported.launch();
  try {
    const source = await scene.open(slab);
    const plot = source.addPlot('Pseudocolor', 'ramp');
    const handles = { module: exported, scene, source, plot, operator: plot.addOperator('Slice') };
    return Object.fromEntries(Object.entries(handles).map(([name, handle]) => [`api ${name}`, Object.keys(handle)]));
  } finally {
    await scene.close();
  }
}

const fieldNames = (fields: Fields, prefix = ''): string[] =>
  Object.entries(fields).flatMap(([name, field]) => [
    prefix + name,
    ...('fields' in field ? fieldNames(field.fields, `${prefix}${name}.`) : []),
    // Scripts give these by number too, so their order is promised.
    ...(field.kind === 'enum' ? field.values.map((value, at) => `${prefix}${name}.${value}=${at}`) : []),
  ]);

function definedNames(): Names {
  const kinds = { plot: PLOTS, operator: OPERATORS, view: VIEW_DEFINITIONS, query: QUERIES };
  const names: Names = { expressions: FUNCTIONS.flatMap(({ name, aliases }) => [name, ...aliases]) };
  for (const [kind, definitions] of Object.entries(kinds)) {
    for (const { name, fields } of definitions) names[`${kind} ${name}`] = fieldNames(fields);
  }
  return names;
}

/** Asks the built program. */
export async function currentNames(): Promise<Names> {
  const slab = writeSlab(scratchFolder());
  const asked = await Promise.all([commandNames(), jsonNames(slab), pythonNames(), apiNames(slab)]);
  return Object.assign(definedNames(), ...asked);
}

export function recordedNames(): Names {
  const lines = readFileSync(RECORD, 'utf8').split('\n').filter(Boolean);
  return Object.fromEntries(
    lines.map((line) => line.split(':')).map(([owner, list]) => [owner, list.match(/\S+/g) ?? []]),
  );
}

/** Adds to the record, and never takes away. */
export function record(names: Names): void {
  const before = recordedNames();
  const lines = Object.keys({ ...before, ...names })
    .sort()
    .map((owner) => [`${owner}:`, ...[...new Set([before[owner] ?? [], names[owner] ?? []].flat())].sort()].join(' '));
  writeFileSync(RECORD, `${lines.join('\n')}\n`);
}

export const lackedBy = (names: Names, wanted: Names): string[] =>
  Object.entries(wanted).flatMap(([owner, list]) =>
    names[owner] ? list.filter((name) => !names[owner].includes(name)).map((name) => `${owner}: ${name}`) : [owner],
  );
