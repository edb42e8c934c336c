import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { stringify } from 'yaml';
import { zoneSizes } from '../../mesh/measures/sizes.ts';
import { boundsOf, byMaterial, expectClose, expectSlabsAgree, readMesh } from '../hdf5/testing/measure.ts';
import { needsH5py, writeWithPython } from '../hdf5/testing/python.ts';
import { describeSource } from '../open.ts';
import { expectSurvivesDamage } from '../testing/damage.ts';
import { scratch, valuesOf } from '../testing/read.ts';

const { folder, write } = scratch();
let files = 0;
const json = (tree: object) => write(`${files++}.json`, JSON.stringify(tree));
const zonal = (values: unknown, more = {}) => ({ topology: 'topo', association: 'element', values, ...more });
const mesh = (coordset: object, topology: object, rest = {}) => ({
  coordsets: { coords: coordset },
  topologies: { topo: { coordset: 'coords', ...topology } },
  ...rest,
});
/** A column of three unit cubes. */
const column = (rest = {}, x = 0) =>
  mesh({ type: 'uniform', dims: { i: 2, j: 2, k: 4 }, origin: { x } }, { type: 'uniform' }, rest);
const CUBE = {
  type: 'explicit',
  values: { x: [0, 1, 1, 0, 0, 1, 1, 0], y: [0, 0, 1, 1, 0, 0, 1, 1], z: [0, 0, 0, 0, 1, 1, 1, 1] },
};
const firstBlock = async (tree: object) => (await readMesh(json(tree))).blocks[0];

describe('Blueprint meshes', () => {
  it('reads points, and mixed shapes with polyhedra', async () => {
    expect(zoneSizes((await firstBlock(mesh(CUBE, { type: 'points' }))).mesh)).toHaveLength(8);
    const path = json(
      mesh(CUBE, {
        type: 'unstructured',
        elements: {
          shape: 'mixed',
          shape_map: { pyramid: 7, polyhedral: 1 },
          shapes: [1, 7],
          sizes: [4, 5],
          offsets: [5, 0],
          connectivity: [0, 1, 2, 3, 4, 0, 1, 2, 3],
        },
        subelements: { shape: 'tri', connectivity: [0, 3, 1, 0, 1, 4, 1, 3, 4, 3, 0, 4] },
      }),
    );
    expectClose(Array.from(zoneSizes((await readMesh(path)).blocks[0].mesh)), [1 / 6, 1 / 3]);
    await expectSurvivesDamage(path, path, 100);
  });

  it('reads a file as an editor may save it', async () => {
    const text = stringify(column({ fields: { f: zonal([1, 2, 3]) } })).replaceAll('uniform', 'Uniform');
    const path = write('edited.yaml', Buffer.from(`\ufeff${text.replaceAll('\n', '\r')}`, 'utf16le'));
    expect(valuesOf((await readMesh(path)).blocks[0]).f).toEqual([1, 2, 3]);
  });

  it('leaves out padding', async () => {
    const padding = { offsets: [1, 1], strides: [1, 3] };
    const coordset = { type: 'explicit', values: { x: [9, 9, 9, 9, 0, 1, 9, 0, 1], y: [9, 9, 9, 9, 0, 0, 9, 2, 2] } };
    const fields = { f: zonal([0, 0, 0, 0, 5], padding) };
    const block = await firstBlock(
      mesh(coordset, { type: 'structured', elements: { dims: { i: 1, j: 1, ...padding } } }, { fields }),
    );
    expect([boundsOf([block], 2), valuesOf(block).f]).toEqual([[0, 1, 0, 2], [5]]);
  });

  it('flags ghosts, invalid zones and zones under a child domain', async () => {
    const window = { domain_type: 'child', origin: { i: 0, j: 0, k: 0 }, dims: { i: 1, j: 1, k: 1 } };
    const nestsets = {
      nest: {
        topology: 'topo',
        windows: { a: window, b: { ...window, domain_type: 'parent', origin: { i: 0, j: 0, k: 1 } } },
      },
    };
    const tree = column({ fields: { ascent_ghosts: zonal([0, 1, 2]) }, nestsets });
    expect(Array.from((await firstBlock(tree)).ghostZones!)).toEqual([2, 5, 4]);
    await expectSlabsAgree(json(tree));
  });

  const material_map = { a: 5, b: 9 };
  it.each([
    ['full arrays', { volume_fractions: { a: [1, 0.25, 0], b: [0, 0.75, 1] } }, { a: [1, 2, 0], b: [0, 4, 8] }],
    [
      'sparse arrays',
      { volume_fractions: { a: [0.25, 1], b: [0.75, 1] }, element_ids: { a: [1, 0], b: [1, 2] } },
      { a: [2, 1], b: [4, 8] },
    ],
    [
      'one array by element',
      {
        material_map,
        material_ids: [9, 5, 9, 5],
        volume_fractions: [1, 0.25, 0.75, 1],
        sizes: [1, 2, 1],
        offsets: [0, 1, 3],
        indices: [3, 1, 2, 0],
      },
      [8, 2, 4, 1],
    ],
    [
      'one array by material',
      { material_map, material_ids: [5, 5, 9, 9], volume_fractions: [1, 0.25, 0.75, 1], element_ids: [0, 1, 1, 2] },
      [1, 2, 4, 8],
    ],
  ])('reads materials as %s', async (_, matset, matset_values) => {
    const path = json(
      column({
        matsets: { mat: { topology: 'topo', ...matset } },
        fields: { rho: zonal([1, 3.5, 8], { matset: 'mat', matset_values }) },
      }),
    );
    const { blocks } = await readMesh(path);
    expect([byMaterial(blocks, 'mat', 2), byMaterial(blocks, 'mat', 2, 'rho')]).toEqual([
      [1.25, 1.75],
      [1.5, 11],
    ]);
    await expectSlabsAgree(path);
    await expectSurvivesDamage(path);
  });

  it('refuses a field of the wrong length, and YAML that multiplies itself', async () => {
    await expect(firstBlock(column({ fields: { f: zonal([1, 2]) } }))).rejects.toThrow(
      /fields\/f has 2 values for 3 zones/,
    );
    const aliases = Array.from({ length: 12 }, (_, i) => `a${i + 1}: &a${i + 1} [${`*a${i}, `.repeat(9)}x]`).join('\n');
    await expect(readMesh(write('bomb.yaml', `a0: &a0 x\n${aliases}\ncoordsets: *a12`))).rejects.toThrow(
      /bomb.yaml.*alias/,
    );
  });
});

describe('Blueprint root files', () => {
  const domain = (x: number) => ({
    mesh: column({ fields: { f: zonal([x, 1, 2]) }, state: { time: 2.5, cycle: 40 } }, x),
  });
  const root = (name: string, file_pattern: string, more = {}, state = {}) => ({
    blueprint_index: {
      mesh: {
        state,
        coordsets: { coords: { path: 'mesh/coordsets/coords', coord_system: { axes: { x: null, y: null, z: null } } } },
        topologies: { topo: { coordset: 'coords', path: 'mesh/topologies/topo' } },
        fields: { f: { topology: 'topo', association: 'element', number_of_components: 1, path: 'mesh/fields/f' } },
      },
    },
    protocol: { name },
    number_of_files: 2,
    number_of_trees: 3,
    file_pattern,
    tree_pattern: 'domain_%06d/',
    ...more,
  });
  const shared = [{ domain_000000: domain(0), domain_000001: domain(1) }, { domain_000002: domain(2) }];
  const expectDomains = async (path: string) => {
    const { info, blocks } = await readMesh(path);
    expect(info).toMatchObject({ time: 2.5, cycle: 40, meshes: [{ name: 'topo', spatialDimension: 3 }] });
    expect(blocks.map((block) => [boundsOf([block])[0], ...valuesOf(block).f])).toEqual(
      [0, 1, 2].map((x) => [x, x, 1, 2]),
    );
  };

  it.each([
    ['json', JSON.stringify],
    ['yaml', stringify],
  ])('reads %s domains that share files', async (protocol, text) => {
    for (const [i, tree] of shared.entries()) write(`${protocol}/file_0${i}.${protocol}`, text(tree));
    const path = write(`${protocol}.root`, text(root(protocol, `./${protocol}/file_%02d.${protocol}`)));
    await expectDomains(path);
    await expectSurvivesDamage(path);
  });

  it('reads domains inside a root that was renamed, and follows a partition map', async () => {
    await expectDomains(
      write(
        'renamed.root',
        JSON.stringify(root('json', 'old.root', { number_of_files: 1, ...shared[0], ...shared[1] })),
      ),
    );
    write('mapped7.json', JSON.stringify({ d0: domain(0), d2: domain(2) }));
    write('mapped4.json', JSON.stringify({ d1: domain(1) }));
    const state = {
      partition_pattern: 'mapped{file}.json:/d{domain:01d}',
      partition_map: { file: [7, 4, 7], domain: [0, 1, 2] },
    };
    await expectDomains(write('mapped.root', JSON.stringify(root('json', 'unused', {}, state))));
  });

  it('reads raw bytes through their schema, from a file or from base64', async () => {
    const bytes = Buffer.from([0, 0, 1, 9, 255, 255, 9, 1, 0]);
    const schema = column({
      fields: { f: zonal({ dtype: 'int16', number_of_elements: 3, offset: 1, stride: 3, endianness: 'big' }) },
    });
    write('raw.conduit_bin_json', JSON.stringify(schema));
    for (const path of [
      write('raw.conduit_bin', bytes),
      json({ schema, data: { base64: bytes.toString('base64') } }),
    ]) {
      expect(valuesOf((await readMesh(path)).blocks[0]).f).toEqual([1, -1, 256]);
    }
  });

  it('reads nan and inf as Conduit writes them, and a series of cycles', async () => {
    for (const cycle of [10, 200]) {
      const text = JSON.stringify(column({ fields: { f: zonal('LIST') }, state: { cycle, time: cycle / 10 } }));
      write(`run.cycle_${String(cycle).padStart(6, '0')}.root`, text.replace('"LIST"', '[nan, "-inf", 1e-3]'));
    }
    const series = join(folder, 'run.cycle_*.root database');
    expect(await describeSource(series)).toMatchObject({ cycles: [10, 200], times: [1, 20] });
    expect(valuesOf((await readMesh(series, { state: 1 })).blocks[0]).f).toEqual([Number.NaN, -Infinity, 0.001]);
  });

  it.skipIf(!needsH5py('Blueprint')).each(['hdf5', 'sidre_hdf5'])('reads the protocol %s', async (protocol) => {
    const trees = {
      [`${protocol}.root`]: root(protocol, `${protocol}_%d.hdf5`),
      [`${protocol}_0.hdf5`]: shared[0],
      [`${protocol}_1.hdf5`]: shared[1],
    };
    writeWithPython(
      folder,
      `import json
def put(group, tree):
    for key, value in tree.items():
        if isinstance(value, dict): put(group.create_group(key), value)
        elif isinstance(value, str): group[key] = np.frombuffer(value.encode() + bytes(1), 'S1')
        else: group[key] = h5py.Empty('f8') if value is None else np.atleast_1d(value)
def sidre(tree, buffers):
    def view(value):
        if not isinstance(value, list): return dict(value=value)
        buffers['buffer_id_3'] = dict(data=np.repeat([9] + value, 2))
        return dict(buffer_id=3, schema=json.dumps(dict(dtype='int64', number_of_elements=3, offset=16, stride=16)))
    return dict(groups={k: sidre(v, buffers) for k, v in tree.items() if isinstance(v, dict)},
                views={k: view(v) for k, v in tree.items() if not isinstance(v, dict)})
for name, tree in json.loads('${JSON.stringify(trees)}').items():
    for key in tree if name.startswith('sidre_hdf5_') else []:
        buffers = {}
        tree[key] = dict(sidre=dict(sidre(tree[key], buffers), buffers=buffers))
    with h5py.File(name, 'w') as file: put(file, tree)`,
    );
    await expectDomains(join(folder, `${protocol}.root`));
    await expectSurvivesDamage(join(folder, `${protocol}.root`), join(folder, `${protocol}_1.hdf5`), 10);
  });
});
