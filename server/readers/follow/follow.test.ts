import * as fs from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { needsPythonModule } from '../../../e2e/support/needs.ts';
import type { SourceNews } from '../../../shared/protocol/catalog.ts';
import { writeWithPython } from '../hdf5/testing/python.ts';
import { scratch } from '../testing/read.ts';
import { collection, image, legacyLine } from '../testing/samples.ts';
import { followSource, pauseMs } from './follow.ts';
import { GrowingSource } from './growing-source.ts';
import { numbersInNames } from './step-numbers.ts';

vi.mock('node:fs', async (original) => {
  const real = await original<typeof fs>();
  return { ...real, statSync: vi.fn(real.statSync) };
});

const { folder, write } = scratch();
const stamped = (cycle: number) =>
  legacyLine(cycle, `FIELD FieldData 2\nCYCLE 1 1 int\n${cycle}\nTIME 1 1 double\n${cycle / 10}\n`);

/** A viewer with a clock of its own, which runs ahead of the files' times. */
function viewer(path: string) {
  const source = new GrowingSource(join(folder, path), { every: true });
  let nowMs = Date.now();
  const seen: Partial<SourceNews> = { rewritten: false };
  return {
    seen,
    /** The numbers of the steps on offer after this long. */
    async after(seconds: number) {
      for (const passed of [0, seconds * 1000]) {
        nowMs = Math.max(nowMs, Date.now()) + passed;
        await source.look(nowMs);
        const news = await source.news();
        Object.assign(seen, news, { rewritten: seen.rewritten || !!news?.rewritten });
      }
      return seen.numbers ?? [];
    },
  };
}

describe('a series', () => {
  it('is waited for, and gains steps with their times once they have rested', async () => {
    const { after, seen } = viewer('late/out_*.vtk database');
    expect([await after(1), seen.waiting]).toEqual([[], expect.stringContaining('no such file')]);
    write('late/out_0.vtk', stamped(100));
    expect(await after(3)).toEqual([100]);
    const [key] = seen.info!.stepKeys!;
    write('late/out_1.vtk', stamped(200));
    expect(await after(1)).toEqual([100, 200]);
    expect(seen).toMatchObject({ info: { times: [10, 20], stepKeys: [key, expect.any(String)] }, rewritten: false });
    expect(seen.waiting).toBeUndefined();
  });

  it('leaves out a step that was cut short, says so, and takes it once it is mended', async () => {
    for (const step of [0, 1, 2, 3, 5]) write(`gap/s${step}.vtk`, legacyLine(step));
    write('gap/s4.vtk', legacyLine(4).slice(0, -4));
    const { after, seen } = viewer('gap/s*.vtk database');
    expect(await after(100)).toEqual([0, 1, 2, 3, 5]);
    expect(seen.info!.notes).toEqual([expect.stringMatching(/left out.*s4.vtk/)]);
    write('gap/s4.vtk', legacyLine(4));
    expect(await after(1)).toEqual([0, 1, 2, 3, 4, 5]);
  });

  it('holds back a step that lacks a variable, but not for ever', async () => {
    write('less/s0.vtk', `${legacyLine(0)}SCALARS w double\nLOOKUP_TABLE default\n1 1\n`);
    const { after, seen } = viewer('less/s*.vtk');
    await after(3);
    write('less/s1.vtk', legacyLine(1));
    expect([await after(20), seen.waiting]).toEqual([[0], expect.stringContaining('lacks the variable w')]);
    expect(await after(20)).toEqual([0, 1]);
  });

  it('keeps the names of its steps as old ones are deleted, and notices a rewritten one', async () => {
    for (const step of [0, 1, 2]) write(`roll/s${step}.vtk`, legacyLine(step));
    const { after, seen } = viewer('roll/s*.vtk');
    await after(3);
    const keys = seen.info!.stepKeys!;
    fs.rmSync(join(folder, 'roll/s0.vtk'));
    expect([await after(3), seen.info!.stepKeys, seen.rewritten]).toEqual([[1, 2], keys.slice(1), false]);
    write('roll/s2.vtk', legacyLine(222));
    expect([await after(3), seen.rewritten]).toEqual([[1, 2], true]);
  });

  it.each([true, false])('starts afresh when another run takes its place, with the gap seen: %s', async (gapSeen) => {
    const name = (step: number | string) => `again-${gapSeen}/s${step}.vtk`;
    for (const step of [0, 1, 2]) write(name(step), legacyLine(step));
    const { after, seen } = viewer(name('*'));
    await after(3);
    for (const step of [0, 1, 2]) fs.rmSync(join(folder, name(step)));
    if (gapSeen) await after(3);
    write(name(0), legacyLine(100));
    expect([await after(3), seen.restarted]).toEqual([[0], true]);
  });

  it('costs three stats a look while nothing happens, and few for a new step, however long it is', async () => {
    for (let step = 0; step < 300; step++) write(`long/s${step}.vtk`, legacyLine(step));
    const { after } = viewer('long/s*.vtk');
    await after(5);
    const stats = vi.mocked(fs.statSync).mockClear().mock.calls;
    await after(5);
    expect(stats.length).toBe(2 * 3);
    write('long/s300.vtk', legacyLine(300));
    expect(await after(5)).toHaveLength(301);
    expect(stats.length).toBeLessThan(25);
  });
});

describe('an index', () => {
  const part = image('0 1 0 0 0 0', 'type="Float32" format="ascii"', { body: '1 2' });
  const entries = (count: number) =>
    Array.from(
      { length: count },
      (_, i) => `timestep="${i >> 1}" part="${i % 2}" file="c${10 * (i >> 1)}_${i % 2}.vti"`,
    );

  it('.pvd waits for every part, listed and written, and rides out being rewritten', async () => {
    for (const name of ['c0_0', 'c0_1', 'c10_0']) write(`pvd/${name}.vti`, part);
    write('pvd/run.pvd', collection(...entries(2)));
    const { after, seen } = viewer('pvd/run.pvd');
    expect(await after(3)).toEqual([0]);
    write('pvd/run.pvd', collection(...entries(3)));
    expect(await after(10)).toEqual([0]);
    write('pvd/run.pvd', collection(...entries(4)));
    expect([await after(100), seen.waiting]).toEqual([[0], expect.stringContaining('c10_1.vti')]);
    write('pvd/c10_1.vti', part);
    expect(await after(1)).toEqual([0, 10]);
    for (const text of ['', collection(...entries(2)), collection(...entries(4))]) {
      write('pvd/run.pvd', text);
      expect(await after(1)).toEqual([0, 10]);
    }
    write('pvd/run.pvd', collection(...entries(2)));
    expect(await after(5)).toEqual([0]);
  });

  it('.visit may list its files long before they exist', async () => {
    write('ahead/run.visit', Array.from({ length: 50 }, (_, i) => `s${i}.vtk\n`).join(''));
    const { after } = viewer('ahead/run.visit');
    expect(await after(1)).toEqual([]);
    for (const step of [0, 1, 2, 3, 4, 5, 20]) write(`ahead/s${step}.vtk`, legacyLine(step));
    expect(await after(3)).toEqual([0, 1, 2, 3, 4, 5]);
    await after(61);
    expect(await after(1)).toEqual([0, 1, 2, 3, 4, 5, 20]);
  });
});

it('a file that holds its own steps gains them at the end', async () => {
  const grid = (
    time: number,
  ) => `<Grid><Time Value="${time}"/><Topology TopologyType="Polyvertex" NumberOfElements="1"/>
<Geometry GeometryType="XYZ"><DataItem Dimensions="1 3" Format="XML">${time} 0 0</DataItem></Geometry></Grid>`;
  const text = (...times: number[]) =>
    `<Xdmf Version="2.0"><Domain><Grid GridType="Collection" CollectionType="Temporal">${times.map(grid).join('')}</Grid></Domain></Xdmf>\n`;
  write('steps.xmf', text(1, 2, 3, 4));
  const { after, seen } = viewer('steps.xmf');
  expect(await after(3)).toEqual([0, 1, 2, 3]);
  write('steps.xmf', text(1, 2, 3, 4, 5).slice(0, -60));
  expect(await after(10)).toEqual([0, 1, 2, 3]);
  write('steps.xmf', text(1, 2, 3, 4, 5, 6));
  await after(1);
  expect([seen.info!.times, seen.rewritten]).toEqual([[1, 2, 3, 4, 5, 6], false]);
});

it('a file that is written over is one step with new data', async () => {
  write('latest.vtk', stamped(1));
  const { after, seen } = viewer('latest.vtk');
  expect(await after(3)).toEqual([1]);
  write('latest.vtk', stamped(20));
  expect([await after(3), seen.rewritten]).toEqual([[20], true]);
});

describe.runIf(needsPythonModule('Following', 'vtk', 'python3-vtk9'))("other programs' files", () => {
  it('are never offered when cut short, wherever the cut is', async () => {
    writeWithPython(
      folder,
      `import vtk
source = vtk.vtkRTAnalyticSource(); source.SetWholeExtent(0, 3, 0, 3, 0, 3)
grid = vtk.vtkElevationFilter(); grid.SetInputConnection(source.GetOutputPort())
for name, writer, mode in [('ascii.vtk', vtk.vtkDataSetWriter(), 'SetFileTypeToASCII'), ('binary.vtk', vtk.vtkDataSetWriter(), 'SetFileTypeToBinary'),
    ('ascii.vti', vtk.vtkXMLImageDataWriter(), 'SetDataModeToAscii'), ('raw.vti', vtk.vtkXMLImageDataWriter(), 'EncodeAppendedDataOff')]:
  getattr(writer, mode)(); writer.SetInputConnection(grid.GetOutputPort()); writer.SetFileName(name); writer.Write()
with h5py.File('mesh.root', 'w') as f:
  for key, value in {'coordsets/c/type': 'uniform', 'coordsets/c/dims/i': [3], 'coordsets/c/dims/j': [3], 'topologies/t/type': 'uniform', 'topologies/t/coordset': 'c',
      'fields/v/association': 'vertex', 'fields/v/topology': 't', 'fields/v/values': np.arange(9.)}.items(): f[key] = value`,
    );
    for (const name of ['ascii.vtk', 'binary.vtk', 'ascii.vti', 'raw.vti', 'mesh.root']) {
      const whole = fs.readFileSync(join(folder, name));
      write(`cut-${name}/0${name}`, whole);
      const { after } = viewer(`cut-${name}/*${name}`);
      expect(await after(3), name).toEqual([0]);
      // What follows the last value is not data.
      const dataEnd = whole.length - (name === 'raw.vti' ? 32 : 4);
      for (let length = dataEnd; length >= 0; length -= Math.ceil(whole.length / 24)) {
        write(`cut-${name}/1${name}`, whole.subarray(0, length));
        expect(await after(10), `${name} cut to ${length}`).toEqual([0]);
      }
      write(`cut-${name}/1${name}`, whole);
      expect(await after(1), name).toEqual([0, 1]);
    }
  }, 60_000);
});

it('one look waits for a fresh step to rest, and fails for a source that is not there', async () => {
  for (const step of [0, 1]) write(`once/s${step}.vtk`, legacyLine(step));
  const news: SourceNews[] = [];
  const look = (path: string) =>
    followSource({ path: join(folder, path), once: true }, (item) => news.push(item), new AbortController().signal);
  await look('once/s*.vtk');
  expect(news.map(({ numbers }) => numbers)).toEqual([[0, 1]]);
  await expect(look('once/none.pvd')).rejects.toThrow('no such file');
});

it('looks become rarer with idleness, and with their own cost', () => {
  expect([pauseMs(0, 1, 2), pauseMs(16_000, 1, 2), pauseMs(1e7, 1, 2)]).toEqual([250, 2000, 10_000]);
  expect([pauseMs(0, 3000, 2), pauseMs(0, 1, 400)]).toEqual([27_000, 20_000]);
});

it.each([
  ['run12345_*.h5 database', ['run12345_7.h5'], [7]],
  ['a.pvd', ['d/step_0010_p0.vtu', 'd/step_0020_p0.vtu'], [10, 20]],
  ['a.visit', ['job123456.5.silo', 'job123456.6.silo'], [5, 6]],
  ['a.pvd', ['b1.vtu', 'c1.vtu'], undefined],
])('numbers the files of %s', (source, files, numbers) => {
  expect(numbersInNames(source, files)).toEqual(numbers);
});
