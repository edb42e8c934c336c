import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { box } from '../../server/mesh/testing/boxes.ts';
import { operator } from '../../server/pipeline/testing/in-process.ts';
import { writeVtkXml } from '../../server/writers/vtk-xml.ts';
import type { DrawItem } from '../../shared/protocol/engine.ts';
import type { Stage } from '../../shared/protocol/pipeline.ts';
import { writeGyroid } from '../bench/gyroid.ts';
import { writeTetrahedra } from '../bench/tetrahedra.ts';
import { scratchFolder } from '../support/cli.ts';
import { type EngineClient, TestEngine } from '../support/engine.ts';
import { needsPythonModule, SYSTEM_PYTHON } from '../support/needs.ts';

const AREA = '3D surface area';
const folder = scratchFolder();
const [domains, grid] = [join(folder, 'domains.visit'), join(folder, 'gyroid.vti')];
const engines = [new TestEngine(), new TestEngine({ ranks: 3, threads: 4 })];
let serial: EngineClient;
let parallel: EngineClient;

beforeAll(async () => {
  for (const engine of engines) engine.start();
  const blocks = box({ kind: 'tetrahedra', zones: [9, 9, 8], domains: [3, 3, 2], zonal: { r: Math.hypot } });
  for (const block of blocks) await writeVtkXml(join(folder, `${block.domain}.vtu`), block);
  writeFileSync(domains, `!NBLOCKS 18\n${blocks.map(({ domain }) => `${domain}.vtu\n`).join('')}`);
  await writeGyroid(grid, [200, 200, 220]);
  [serial, parallel] = await Promise.all(engines.map((engine) => engine.connect()));
});
afterAll(() => Promise.all(engines.map((engine) => engine.stop())));

const iso = (...contourValue: number[]) => operator('Isosurface', { contourMethod: 'Value', contourValue });
const pipeline = (path: string, variable: string, ...operators: Stage[]) => ({
  path,
  state: 0,
  variable,
  expressions: [],
  operators,
});
const ask = async (client: EngineClient, name: string, ...spec: Parameters<typeof pipeline>) =>
  (await client.call('query', { pipeline: pipeline(...spec), name, args: {} })).value as number;
const drawing = (...spec: Parameters<typeof pipeline>) => ({
  pipeline: pipeline(...spec),
  plot: { type: 'Pseudocolor', attributes: {} },
  triangleBudget: 1e9,
  lossless: true,
});

test('requests made all at once get the same bits from one thread as from three ranks of four', async () => {
  const answers = (client: EngineClient) =>
    Promise.all([
      ask(client, 'Volume', domains, 'r'),
      ask(client, AREA, domains, 'r'),
      ask(client, AREA, domains, 'r', iso(0.7)),
      ask(client, AREA, grid, 'f', iso(0)),
      ask(client, 'MinMax', grid, 'f'),
      client.call('statistics', { path: grid, state: 0 }),
      client.call('draw', drawing(domains, 'r', iso(0.7))),
    ]);
  const expected = await answers(serial);
  expect(expected.slice(0, 2)).toEqual([expect.closeTo(8, 12), expect.closeTo(24, 12)]);
  expect(expected[2] / (4 * Math.PI * 0.49)).toBeCloseTo(1, 0.8);
  expect(expected[5]).toMatchObject({ points: 200 * 200 * 220, cells: 199 * 199 * 219 });
  expect(await answers(parallel)).toEqual(expected);
});

test.each([false, true])(
  'one file of a million cells is shared out among the ranks (scattered: %s)',
  async (scattered) => {
    const path = join(folder, `cube-${scattered}.vtu`);
    await writeTetrahedra(path, 56, scattered);
    const blurred = { ...pipeline(path, 'e'), expressions: [{ name: 'e', definition: 'recenter(recenter(f)) - f' }] };
    const answers = (client: EngineClient) =>
      Promise.all([
        ask(client, AREA, path, 'f'),
        ask(client, 'NumNodes', path, 'f'),
        // The plane x + 2y + 4z = 3.5 crosses only the four upright edges.
        ask(client, AREA, path, 'f', iso(3.5)),
        client.call('query', { pipeline: blurred, name: 'PickByNode', args: { element: 28 * (1 + 57 + 57 ** 2) } }),
        client.call('statistics', { path, state: 0 }),
      ]);
    const found = await answers(parallel);
    expect(found).toMatchObject([
      expect.closeTo(6, 10),
      57 ** 3,
      expect.closeTo(Math.sqrt(21) / 4, 10),
      { value: expect.closeTo(0, 6), details: { incident_zones: { length: 24 } } },
      { points: 57 ** 3, cells: 6 * 56 ** 3, bounds: [0, 1, 0, 1, 0, 1] },
    ]);
    expect(await answers(serial)).toEqual(found);
    const exported = { pipeline: pipeline(path, 'f', iso(3.5)), path: join(folder, `${scattered}.vtm`), variables: [] };
    // An index, and a part from each chunk.
    expect((await parallel.call('export', exported)).files).toHaveLength(5);
  },
);

test('a domain that one rank cannot read fails the request by name, and the next request works', async () => {
  const broken = join(folder, 'broken.visit');
  writeFileSync(broken, '!NBLOCKS 6\n0.vtu\n1.vtu\n2.vtu\n3.vtu\n4.vtu\ngone.vtu\n');
  await expect(ask(parallel, AREA, broken, 'r')).rejects.toThrow('gone.vtu');
  expect(await ask(parallel, 'NumZones', domains, 'r')).toBe(9 * 9 * 8 * 6);
});

test('a client that does not read holds back its own picture and no other request', async () => {
  const items: DrawItem[] = [];
  let resume!: () => void;
  let stalled!: () => void;
  const [resumed, stall] = [new Promise<void>((r) => (resume = r)), new Promise<void>((r) => (stalled = r))];
  const socket = await engines[1].socket();
  const slow = await engines[1].connect(socket);
  const onItem = (item: DrawItem) => {
    items.push(item);
    if (item.kind !== 'piece') return;
    stalled();
    return resumed;
  };
  const request = drawing(grid, 'f', iso(-0.4, 0, 0.4));
  const picture = slow.call('draw', request, { onItem });
  await stall;
  const { triangles } = await parallel.call('draw', request);
  const whileStalled = socket.bytesRead;
  resume();
  expect((await picture).triangles).toBe(triangles);
  expect(whileStalled).toBeLessThan(socket.bytesRead / 2);
  expect(items.filter(({ kind }) => kind !== 'progress')[0].kind).toBe('begin');
  expect(items.some(({ kind }) => kind === 'progress')).toBe(true);
});

test('cancel stops work that would take minutes, in the middle of a block', async () => {
  const levels = Array.from({ length: 5000 }, (_, at) => 1.49 + at * 1e-7);
  const cancel = new AbortController();
  const request = { pipeline: pipeline(grid, 'f', iso(...levels)), name: AREA, args: {} };
  const onItem = ({ label }) => label.includes('areas') && cancel.abort();
  await expect(serial.call('query', request, { signal: cancel.signal, onItem })).rejects.toMatchObject({
    code: 'cancelled',
  });
  const next = { pipeline: pipeline(domains, 'r'), name: 'NumZones', args: {} };
  expect(await serial.call('query', next, { signal: AbortSignal.timeout(20_000) })).toMatchObject({ value: 3888 });
});

describe.runIf(needsPythonModule('The comparison with VTK', 'vtk', 'python3-vtk9'))('beside VTK', () => {
  test('volumes, outer faces and slices agree closely, and contours to the choice of diagonals', async () => {
    const script = new URL('peer.py', import.meta.url).pathname;
    const peer = JSON.parse(execFileSync(SYSTEM_PYTHON, [script, folder], { encoding: 'utf8' }));
    const plane = operator('Slice', { originType: 'Point', originPoint: [3.1, 2.2, 3.3], normal: [1, 2, 3] });
    expect(Object.keys(peer)).toHaveLength(8);
    for (const [kind, { path, ...theirs }] of Object.entries<any>(peer)) {
      const near = (name: string, ours: number, slack: number) =>
        expect.soft(Math.abs(ours / theirs[name] - 1), `${name} of ${kind}`).toBeLessThan(slack);
      near('volume', await ask(serial, 'Volume', path, 'n'), 1e-9);
      near('outer', await ask(serial, AREA, path, 'n'), 1e-9);
      near('slice', await ask(serial, AREA, path, 'n', plane), 1e-6);
      near('nodal', await ask(serial, AREA, path, 'n', iso(0.71)), kind === 'tetra' ? 1e-6 : 5e-3);
      near('zonal', await ask(serial, AREA, path, 'z', iso(0.71)), kind === 'tetra' ? 1e-6 : 2e-2);
    }
  });

  test('threads that share one compressed domain give what one thread does, and what VTK does', async () => {
    const path = join(folder, 'tetrahedra.vtu');
    const [originPoint, normal] = [
      [6.013, 6, 6],
      [1, 2, 3.3],
    ];
    const requests = [
      { name: 'write_tetrahedra', args: [path, 42] },
      { name: 'isosurface', args: [path], runs: 1 },
      { name: 'slicing', args: [path, originPoint, normal], runs: 1 },
    ];
    const input = requests.map((request) => `${JSON.stringify(request)}\n`).join('');
    const script = new URL('../bench/peer.py', import.meta.url).pathname;
    const answers = execFileSync(SYSTEM_PYTHON, [script], { input, encoding: 'utf8' }).trim().split('\n').slice(1);
    const stages = [iso(0), operator('Slice', { originType: 'Point', originPoint, normal })];
    for (const [at, stage] of stages.entries()) {
      const measure = async (client: EngineClient) => [
        await ask(client, 'NumZones', path, 'f', stage),
        await ask(client, AREA, path, 'f', stage),
      ];
      const [triangles, area] = JSON.parse(answers[at]).result;
      const shared = await measure(parallel);
      expect(shared).toEqual(await measure(serial));
      expect(shared).toEqual([triangles, expect.closeTo(area, 3)]);
    }
  });
});
