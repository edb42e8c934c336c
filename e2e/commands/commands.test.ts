import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PNG } from 'pngjs';
import { beforeAll, describe, expect, test, vi } from 'vitest';
import { INNER_RADIUS, OUTER_RADIUS, scaleHeight } from '../../electron/sample/disc-model.ts';
import { HALF_THICKNESS_IN_SCALE_HEIGHTS, SAMPLE, writeSample } from '../../electron/sample/write-sample.ts';
import { findChromium } from '../../electron/web/browsers.ts';
import { farglass, farglassJson, scratchFolder, spawnCli, userEnvironment } from '../support/cli.ts';
import { needs } from '../support/needs.ts';

const folder = scratchFolder();
const ramp = join(folder, `a "ramp" $(x).vtk`);
let disc: string;

beforeAll(async () => {
  disc = await writeSample(folder);
  // The box from 0 to 2, with f = x.
  const header =
    '# vtk DataFile Version 3.0\nramp\nASCII\nDATASET STRUCTURED_POINTS\nDIMENSIONS 3 3 3\nORIGIN 0 0 0\nSPACING 1 1 1';
  writeFileSync(ramp, `${header}\nPOINT_DATA 27\nSCALARS f float\nLOOKUP_TABLE default\n${'0 1 2\n'.repeat(9)}`);
});

test('ls lists every file, and groups them only when asked', async () => {
  const files = await farglassJson(['ls', join(folder, 'disc')]);
  expect(files.entries).toHaveLength(SAMPLE.steps * SAMPLE.domains);
  expect(files.entries[0]).toEqual({ name: 'sector0_0000.vts', kind: 'file' });
  const [series] = (await farglassJson(['ls', join(folder, 'disc'), '--series'])).entries;
  expect(series).toMatchObject({ kind: 'series', count: SAMPLE.steps });
  expect((await farglassJson(['info', join(folder, 'disc', series.name)])).timeSteps).toBe(SAMPLE.steps);
});

test('info gives the published keys', async () => {
  expect(await farglassJson(['info', ramp, '--stats'])).toMatchObject({
    timeSteps: 1,
    times: [],
    points: 27,
    cells: 8,
    bounds: [0, 2, 0, 2, 0, 2],
    variables: [{ name: 'f', centering: 'node', components: 1, min: 0, max: 2 }],
  });
});

test("the sample's volume is that of a flared disc, on two ranks of two threads", async () => {
  const { value, engine } = await farglassJson([
    'query',
    disc,
    'Volume',
    '--state',
    '3',
    '--np',
    '2',
    '--threads',
    '2',
  ]);
  // The thickness goes as r to the 1.25, so 2 pi r times it integrates to a power of 3.25.
  const upTo = (r) => (2 * Math.PI * r * r * 2 * HALF_THICKNESS_IN_SCALE_HEIGHTS * scaleHeight(r)) / 3.25;
  expect(value / (upTo(OUTER_RADIUS) - upTo(INNER_RADIUS))).toBeCloseTo(1, 2);
  expect(engine).toMatchObject({ jobId: null, ranks: 2, threads: 2, nodes: [expect.any(String)] });
});

test('expressions and operators apply, in their order', async () => {
  const { value } = await farglassJson([
    ...['query', ramp, 'minmax', '--var', 'g', '--define', 'g=10*f + coord(mesh)[1]'],
    ...['--operator', 'Isosurface:contourMethod=Value,contourValue=0.5 1.5,variable=f'],
    ...['--operator', 'Slice:axisType=YAxis,originIntercept=0.25,project2d=false'],
  ]);
  expect(value).toEqual([5.25, 15.25]);
});

test('a point may be written with commas', async () => {
  const { value } = await farglassJson(['query', ramp, 'NodePick', '--var', 'f', '--arg', 'coord=(1.9, 0, 0)']);
  expect(value).toBe(2);
});

test('a simulation opens in the window by its name, which is no file', async () => {
  const { child, output, done } = spawnCli(['heat.live', '--no-open'], { env: userEnvironment(), cwd: folder });
  await vi.waitUntil(() => output.stdout + output.stderr, { timeout: 60_000 });
  child.kill('SIGINT');
  expect(await done).toMatchObject({ status: 0, stdout: expect.stringMatching(/^http/) });
});

test.each([
  [['qurey'], 'Did you mean "query"?'],
  [['qurey', ramp, 'MinMax', '--var', 'f'], 'Did you mean "query"?'],
  [['--browsr'], 'Did you mean "--browser"?'],
  [[ramp, ramp], 'Give one source'],
  [['hosts', 'show', 'cavines'], 'Did you mean "caviness"?'],
  [['info', 'absent.vtk'], 'absent.vtk'],
  [['info', 'disk.pvd'], `Did you mean ${join(folder, 'disc.pvd')}?`],
  [['disk.pvd'], `Did you mean ${join(folder, 'disc.pvd')}?`],
  [['ls', 'cluster'], 'farglass ls cluster:'],
  [['query', ramp], 'Usage: farglass query [options] <source> <name>'],
  [['query', ramp, 'Variable', 'Sum'], 'Put quotes around'],
  [['query', ramp, 'MinMax'], 'Name one with --var.\nChoose from: f.'],
  [['query', 'never-read.vtk', 'MinMx'], 'Did you mean "MinMax"?'],
  [
    ['query', ramp, 'ZonePick', '--arg', 'cord=1 1 1'],
    'no argument "cord", so it has no effect. Did you mean "coord"?',
  ],
  [['render', 'disc.pvd', '--plot', 'Vector:density', '-o', 'a.png'], 'Choose from: velocity.'],
  [['info', ramp, '--stat'], 'Did you mean'],
  [['info', ramp, '--state', '4'], 'no time step 4'],
  [['query', ramp, 'MinMax', '--var', 'ff'], 'Did you mean "f"?'],
  [['query', ramp, 'MinMax', '--var', 'g', '--define', 'g=f+*2'], 'f+*2\n  ^'],
  [['query', ramp, 'Volume', '--operator', 'Slice:axisType=W'], 'one of XAxis, YAxis'],
  [['query', ramp, 'Volume', '--np', '0'], '1 or more'],
  [['render', ramp, '--plot', 'Pseudocolour:f', '-o', 'a.png'], 'Did you mean "Pseudocolor"?'],
])('mistake %# fails with its cause and prints no result', async (args, cause) => {
  const { status, stdout, stderr } = await farglass([...args, '--json'], { cwd: folder });
  expect({ status, stdout }).toEqual({ status: 1, stdout: '' });
  expect(stderr).toContain(cause);
  expect(stderr).not.toMatch(/\n\s+at /);
});

test('with no desktop window, one line says so and the browser is not given the secret', async () => {
  const opener = join(folder, 'opener');
  writeFileSync(opener, '#!/bin/sh\necho "$1" > "$0.tmp" && mv "$0.tmp" "$0.args"\n', { mode: 0o755 });
  const env = { ...userEnvironment(), BROWSER: opener, DISPLAY: '', WAYLAND_DISPLAY: '' };
  const { child, done } = spawnCli([], { env });
  await vi.waitUntil(() => existsSync(`${opener}.args`), { timeout: 60_000 });
  const entry = new URL(readFileSync(`${opener}.args`, 'utf8').trim());
  const [address] = /http:[^"]+/.exec(readFileSync(entry, 'utf8'))!;
  expect(await (await fetch(address)).text()).toContain('<title>Farglass</title>');
  child.kill('SIGINT');
  expect(await done).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('so Farglass opens in your browser.\n'),
  });
  expect(existsSync(entry)).toBe(false);
});

describe.runIf(needs('render', 'Chromium', findChromium() !== undefined))('render', () => {
  test('draws the plot at the size asked for, and counts what it drew', async () => {
    const output = join(folder, 'ramp.png');
    const result = await farglassJson([
      ...['render', ramp, '--plot', 'Pseudocolor:f', '-o', output, '--size', '320x240'],
      ...['--plot-attributes', 'Pseudocolor:colorTableName=hot,lightingFlag=false,legendFlag=false'],
      ...['--operator', 'Isosurface:contourMethod=Value,contourValue=1.5'],
    ]);
    expect(result).toEqual({
      triangles: 8,
      wireBytes: expect.any(Number),
      reduced: false,
      engine: expect.objectContaining({ ranks: 1 }),
    });
    const { width, height, data } = PNG.sync.read(readFileSync(output));
    expect([width, height]).toEqual([320, 240]);
    // Three quarters of the way along `hot` is yellow.
    let yellow = 0;
    for (let at = 0; at < data.length; at += 4)
      yellow += Number(data[at] > 245 && data[at + 1] > 245 && data[at + 2] < 10);
    expect(yellow).toBeGreaterThan(2000);
  });
});
