import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, describe, expect, test } from 'vitest';
import { needsPythonModule, SYSTEM_PYTHON } from '../../../e2e/support/needs.ts';
import { box } from '../../mesh/testing/boxes.ts';
import { needsH5py, writeWithPython } from '../../readers/hdf5/testing/python.ts';
import { describeSource } from '../../readers/open.ts';
import { madeUpDatabase, operator, Rig } from '../testing/in-process.ts';

const root = mkdtempSync(join(tmpdir(), 'series-'));
afterAll(() => rmSync(root, { recursive: true }));
const close = (values) => values.map((value) => expect.closeTo(value, 12));

function readWithVtk(paths: string[]): any[][] {
  const script = fileURLToPath(new URL('../testing/read_series.py', import.meta.url));
  return JSON.parse(execFileSync(SYSTEM_PYTHON, ['-B', script, ...paths], { encoding: 'utf8' }));
}

/** Two domains, in which f is x plus the step's number. */
const steps = [0, 1, 2].map((step) => box({ domains: [2, 1, 1], nodal: { f: (x) => x + step } }));

function exportPlot(path, { operators = [] as any[], replace = false, database = madeUpDatabase(steps) } = {}) {
  const rig = new Rig(database, { members: 3 });
  const pipeline = rig.pipeline({ variable: 'f', operators });
  return rig.run({ method: 'exportSeries', request: { path, replace, pipeline, variables: [] } });
}

describe.skipIf(!needsPythonModule('Exported series', 'vtk', 'python3-vtk9'))('as VTK reads them', () => {
  test.skipIf(!needsH5py('Exported horizons'))('a SpEC run gives the sets of its converters', async () => {
    writeWithPython(root, new URL('../../readers/spec/testing/write_files.py', import.meta.url));
    const [run, path] = [join(root, 'spec'), join(root, 'horizons')];
    const request = { path, replace: false, horizonsOf: run };
    await new Rig(run, { members: 2 }).run({ method: 'exportSeries', request });
    const names = ['A', 'B', 'C'].flatMap((letter) => ['', '_Traj', '_Spin'].map((kind) => `Ah${letter}${kind}`));
    expect(readdirSync(path).sort()).toEqual(names.flatMap((name) => [name, `${name}.pvd`, `${name}.visit`]).sort());
    expect(readFileSync(join(path, 'AhC.visit'), 'utf8')).toBe(
      '!NBLOCKS 1\n!TIME 4\n!TIME 5\n!TIME 6\nAhC/data0.vtu\nAhC/data1.vtu\nAhC/data2.vtu\n',
    );
    const [surfaces, trajectory, spins] = readWithVtk(names.slice(0, 3).map((name) => join(path, `${name}.pvd`)));
    expect([surfaces, trajectory, spins].map(({ length }) => length)).toEqual([5, 5, 5]);
    for (const [t, radius] of [1, 1, 2, 2, 2].entries()) {
      const center = [4 * Math.cos(t / 4), 4 * Math.sin(t / 4), 0.5];
      const { points, arrays, ...surface } = surfaces[t];
      expect(surface).toMatchObject({ timestep: `${t}`, file: `AhA/data${t}.vtu`, type: 'vtkUnstructuredGrid' });
      const radii = points.map((point) => Math.hypot(...point.map((part, axis) => part - center[axis])));
      expect([Math.min(...radii), Math.max(...radii)]).toEqual(close([radius, radius]));
      expect(arrays).toEqual({ RicciScalar: points.map(([, , z]) => z) });
      expect(trajectory[t]).toMatchObject({ cells: 1, points: [close(center)] });
      expect(spins[t].points).toEqual([close(center)]);
      expect(spins[t].arrays.dimensionlessSpin).toEqual([close([0.36 * Math.cos(t), 0.36 * Math.sin(t), 0.48])]);
    }
  });

  test('domains become parts, and steps that the operators leave empty are left out', async () => {
    const operators = [operator('Isovolume', { lbound: 1.5, ubound: 9 })];
    const { series } = await exportPlot(join(root, '#a & b.pvd'), { operators });
    const [entries] = readWithVtk([series[0].pvd]);
    expect(entries.map(({ timestep, part, file }) => [timestep, part, file])).toEqual([
      ['0.5', '0', '#a & b/data0.vtu'],
      ['1', '0', '#a & b/data1_0.vtu'],
      ['1', '1', expect.stringMatching(/^#a & b\/data1_1\.vt[ur]$/)],
    ]);
    for (const { timestep, points, arrays } of entries)
      expect(arrays.f).toEqual(close(points.map(([x]) => x + 2 * timestep)));
    expect(await describeSource(series[0].visit)).toMatchObject({ times: [0.5, 1], meshes: [{ domains: 2 }] });
  });
});

test('an earlier export is replaced only on request and only by a whole one, and other files never', async () => {
  const folder = join(root, 'kept');
  const path = join(folder, 'Data');
  const listing = () => readdirSync(folder, { recursive: true }).sort();
  await exportPlot(path);
  const before = listing();
  await expect(exportPlot(path)).rejects.toThrow('Data is there already');
  const failing = madeUpDatabase(steps, (domain) => {
    if (domain === 1 && listing().some((name) => /^\.export.*data1/.test(String(name)))) throw new Error('Lost.');
  });
  await expect(exportPlot(path, { replace: true, database: failing })).rejects.toThrow('Lost.');
  await expect.poll(listing).toEqual(before);

  await exportPlot(path, { replace: true, database: madeUpDatabase([steps[0].slice(1)]) });
  expect(listing()).toEqual(['Data', 'Data.pvd', 'Data.visit', 'Data/data0.vtr']);
  mkdirSync(join(folder, 'Mine'));
  writeFileSync(join(folder, 'Mine/notes.txt'), 'mine');
  await expect(exportPlot(join(folder, 'Mine'), { replace: true })).rejects.toThrow('is not from an export');
  await expect(exportPlot(join(folder, 'Mine/notes.txt/Data'))).rejects.toThrow('Could not write');
});
