import { beforeAll, describe, expect, it } from 'vitest';
import { zoneSizes } from '../../mesh/measures/sizes.ts';
import { boundsOf, expectClose, expectSlabsAgree, readMesh } from '../hdf5/testing/measure.ts';
import { needsH5py, writeWithPython } from '../hdf5/testing/python.ts';
import { describeSource } from '../open.ts';
import { expectSurvivesDamage } from '../testing/damage.ts';
import { pointsOf, scratch, valuesOf } from '../testing/read.ts';

const { folder, write } = scratch();
let files = 0;
const xdmf = (body: string, head = '') =>
  write(
    `${files++}.xdmf`,
    `<?xml version="1.0"?>${head}\n<Xdmf xmlns:xi="http://www.w3.org/2001/XInclude"><Domain>${body}</Domain></Xdmf>`,
  );
const item = (text: string, dimensions: string | number = text.split(' ').length, more = '') =>
  `<DataItem Dimensions="${dimensions}" ${more}>${text}</DataItem>`;
const values = (name: string, data: string, more = '') => `<Attribute Name="${name}" ${more}>${data}</Attribute>`;
const TRIANGLE = `<Topology Type="Triangle">${item('0 1 2')}</Topology><Geometry Type="XY">${item('0 0 1 0 0 1')}</Geometry>`;
const CUBE = `<Geometry>${item('0 0 0 1 0 0 1 1 0 0 1 0 0 0 1 1 0 1 1 1 1 0 1 1', '8 3')}</Geometry>`;
const grid = (body: string, more = '') => `<Grid ${more}>${body}</Grid>`;
const temporal = (body: string) => grid(body, 'GridType="Collection" CollectionType="Temporal"');
const stepAt = (time: number, name = 'u') =>
  grid(`<Time Value="${time}"/>${TRIANGLE}${values(name, item(`${time} 0 0`))}`);
const firstBlock = async (path: string, state = 0) => (await readMesh(path, { state })).blocks[0];
const valuesOn = async (data: string) => valuesOf(await firstBlock(xdmf(grid(TRIANGLE + values('u', data))))).u;

describe('XDMF meshes', () => {
  it.each([
    ['3DCoRectMesh', '2 3 4', 'ORIGIN_DXDYDZ', [item('30 20 10'), item('3 2 1')], [10, 13, 20, 24, 30, 33]],
    ['2DCoRectMesh', '3 4', 'Origin_DxDy', [item('20 10'), item('2 1')], [10, 13, 20, 24, 0, 0]],
    ['3DRectMesh', '2 2 3', 'VXVYVZ', [item('0 1 5'), item('1 2'), item('3 4D0')], [0, 5, 1, 2, 3, 4]],
    ['2DSMesh', '2 2', 'X_Y', [item('0 1 0 2'), item('0 0 3 3')], [0, 2, 0, 3, 0, 0]],
  ])('reads a %s', async (type, dimensions, geometry, items, bounds) => {
    const path = xdmf(
      grid(
        `<Topology TopologyType="${type}" Dimensions="${dimensions}"/><Geometry GeometryType="${geometry}">${items.join('')}</Geometry>`,
      ),
    );
    const { info, blocks } = await readMesh(path);
    expect([info.meshes[0].spatialDimension, ...boundsOf(blocks)]).toEqual([Number(type[0]), ...bounds]);
  });

  it('reads mixed cells with polyhedra, counted from a base, and ghost sets', async () => {
    const list = item('9 1 2 3 4 5 6 7 8 2 2 1 2 3 4 1 2 3 4 16 4 3 1 4 2 3 1 2 5 3 2 4 5 3 4 1 5');
    const ghosts = `<Set SetType="Cell" Ghost="1">${item('2')}</Set>`;
    const block = await firstBlock(
      xdmf(
        grid(
          `<Topology Type="Mixed" BaseOffset="1">${list}</Topology>${CUBE}${values('id', item('1 2 3 4'), 'Center="Cell"')}${ghosts}`,
        ),
      ),
    );
    expectClose(Array.from(zoneSizes(block.mesh)), [1, 1, 1, 1 / 6]);
    expect([valuesOf(block).id, Array.from(block.ghostZones!)]).toEqual([
      [1, 2, 3, 4],
      [0, 0, 1, 0],
    ]);
  });

  it('follows a node order, expands a symmetric tensor, and names what it leaves out', async () => {
    const topology = `<Topology Type="Quadrilateral" Order="0 1 3 2">${item('0 1 3 2')}</Topology>`;
    const attributes = [
      values('stress', item('1 2 3 4 5 6'), 'Center="Cell" AttributeType="Tensor6"'),
      values('short', item('1 2 3')),
      values('flux', item('1'), 'Center="Face"'),
    ];
    const { step, blocks } = await readMesh(xdmf(grid(topology + CUBE + attributes.join(''))));
    expect(blocks[0].mesh).toMatchObject({ connectivity: Uint32Array.of(0, 1, 2, 3) });
    expect(valuesOf(blocks[0])).toEqual({ stress: [1, 2, 3, 2, 4, 5, 3, 5, 6] });
    expect(step.notes!.join()).toMatch(/"flux".*Center="face".*"short".*3 values for 8 nodes/);
    await expect(readMesh(xdmf(grid(`<Topology Type="Hexahedron_64"/>${CUBE}`)))).rejects.toThrow(
      /"hexahedron_64" is not supported/,
    );
  });
});

describe('XDMF arrays', () => {
  const [a, b] = [item('1 2 3'), item('4 5 6')];
  const computed = (expression: string, parts = a + b) =>
    `<DataItem ItemType="Function" Function="${expression}">${parts}</DataItem>`;

  it.each([
    [computed('JOIN($0, $1, 0*$0)'), [1, 4, 0, 2, 5, 0, 3, 6, 0]],
    [computed('join($0 ; $1)'), [1, 2, 3, 4, 5, 6]],
    [computed('10 - 2*(-$0 + $1)/3 + ABS($0 - 2)'), [9, 8, 9]],
    [`<DataItem ItemType="HyperSlab">${item('0 1 1 2 3 1')}${item('1 2 3 4 5 6', '3 2')}</DataItem>`, [2, 4, 6]],
    [`<DataItem ItemType="Coordinates">${item('2 1 0 0 1 1')}${item('1 2 3 4 5 6', '3 2')}</DataItem>`, [6, 1, 4]],
    ['<DataItem><![CDATA[nan -inf]]> <!-- 5 --> 1.5D2</DataItem>', [Number.NaN, -Infinity, 150]],
  ])('evaluates %s', async (data, expected) => expect(await valuesOn(data)).toEqual(expected));

  it('reads binary data', async () => {
    write('raw.bin', Buffer.from([9, 9, 0, 1, 255, 255, 1, 0]));
    const binary = (seek: number) =>
      item('raw.bin', 3, `Format="Binary" NumberType="Int" Precision="2" Endian="Big" Seek="${seek}"`);
    expect(await valuesOn(binary(2))).toEqual([1, -1, 256]);
    await expect(valuesOn(binary(4))).rejects.toThrow(/raw.bin: it is truncated/);
  });

  it('follows entities, references and inclusions', async () => {
    write('parts/mesh.xml', `<Xdmf><Grid Name="m">${TRIANGLE}</Grid></Xdmf>`);
    write('parts/values.txt', '7 8 9');
    const path = xdmf(
      item('&Values;', 3, 'Name="shared"') +
        grid(`<xi:include href="parts/mesh.xml" xpointer="xpointer(//Grid[@Name='m']/*[self::Topology or self::Geometry])"/>
          ${values('a', '<DataItem Reference="XML">/Xdmf/Domain/DataItem[@Name="shared"]</DataItem>')}
          ${values('b', item('<xi:include href="parts/values.txt" parse="text"/>', 3))}
          <xi:include href="absent.xml"><xi:fallback>${values('c', '<DataItem Reference="/Xdmf/Domain/DataItem[1]"/>')}</xi:fallback></xi:include>`),
      '<!DOCTYPE Xdmf SYSTEM "Xdmf.dtd" [<!-- it\'s here --><!ENTITY One "1"><!ENTITY Values "&One; 2 3">]>',
    );
    expect(valuesOf(await firstBlock(path))).toEqual({ a: [1, 2, 3], b: [7, 8, 9], c: [1, 2, 3] });
    await expectSurvivesDamage(path, path, 150);
  });

  it('refuses bombs, loops and false sizes', async () => {
    const entities = Array.from({ length: 8 }, (_, i) => `<!ENTITY e${i + 1} "${`&e${i};`.repeat(20)}">`).join('');
    await expect(readMesh(xdmf('&e7;', `<!DOCTYPE Xdmf [<!ENTITY e0 "x">${entities}]>`))).rejects.toThrow(
      /entities expand beyond/,
    );
    await expect(readMesh(xdmf('&e;', '<!DOCTYPE Xdmf [<!ENTITY e SYSTEM "raw.bin">]>'))).rejects.toThrow(
      /external XML entity/,
    );
    await expect(
      readMesh(xdmf(grid(`<xi:include href="${files}.xdmf" xpointer="xpointer(/Xdmf/Domain/Grid)"/>`))),
    ).rejects.toThrow(/includes itself/);
    await expect(valuesOn('<DataItem Reference="//Attribute/DataItem"/>')).rejects.toThrow(/leads back to itself/);
    await expect(valuesOn(item('1 2', 3e9))).rejects.toThrow(/declares 3000000000 values but holds 2/);
    const doubling = Array.from({ length: 30 }, (_, i) =>
      grid(`<Grid Reference="/Xdmf/Domain/Grid[${i + 2}]"/>`.repeat(2), 'GridType="Tree"'),
    );
    await expect(readMesh(xdmf(doubling.join('') + grid(TRIANGLE)))).rejects.toThrow(/more than the limit/);
  });
});

describe('XDMF steps', () => {
  it('takes times from a list or a hyperslab', async () => {
    for (const [type, numbers] of [
      ['List', '1 1.5'],
      ['HyperSlab', '1 0.5 2'],
    ]) {
      const path = xdmf(temporal(`<Time TimeType="${type}">${item(numbers)}</Time>${grid(TRIANGLE).repeat(2)}`));
      expect((await describeSource(path)).times).toEqual([1, 1.5]);
    }
  });

  it('puts collections that share a mesh on one domain, each from its first time', async () => {
    const path = xdmf(temporal(stepAt(0) + stepAt(2)) + temporal(stepAt(1, 'p')));
    expect((await describeSource(path)).times).toEqual([0, 1, 2]);
    expect((await readMesh(path)).blocks.map(valuesOf)).toEqual([{ u: [0, 0, 0] }]);
    expect((await readMesh(path, { state: 2 })).blocks.map(valuesOf)).toEqual([{ u: [2, 0, 0], p: [1, 0, 0] }]);
  });

  it('fails a missing or half-written step alone', async () => {
    for (const time of [0, 2]) write(`step${time}.xmf`, `<Xdmf><Domain>${stepAt(time)}</Domain></Xdmf>`);
    const includes = [0, 1, 2].map((i) => `<xi:include href="step${i}.xmf" xpointer="xpointer(//Xdmf/Domain/Grid)"/>`);
    const index = xdmf(temporal(includes.join('')));
    expect((await describeSource(index)).times).toEqual([0, 1, 2]);
    await expect(firstBlock(index, 1)).rejects.toThrow(/step1.xmf: there is no such file/);
    expect(valuesOf(await firstBlock(index, 2)).u).toEqual([2, 0, 0]);
    const growing = write('growing.xmf', `<Xdmf><Domain>${temporal(stepAt(5) + stepAt(6)).slice(0, -40)}`);
    expect(valuesOf(await firstBlock(growing)).u).toEqual([5, 0, 0]);
    await expect(firstBlock(growing, 1)).rejects.toThrow(/growing.xmf: it is truncated/);
  });
});

describe.skipIf(!needsH5py('XDMF'))('XDMF with HDF5', () => {
  const heavy = (path: string, dimensions: string) => item(`heavy.h5:${path}`, dimensions, 'Format="HDF"');
  beforeAll(() =>
    writeWithPython(
      folder,
      `f = h5py.File('heavy.h5', 'w'); k, j, i = np.indices((3, 2, 2))
f['x'], f['y'], f['z'], f['a b/steps'] = i, j, k, [k, 10 * k]`,
    ),
  );

  it('reads joins and hyperslabs, whole and in slabs', async () => {
    const axes = [...'xyz'].map((axis) => heavy(`/${axis}`, '3 2 2')).join('');
    const path = xdmf(
      grid(`<Topology Type="3DSMesh" Dimensions="3 2 2"/><Geometry Type="X_Y_Z">${axes}</Geometry>
        ${values('place', `<DataItem ItemType="Function" Function="JOIN($0,$1,$2)">${axes}</DataItem>`)}
        ${values('late', `<DataItem ItemType="HyperSlab">${item('1 0 0 0 1 1 1 1 1 3 2 2')}${heavy('/a b/steps', '1 3 2 2')}</DataItem>`)}
        ${values('zonal', heavy('a b/steps|1 1 0 0:1 1 1 1:1 2 1 1:2 3 2 2', '2'), 'Center="Cell"')}`),
    );
    const block = await firstBlock(path);
    const place = pointsOf(block.mesh);
    expect(valuesOf(block)).toEqual({
      place,
      late: place.filter((_, i) => i % 3 === 2).map((z) => 10 * z),
      zonal: [10, 20],
    });
    await expectSlabsAgree(path);
    await expectSurvivesDamage(path, path, 150);
  });

  it('names a dataset that is missing or of another size', async () => {
    await expect(valuesOn(heavy('/w', '3'))).rejects.toThrow(/heavy.h5: it has no dataset \/w/);
    await expect(valuesOn(heavy('/x', '3'))).rejects.toThrow(/declared as 3 values but holds 3 by 2 by 2/);
  });
});
