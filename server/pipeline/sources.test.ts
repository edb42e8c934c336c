import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, onTestFinished, test, vi } from 'vitest';
import { box } from '../mesh/testing/boxes.ts';
import { describeSource } from '../readers/open.ts';
import { legacyLine } from '../readers/testing/samples.ts';
import { writeVtkXml } from '../writers/vtk-xml.ts';
import { Sources } from './sources.ts';
import { madeUpDatabase, operator, Rig } from './testing/in-process.ts';

const pages = vi.hoisted(() => ({ ms: 0 }));
vi.mock('./fresh-pages.ts', () => ({ freshPageTime: () => pages.ms }));

const folder = await mkdtemp(join(tmpdir(), 'farglass-sources-'));
afterAll(() => rm(folder, { recursive: true }));
const nodal = { x: (x) => x, y: (_, y) => y };

function watched(options = {}) {
  const reads: string[] = [];
  const database = madeUpDatabase([box({ domains: [4, 1, 1], nodal })], (domain, { variables }) =>
    reads.push(`${domain}:${variables}`),
  );
  return { rig: new Rig(database, options), taken: () => reads.splice(0).sort().join(' ') };
}

test('only the variables and domains that are needed are read, and each once', async () => {
  const { rig, taken } = watched({ members: 2 });
  await rig.value('MinMax', { variable: 'x', subsets: { domainsOff: [0, 2], levelsOff: [], materialsOff: [] } });
  expect(taken()).toBe('1:x 3:x');
  await rig.draw('Pseudocolor', { variable: 'x' });
  await rig.value('MinMax', { variable: 'x' });
  expect(taken()).toBe('0:x 2:x');
});

test('with no room to keep blocks, known bounds and ranges still spare the domains that cannot matter', async () => {
  const { rig, taken } = watched({ cacheBytes: 1 });
  await rig.draw('Pseudocolor', { variable: 'x' });
  expect(taken()).toBe('0:x 1:x 2:x 3:x');
  await rig.draw('Pseudocolor', {
    variable: 'x',
    operators: [operator('Isosurface', { contourMethod: 'Value', contourValue: [0.7] })],
  });
  expect(taken()).toBe('3:x');
  await rig.draw('Pseudocolor', {
    variable: 'x',
    operators: [operator('Slice', { axisType: 'XAxis', originIntercept: -0.2 })],
  });
  expect(taken()).toBe('1:x');
});

test.each([
  { readMs: 0, pagesMs: 0, reads: 2 },
  { readMs: 50, pagesMs: 0, reads: 1 },
  { readMs: 50, pagesMs: 50, reads: 2 },
])(
  'a brief engine reads a slab $reads times if that takes $readMs ms, $pagesMs of them for fresh pages',
  async ({ readMs, pagesMs, reads }) => {
    let count = 0;
    const clock = vi.spyOn(performance, 'now').mockImplementation(() => count * readMs);
    onTestFinished(() => clock.mockRestore());
    pages.ms = pagesMs;
    const database = madeUpDatabase([box({ zones: [4, 4, 4], nodal })], () => count++);
    const step = await new Sources(async () => database, 2 ** 30, true).step('made up', 0);
    for (let pass = 0; pass < 4; pass++) await step.read('mesh', 0, { variables: ['x'], slab: [0, 2] });
    expect(count).toBe(reads);
  },
);

test('the cache stays within its bytes, and flat over many steps', async () => {
  const steps = Array.from({ length: 60 }, () => box({ zones: [9, 9, 9], nodal }));
  const [roomy, tight] = [2 ** 30, 30_000].map((cacheBytes) => new Rig(madeUpDatabase(steps), { cacheBytes }));
  const bytes: number[] = [];
  for (let state = 0; state < steps.length; state++) {
    for (const rig of [roomy, tight])
      await rig.draw('Pseudocolor', { variable: 'x', state, operators: [operator('Slice')] });
    bytes.push(roomy.sources[0].cache.bytes);
    expect(tight.sources[0].cache.bytes).toBeLessThanOrEqual(30_000);
  }
  expect(bytes[10]).toBeGreaterThan(30_000);
  expect(bytes[59]).toBe(bytes[10]);
});

test('a part that is rewritten, removed or mended behind an unchanged index is noticed', async () => {
  const [index, part] = ['run.visit', 'part.vtr'].map((name) => join(folder, name));
  const write = (value: number) => writeVtkXml(part, box({ nodal: { v: () => value } })[0]);
  await writeFile(index, '!NBLOCKS 1\npart.vtr\n');
  const rig = new Rig(index, { members: 2 });
  for (const value of [1, 2]) {
    await write(value);
    expect(await rig.value('Max', { variable: 'v' })).toBe(value);
  }
  await rm(part);
  await expect(rig.value('Max', { variable: 'v' })).rejects.toThrow('part.vtr');
  await write(3);
  expect(await rig.value('Max', { variable: 'v' })).toBe(3);
});

test.each(['rectilinear', 'curvilinear', 'polyhedra'] as const)('exported %s read back the same', async (kind) => {
  const rig = new Rig(box({ kind, zones: [2, 2, 12], domains: [2, 1, 1], nodal }), { members: 3, slabNodes: 30 });
  const request = { pipeline: rig.pipeline({ variable: 'x' }), path: join(folder, kind), variables: ['y'] };
  const { files } = await rig.run({ method: 'export', request });
  expect(files).toHaveLength(kind === 'polyhedra' ? 3 : 7);
  const back = new Rig(files[0]);
  for (const name of ['NumZones', 'Volume', 'MinMax', '3D surface area']) {
    expect([await back.value(name, { variable: 'y' })].flat()).toEqual(
      [await rig.value(name, { variable: 'y' })].flat().map((value) => expect.closeTo(value, 12)),
    );
  }
});

test('one block is exported as one file, and nothing as an error', async () => {
  const rig = new Rig(box({ nodal }), { members: 2 });
  const exported = (originIntercept: number) => {
    const pipeline = rig.pipeline({ variable: 'x', operators: [operator('Slice', { originIntercept })] });
    return rig.run({ method: 'export', request: { pipeline, path: join(folder, 'cut'), variables: [] } });
  };
  expect(await exported(0)).toEqual({ files: [join(folder, 'cut.vts')] });
  await expect(exported(5)).rejects.toThrow('the operators leave no zones');
});

test.each([undefined, 'XYZ'] as const)('an export as %s takes ~ for the home folder', async (format) => {
  vi.stubEnv('HOME', folder);
  onTestFinished(() => void vi.unstubAllEnvs());
  const rig = new Rig(box({ nodal }));
  const request = { pipeline: rig.pipeline({ variable: 'x' }), path: '~/own', format, variables: [] };
  expect((await rig.run({ method: 'export', request })).files).toEqual([join(folder, format ? 'own.xyz' : 'own.vtr')]);
});

test('a step is found by its name, and is not read again, as its series gains and loses files', async () => {
  const file = (step: number) => join(folder, `rolling_${step}.vtk`);
  for (const step of [0, 1]) await writeFile(file(step), legacyLine(step));
  const path = join(folder, 'rolling_*.vtk');
  const { stepKeys } = await describeSource(path);
  const rig = new Rig(path);
  const [sources] = rig.sources;
  const opened = await sources.step(path, 1, stepKeys![1]);
  await writeFile(file(2), legacyLine(2));
  await rm(file(0));
  const valueAt = (state: number) =>
    rig.value('MinMax', { variable: 'v', state, step: { state, key: stepKeys![state] } });
  expect(await valueAt(1)).toEqual([1, 1]);
  expect(await sources.step(path, 0)).toBe(opened);
  await expect(valueAt(0)).rejects.toThrow('no longer has that time step');
});
