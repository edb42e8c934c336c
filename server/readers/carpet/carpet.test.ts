import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { zoneSizes } from '../../mesh/measures/sizes.ts';
import { expectClose, expectSlabsAgree, integral, readMesh, sum } from '../hdf5/testing/measure.ts';
import { needsH5py, writeWithPython } from '../hdf5/testing/python.ts';
import { describeSource } from '../open.ts';
import { expectSurvivesDamage } from '../testing/damage.ts';
import { pointsOf, scratch, valuesOf } from '../testing/read.ts';
import { vectorOf } from './files.ts';

const RHO = 'TEST--rho';

describe.skipIf(!needsH5py('Carpet'))('Carpet', () => {
  const { folder, write } = scratch();
  const path = (name: string) => join(folder, name);
  beforeAll(() => writeWithPython(folder, new URL('testing/write_files.py', import.meta.url)));

  it.each(['apart', 'overlapping'])(
    'shows every place once, at its finest, from components that are %s',
    async (kind) => {
      const entry = path(`${kind}/rho.xyz.file_1.h5`);
      const { info, blocks } = await readMesh(entry);
      expect(info.meshes).toMatchObject([{ name: 'Carpet AMR-grid', domains: 24, levels: 3, spatialDimension: 3 }]);
      const levels = [0, 8, 16].map((first) => blocks.slice(first, first + 8));
      expectClose(
        levels.map((level) => integral(level)),
        [8 ** 3 - 4 ** 3, 4 ** 3 - 2 ** 3, 2 ** 3],
      );
      expectClose([integral(blocks, RHO)], [8 ** 3 * 444]);
      const owned: string[] = [];
      for (const block of blocks) {
        const points = pointsOf(block.mesh);
        const values = valuesOf(block)[RHO];
        expect(values).toEqual(values.map((_, i) => points[3 * i] + 10 * points[3 * i + 1] + 100 * points[3 * i + 2]));
        owned.push(...values.flatMap((_, i) => (block.ghostNodes?.[i] ? [] : points.slice(3 * i, 3 * i + 3).join())));
      }
      expect(new Set(owned).size).toBe(owned.length);
      await expectSlabsAgree(entry, { domain: 9 });
    },
  );

  it('makes zones of the points of a cell-centred run', async () => {
    const { info, blocks } = await readMesh(path('centred/rho.h5'));
    expect(info.variables[0].centering).toBe('zone');
    expectClose([...blocks.map((block) => integral([block])), integral(blocks, RHO)], [56, 8, 64 * 222]);
    await expectSlabsAgree(path('centred/rho.h5'));
  });

  it('makes no zone where a level has no points', async () => {
    const { blocks } = await readMesh(path('corner/rho.xy.h5'));
    expect(integral(blocks)).toBe(7);
    expect(sum(blocks.map(({ mesh }) => sum(zoneSizes(mesh))))).toBeGreaterThan(7);
  });

  it('gives a line as one curve', async () => {
    const { info, blocks } = await readMesh(path('line/rho.x.h5'));
    expect(info.meshes).toMatchObject([{ name: RHO, spatialDimension: 1, domains: 1 }]);
    expect(valuesOf(blocks[0])[RHO]).toEqual([0, 1, 1.5, 2, 3, 4]);
  });

  it('joins restarts and the files of a vector', async () => {
    const entry = path('run/output-0000/out/By.xz.h5');
    write('run/output-0002/out/Bx.xz.h5', '\x89HDF');
    const source = await describeSource(entry);
    expect(source).toMatchObject({
      cycles: [0, 2, 10, 14],
      times: [0, 0.5, 2.5, 3.5],
      meshes: [{ axisLabels: ['x', 'z'] }],
    });
    expect(source.variables.map(({ name }) => name)).toEqual(['TEST--Bx', 'TEST--By', 'TEST--Bz']);
    expect(source.expressions).toEqual([{ name: 'TEST--B', definition: '{<TEST--Bx>, <TEST--Bz>, <TEST--By>}' }]);
    expect(source.notes).toEqual([expect.stringContaining('output-0002/out/Bx.xz.h5')]);
    expect(valuesOf((await readMesh(entry, { state: 2 })).blocks[0])['TEST--Bz']).toEqual([0, 2, 20, 22]);
  });

  it('names a file that is missing or unfinished, and what it does not support', async () => {
    expect(integral((await readMesh(path('unfinished/rho.file_0.h5'))).blocks)).toBe(3);
    await expect(readMesh(path('unfinished/rho.file_0.h5'), { state: 1 })).rejects.toThrow(
      /file_1.h5: it ends before iteration 1/,
    );
    await expect(readMesh(path('lonely/rho.file_0.h5'))).rejects.toThrow(/rho.file_1.h5 is missing/);
    await expect(readMesh(path('curved/rho.h5'))).rejects.toThrow(/multipatch maps are not supported/);
  });

  it('survives damage', () => expectSurvivesDamage(path('centred/rho.h5')));
});

it('takes only whole vectors for vectors', () => {
  const names = new Set(
    'vel[0] vel[1] vel[2] a[0] a[1] a[2] a[3] gxx gxy gxz gyy betax betay betaz flux T--x T--y T--z'.split(' '),
  );
  const vectors = [...names].flatMap((name) => vectorOf(name, (part) => names.has(part))?.name ?? []);
  expect(new Set(vectors)).toEqual(new Set(['vel', 'beta']));
});
