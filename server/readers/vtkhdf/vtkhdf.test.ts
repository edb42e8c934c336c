import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { zoneSizes } from '../../mesh/measures/sizes.ts';
import { boundsOf, expectClose, expectSlabsAgree, integral, readMesh } from '../hdf5/testing/measure.ts';
import { needsH5py, writeWithPython } from '../hdf5/testing/python.ts';
import { describeSource } from '../open.ts';
import { expectSurvivesDamage } from '../testing/damage.ts';
import { scratch, valuesOf } from '../testing/read.ts';

describe.skipIf(!needsH5py('VTKHDF'))('VTKHDF', () => {
  const { folder } = scratch();
  const path = (name: string) => join(folder, `${name}.vtkhdf`);
  beforeAll(() => writeWithPython(folder, new URL('testing/write_files.py', import.meta.url)));

  it('reads a step of an image', async () => {
    const { info, blocks } = await readMesh(path('image'), { state: 1 });
    expect(info.time).toBe(1.5);
    expect(info.variables).toMatchObject([
      { name: 'index', centering: 'node' },
      { name: 'pair', components: 2 },
    ]);
    expect(boundsOf(blocks)).toEqual([1e9 + 0.5, 1e9 + 2, 0, 1, 0, 4]);
    expect(valuesOf(blocks[0]).index.slice(6, 10)).toEqual([-12, -13, -100, -101]);
    expect(Array.from(blocks[0].ghostZones!)).toEqual([0, 1, 0, 0, 0, 0]);
    await expectSlabsAgree(path('image'), { state: 1 });
  });

  it.each([
    ['rectilinear', 24],
    ['structured', 12],
  ])('reads a %s grid', async (name, volume) => {
    expectClose([integral((await readMesh(path(name))).blocks)], [volume]);
  });

  it('reads partitions that change or stay from step to step, and fails an unfinished step alone', async () => {
    expect((await describeSource(path('steps'))).times).toEqual([0, 1, 2, 3]);
    for (const [state, expected] of [[1], [2 / 6, 3 * 8], [4 / 6, 5 * 8]].entries()) {
      expectClose(
        (await readMesh(path('steps'), { state })).blocks.map((block) => integral([block], 'id')),
        expected,
      );
    }
    await expect(readMesh(path('steps'), { state: 3 })).rejects.toThrow(
      /steps.vtkhdf: more is asked of .*NumberOfPoints/,
    );
  });

  it('reads the polygons and polyhedra of a composite file', async () => {
    const { step, blocks } = await readMesh(path('composite'));
    expect((await step.domain('mesh', 0)).name).toBe('wall');
    expect(blocks[0].mesh).toMatchObject({ cellTypes: Uint8Array.of(3, 9, 6) });
    expect(valuesOf(blocks[0])).toEqual({ id: [1, 2, 3] });
    expectClose(Array.from(zoneSizes(blocks[1].mesh)), [1, 1 / 6]);
    expect(step.notes).toEqual([expect.stringContaining('"label" is left out')]);
  });

  it('marks the zones that finer boxes cover between them', async () => {
    const { info, blocks } = await readMesh(path('amr'));
    expect(info.meshes[0].levels).toBe(2);
    expectClose([integral(blocks), integral(blocks, 'level')], [16, 0.5 + 2 * 1.5]);
    await expectSlabsAgree(path('amr'));
  });

  it('refuses another type by name', async () => {
    await expect(readMesh(path('trees'))).rejects.toThrow(/HyperTreeGrid is not supported/);
  });

  it.each(['image', 'composite', 'amr'])('survives damage to %s', (name) =>
    expectSurvivesDamage(path(name), undefined, 30),
  );
});
