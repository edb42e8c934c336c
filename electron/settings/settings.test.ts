import { mkdirSync, readdirSync, readFileSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { scratchFolder } from '../../e2e/support/cli.ts';
import { tableOfHex } from '../../shared/color/control-points.ts';
import { assignAttributes } from '../../shared/definitions/assign.ts';
import { defaultsOf } from '../../shared/definitions/fields.ts';
import { OPERATORS } from '../../shared/definitions/operators/all.ts';
import { PLOTS } from '../../shared/definitions/plots/all.ts';
import { adoptSavedDefaults } from '../../shared/definitions/registry.ts';
import { PreferenceStore } from '../app/preferences.ts';
import { Config } from './config.ts';
import { countRun } from './run-count.ts';
import { SettingsFile } from './settings-file.ts';
import { parseStartupFlags, startupWords } from './startup.ts';

const fixture = (name) => readFileSync(new URL(`fixtures/${name}`, import.meta.url), 'utf8');

function homeWith(files = {}) {
  const home = scratchFolder();
  for (const [name, content] of Object.entries<any>(files)) writeFileSync(join(home, name), content);
  return home;
}

async function open(home, warn: (message: string) => void = expect.fail, named = false) {
  const config = new Config(new SettingsFile(join(home, 'config'), warn, named), warn);
  await config.load();
  config.interpret();
  return config;
}

async function preferences(home, warn: (message: string) => void = expect.fail) {
  const store = new PreferenceStore(home, warn);
  await store.load();
  return store;
}

test.each([
  ['as written', (text) => text],
  ['as Windows saves it', (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le')],
])('config and guiconfig of format 1 open %s', async (_, save) => {
  const home = homeWith({ config: save(fixture('config-1')), guiconfig: save(fixture('guiconfig-1')) });
  const config = await open(home);
  expect(config.defaults.value).toEqual({
    Pseudocolor: { scaling: 'Log', minFlag: true, min: 0.25, colorTableName: 'sea ice' },
    Annotation: expect.objectContaining({ legendInfoFlag: false }),
  });
  expect(config.colorTables['sea ice'].controlPoints).toEqual([
    { position: 0, colors: [0, 20, 80, 255] },
    { position: 1, colors: [240, 250, 255, 128] },
  ]);
  expect([config.disabledPlugins, config.passedOver]).toEqual([['plots/old.js'], []]);
  const gui = await preferences(home);
  expect(gui.state.value).toEqual({
    theme: 'dark',
    recentSources: [{ host: 'cluster', path: '/run/disc.pvd' }],
    recentFolders: [{ host: 'cluster', path: '/run' }],
  });
  expect(gui.layout).toEqual({ plotListWidth: 320, inspectorWidth: 410 });
});

test("VisIt's files load as far as they can, say what did not, and keep it through a save", async () => {
  const home = homeWith({ config: fixture('config-visit'), guiconfig: fixture('guiconfig-visit') });
  const config = await open(home);
  expect(config.defaults.value).toEqual({ Isosurface: { contourNLevels: 7 } });
  expect(config.colorTables.bands).toMatchObject({
    smoothing: 'None',
    controlPoints: [{}, { position: 0.5, colors: [40, 50, 60, 255] }, {}],
  });
  expect(config.defaultTables).toEqual({ continuous: 'bands' });
  expect(config.passedOver.join('\n')).toMatch(/GlobalAttributes, MoleculeAttributes.*View3DAttributes.*sparkle/s);
  config.makeDefault('Mesh', { lineWidth: 3 });
  await config.save({});
  expect(readFileSync(join(home, 'config'), 'utf8')).toContain('"radiusFixed" type="float">0.5<');
  const { recentFolders } = (await preferences(home)).state.value;
  expect(recentFolders.map(({ path }) => path)).toEqual(['/data/run two', '/data']);
});

test('every plot and operator starts, in the next run, as it was when made the default', async () => {
  const home = homeWith();
  const config = await open(home);
  const started = () =>
    [...PLOTS, ...OPERATORS].map((one) => assignAttributes(one, defaultsOf(one.fields), one.interactiveDefaults ?? {}));
  const wanted = started();
  const slice = [...PLOTS, ...OPERATORS].findIndex(({ name }) => name === 'Slice');
  wanted[slice] = { ...wanted[slice], axisType: 'Arbitrary', normal: [0, 0.6, 0.8] };
  for (const [at, { name }] of [...PLOTS, ...OPERATORS].entries()) config.makeDefault(name, wanted[at]);
  await config.save({});
  adoptSavedDefaults((await open(home)).defaults.value);
  const now = started();
  adoptSavedDefaults({});
  expect(now[slice]).toMatchObject({ axisType: 'Arbitrary', normal: [0, 0.6, 0.8] });
  expect(now.toSpliced(slice, 1)).toEqual(wanted.toSpliced(slice, 1));
});

test("copies that save at the same moment keep each other's changes", async () => {
  const home = homeWith({ config: fixture('config-1') });
  const names = ['Mesh', 'Vector', 'Contour', 'Curve'];
  const copies = await Promise.all(names.map(() => open(home)));
  const guis = await Promise.all(names.map(() => preferences(home)));
  copies[0].makeDefault('Pseudocolor', null);
  await Promise.all(
    names.flatMap((name, at) => {
      copies[at].makeDefault(name, { lineWidth: at + 1 });
      return [
        copies[at].save({ [name]: tableOfHex(`00000${at} ffffff`) }),
        copies[at].enablePlugin(`plots/${name}.js`, false),
        guis[at].noteOpened({ host: 'localhost', path: `/${name}.vtk` }),
        guis[at].saveLayout({ plotListWidth: at === 0 ? 200 : 264, inspectorWidth: at === 1 ? 500 : 300 }),
        countRun(home, '1.0.0', expect.fail),
      ];
    }),
  );
  const later = await open(home);
  expect(names.map((name) => later.defaults.value[name].lineWidth)).toEqual([1, 2, 3, 4]);
  expect(later.defaults.value.Pseudocolor).toBeUndefined();
  expect(names.map((name) => later.colorTables[name])).toEqual(names.map((_, at) => tableOfHex(`00000${at} ffffff`)));
  expect(later.disabledPlugins).toHaveLength(5);
  const gui = await preferences(home);
  expect(gui.state.value.recentSources).toHaveLength(4);
  expect(gui.layout).toEqual({ plotListWidth: 200, inspectorWidth: 500 });
  expect(readFileSync(join(home, 'state1.0.0.txt'), 'utf8')).toBe('4\n');
});

test('a lock that a killed run left does not stop a save', async () => {
  const home = homeWith();
  mkdirSync(join(home, '.state1.txt.lock'));
  utimesSync(join(home, '.state1.txt.lock'), 1000, 1000);
  expect(await countRun(home, '1', expect.fail)).toBe(1);
});

test.each([
  ['cut short', fixture('config-1').slice(0, 400)],
  ['cut at the end of a line', fixture('config-1').split('\n').slice(0, 11).join('\n')],
  ['empty', ''],
  ['not XML', '{"theme": "dark"}'],
  ['of another kind', '<Object name="MachineProfile"></Object>'],
])('a file that is %s is set aside with a message', async (_, damaged) => {
  const home = homeWith({ config: damaged, guiconfig: damaged, 'state1.txt': damaged });
  const warn = vi.fn();
  await (await open(home, warn)).save({});
  await (await preferences(home, warn)).update({ theme: 'dark' });
  await countRun(home, '1', warn);
  const kept = warn.mock.calls.map(([message]) => readFileSync(/kept as (.*)\.$/.exec(message)![1], 'utf8'));
  expect(kept).toEqual([damaged, damaged, damaged]);
  expect((await preferences(home)).state.value.theme).toBe('dark');
});

test('a file that is damaged while the app runs is set aside at the next save', async () => {
  const home = homeWith();
  const warn = vi.fn();
  const config = await open(home, warn);
  writeFileSync(join(home, 'config'), '<Object');
  await config.save({});
  expect(readFileSync(/kept as (.*)\.$/.exec(warn.mock.calls[0][0])![1], 'utf8')).toBe('<Object');
});

test("a newer release's file, and a bad one that the user named, stay where they are", async () => {
  const newer = fixture('config-1').replace('"int">1<', '"int">2<');
  const home = homeWith({ config: newer });
  const warn = vi.fn();
  await expect((await open(home, warn)).save({})).rejects.toThrow('A newer Farglass');
  expect(warn).toHaveBeenCalledOnce();
  expect(readFileSync(join(home, 'config'), 'utf8')).toBe(newer);
  const other = homeWith({ config: 'my thesis' });
  await expect(open(other, expect.fail, true)).rejects.toThrow(join(other, 'config'));
  expect(readdirSync(other)).toEqual(['config']);
});

test('one bad value costs only its own object', async () => {
  const warn = vi.fn();
  const config = await open(homeWith({ config: fixture('config-1').replace('0.25', 'low') }), warn);
  expect(Object.keys(config.defaults.value)).toEqual(['Annotation']);
  expect(warn.mock.calls[0][0]).toMatch(/config: PseudocolorAttributes: min must be a number, not "low"/);
});

test('any recent path comes back as it was', async () => {
  const home = homeWith();
  const unit = fc.constantFrom(...' a"\'<>&;\\/%é世\t');
  await fc.assert(
    fc.asyncProperty(fc.array(fc.string({ unit, minLength: 1 }), { maxLength: 8 }), async (paths) => {
      const recentSources = paths.map((path) => ({ host: 'me@cluster', path }));
      await (await preferences(home)).update({ recentSources });
      expect((await preferences(home)).state.value.recentSources).toEqual(recentSources);
    }),
    { seed: 7, numRuns: 25 },
  );
});

test("VisIt's flags are taken from anywhere before --, and can be passed on", () => {
  const file = join(homeWith({ mine: '' }), 'mine');
  const { flags, rest } = parseStartupFlags(['-pid', 'ls', '-debug', '3b', '.', '-config', file, '--', '-noconfig']);
  expect(rest).toEqual(['ls', '.', '--', '-noconfig']);
  expect(flags).toEqual({ noconfig: false, config: file, debug: { level: 3, buffered: true, pid: true } });
  expect(parseStartupFlags(startupWords(flags)).flags).toEqual(flags);
  expect(() => parseStartupFlags(['-debug', '6'])).toThrow('from 1 to 5, not "6"');
  expect(() => parseStartupFlags(['-sessionfile', `${file}2`])).toThrow('There is no file');
});
