import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { needsH5py, writeWithPython } from '../../server/readers/hdf5/testing/python.ts';
import { farglassJson, scratchFolder } from '../support/cli.ts';
import { corpusFolder } from '../support/needs.ts';

/* The readers' own tests cover every case. These take one of each kind through the built program. */

const query = async (path: string, name: string, variable: string, ...more: string[]) =>
  (await farglassJson(['query', path, name, '--var', variable, ...more])).value;

describe.skipIf(!needsH5py('The built HDF5 readers'))('the built HDF5 readers', () => {
  it('carry their compression filters', async () => {
    const folder = scratchFolder();
    writeWithPython(
      folder,
      "h5py.File('a.h5', 'w').create_dataset('u', data=np.arange(1000) // 100, compression='lzf')",
    );
    writeFileSync(
      join(folder, 'a.xdmf'),
      `<Xdmf><Domain><Grid><Topology Type="3DCoRectMesh" Dimensions="10 10 10"/>
      <Geometry Type="ORIGIN_DXDYDZ"><DataItem>0 0 0</DataItem><DataItem>1 1 1</DataItem></Geometry>
      <Attribute Name="u"><DataItem Format="HDF">a.h5:/u</DataItem></Attribute></Grid></Domain></Xdmf>`,
    );
    expect(await query(join(folder, 'a.xdmf'), 'MinMax', 'u')).toEqual([0, 9]);
  });
});

const folder = corpusFolder('simulations');

describe.skipIf(!folder)('the simulation corpus', () => {
  const cases: any[] = folder ? JSON.parse(readFileSync(join(folder, 'expected.json'), 'utf8')).cases : [];
  const find = (name: string) => {
    const { entry, computed } = cases.find((item) => item.entry.endsWith(name));
    return { path: join(folder!, entry), ...computed };
  };

  it('counts the volume under five Carpet levels once', async () => {
    expect(await query(find('rho.xyz.file_0.h5').path, 'Volume', 'HYDROBASE--rho')).toBeCloseTo(232 ** 3, 3);
  });

  it('composes a vector from three Carpet files', async () => {
    expect(
      await query(find('vel[0].xy.h5').path, 'MinMax', 'speed', '--define', 'speed=1 + magnitude(<HYDROBASE--vel>)'),
    ).toEqual([1, 1]);
  });

  it("leaves out a Silo mesh's ghosts", async () => {
    const { path, meshes } = find('curv2d_colmajor.silo');
    expect(await query(path, '2D area', 'd')).toBeCloseTo(meshes.curvmesh2d.area, 5);
  });

  it('describes a Blueprint mesh in YAML', async () => {
    const { path, vertices, elements, bounds } = find('recombine_braid_hexs_poly.yaml');
    expect(await farglassJson(['info', path, '--stats'])).toMatchObject({ points: vertices, cells: elements, bounds });
  });
});
