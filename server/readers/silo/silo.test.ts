import { spawnSync } from 'node:child_process';
import { cpSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { needs, SYSTEM_PYTHON } from '../../../e2e/support/needs.ts';
import { zoneSizes } from '../../mesh/measures/sizes.ts';
import { byMaterial, expectClose, expectSlabsAgree, integral, readMesh } from '../hdf5/testing/measure.ts';
import { writeWithPython } from '../hdf5/testing/python.ts';
import { describeSource } from '../open.ts';
import { expectSurvivesDamage } from '../testing/damage.ts';
import { pointsOf, scratch, valuesOf } from '../testing/read.ts';
import { nameFromScheme } from './name-scheme.ts';

const hasLibrary =
  spawnSync(SYSTEM_PYTHON, ['-c', 'import ctypes.util, numpy; assert ctypes.util.find_library("siloh5")']).status === 0;

describe.skipIf(!needs('Silo', 'the package libsiloh5-0', hasLibrary))('Silo', () => {
  const { folder } = scratch();
  beforeAll(() => writeWithPython(folder, new URL('testing/write_files.py', import.meta.url)));

  describe.each(['pdb', 'hdf5', 'friendly'])('%s files', (driver) => {
    const path = (name: string) => join(folder, driver, name);
    const first = async (name: string, mesh: string) => (await readMesh(path(name), { mesh })).blocks[0];

    it.each(['rows', 'columns'])('reads a quad mesh stored by %s', async (mesh) => {
      const { info, blocks } = await readMesh(path('quads.silo'), { mesh });
      expect(info).toMatchObject({ time: 1.5, cycle: 7 });
      const values = valuesOf(blocks[0]);
      expect(values[`${mesh}_id`].slice(10, 14)).toEqual([22, 23, 100, 101]);
      if (mesh === 'columns') expect(values.columns_xyz).toEqual(pointsOf(blocks[0].mesh));
      expect(Array.from(blocks[0].ghostZones!)).toEqual(Array.from({ length: 24 }, (_, i) => Number(i % 4 === 0)));
      expect(info.materials.find((material) => material.mesh === mesh)!.materials).toEqual([
        { number: 3, name: 'steel' },
        { number: 8, name: 'air' },
      ]);
      expectClose(byMaterial(blocks, `${mesh}_mat`, 2), [9.25, 8.75]);
      expectClose(byMaterial(blocks, `${mesh}_mat`, 2, `${mesh}_rho`), [9 + 10, 8 + 3]);
      await expectSlabsAgree(path('quads.silo'), { mesh });
    });

    it('reads ghost labels, units and missing values, and names what it leaves out', async () => {
      const block = await first('quads.silo', 'labelled');
      expect([...block.ghostZones!, ...block.ghostNodes!]).toEqual([0, 1, 0, 0, 1, 0, 0, 1]);
      expect(valuesOf(block).gaps).toEqual([5, Number.NaN]);
      const { variables, notes } = await describeSource(path('quads.silo'));
      expect(variables.find(({ name }) => name === 'gaps')!.units).toBe('K');
      expect(notes).toEqual([expect.stringMatching(/"flux" is left out.*values on faces/)]);
    });

    it('reads every shape of zone, with ghosts at both ends', async () => {
      const zoo = await first('zones.silo', 'zoo');
      expectClose(Array.from(zoneSizes(zoo.mesh)), [1, 1 / 6, 1 / 3, 1 / 2, 1, 1 / 6, 1 / 6]);
      expect(Array.from(zoo.ghostZones!)).toEqual([1, 0, 0, 0, 0, 0, 1]);
      for (const [mesh, size] of Object.entries({ polyhedra: 3, unsaid: 3, middle: 1, square: 1 })) {
        expectClose([integral([await first('zones.silo', mesh)])], [size], 0, mesh);
      }
    });

    it('reads points, curves and expressions', async () => {
      const points = await first('zones.silo', 'points');
      expect(valuesOf(points)).toEqual({ height: [0, 0, 0, 0, 1, 1, 1, 1], place: pointsOf(points.mesh) });
      expect(valuesOf(await first('zones.silo', 'parabola'))).toEqual({ parabola: [0, 1, 4] });
      expect((await describeSource(path('zones.silo'))).expressions).toEqual([
        { name: 'twice', definition: '2 * height' },
        { name: 'up', definition: '{0, 0, height}' },
      ]);
    });

    it.each(['listed', 'schemed'])('reads %s blocks', async (root) => {
      const { info, blocks } = await readMesh(path(`${root}.root`));
      expect(info.meshes).toMatchObject([{ name: 'mesh', domains: 4, firstDomainNumber: 1, spatialDimension: 2 }]);
      expect(blocks.map((block) => valuesOf(block).rank)).toEqual([[0], [1], undefined, [3]]);
      expect(info.materials[0].materials.map(({ number }) => number)).toEqual([1, 2, 4]);
      expect(byMaterial(blocks, 'mat', 3, 'rank')).toEqual([0, 1, 3]);
    });
  });

  it('fails only the domains of a missing file, by its name', async () => {
    cpSync(join(folder, 'hdf5'), join(folder, 'partial'), { recursive: true });
    const { step } = await readMesh(join(folder, 'partial/part0.silo'));
    expect(step.info.variables.map(({ name }) => name)).toEqual(['block000/rank', 'block001/rank']);
    rmSync(join(folder, 'partial/part1.silo'));
    expect((await describeSource(join(folder, 'partial/listed.root'))).variables).toHaveLength(1);
    await expect(readMesh(join(folder, 'partial/listed.root'))).rejects.toThrow(/part1.silo: there is no such file/);
  });

  it.each(['pdb/quads.silo', 'pdb/zones.silo', 'pdb/schemed.root', 'hdf5/zones.silo'])(
    'survives damage to %s',
    (name) => expectSurvivesDamage(join(folder, name), undefined, name.startsWith('pdb') ? 60 : 20),
  );
});

it.each([
  ['|dir%d/block%03d|n/8|n', 19, 'dir2/block019'],
  ['@%d@n+1*2', 3, '8'],
  ["|foo_%s|(n-5)?'leader':'follower':", 5, 'foo_follower'],
  ['|%s_%+03d|$names[n%2]|#shift[n]', 1, 'odd_-04'],
  ['/mesh', 2, '/mesh'],
])('follows the name scheme %s', (scheme, n, name) => {
  const arrays = new Map<string, (string | number)[]>([
    ['$names', ['even', 'odd']],
    ['#shift', [0, -4]],
  ]);
  expect(nameFromScheme(scheme, n, arrays)).toBe(name);
});
