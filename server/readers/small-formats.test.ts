import { describe, expect, it } from 'vitest';
import { GHOST_DUPLICATE, type UnstructuredMesh } from '../mesh/types.ts';
import { describeSource } from './open.ts';
import { expectSurvivesDamage } from './testing/damage.ts';
import { pointsOf, readAll, scratch, valuesOf } from './testing/read.ts';

const { write } = scratch();
const TRIANGLE = [0, 0, 0, 1, 0, 0, 0, 2, 3];
const floats = (...values: number[]) => Buffer.from(Float32Array.from(values).buffer);
const plyHeader = (
  format: string,
) => `ply\nformat ${format} 1.0\ncomment a triangle\nelement vertex 3\nproperty float x\nproperty float y
property float z\nelement face 1\nproperty list uchar short vertex_indices\nproperty uchar heat\nend_header\n`;

const SURFACES: Record<string, string | Buffer> = {
  'text.stl':
    'solid a\nfacet normal nan 0 1\nouter loop\nvertex 0 0 0\nvertex 1 0 0\nvertex 0 2 3\nendloop\nendfacet\nendsolid a\n',
  'binary.stl': Buffer.concat([
    Buffer.from(`${'solid'.padEnd(80)}\x01\0\0\0`),
    floats(0, 0, 1, ...TRIANGLE),
    Buffer.alloc(2),
  ]),
  'a.obj': '# a triangle\nv 0 0 0\nv 1 0 0 1\nv 0 2 3\nvn 0 0 1\nf 1//1 -2//1 \\\n3//1\n',
  'text.ply': `${plyHeader('ascii')}0 0 0\n1 0 0\n0 2 3\n3 0 1 2 9\n`,
  'big.ply': Buffer.concat([
    Buffer.from(plyHeader('binary_big_endian')),
    floats(...TRIANGLE).swap32(),
    Buffer.of(3, 0, 0, 0, 1, 0, 2, 9),
  ]),
};

describe.each(Object.entries(SURFACES))('%s', (name, content) => {
  it('is a triangle, whatever the file is called', async () => {
    for (const file of [name, 'unnamed']) {
      const [block] = await readAll(write(file, content));
      const { cellTypes, connectivity } = block.mesh as UnstructuredMesh;
      expect([pointsOf(block.mesh), [...cellTypes], [...connectivity]]).toEqual([TRIANGLE, [5], [0, 1, 2]]);
      expect(valuesOf(block)).toEqual(name.endsWith('.ply') ? { heat: [9] } : {});
    }
  });
  it('survives damage', () => expectSurvivesDamage(write(name, content)));
});

describe('a table', () => {
  it.each([
    'x,y,z,heat\n1.5,2,3,4\n5,6,7,\n',
    '\ufeffRun 7;;;\r\n\r\nx;y;z;heat\r\n1,5;2;3;4\r\n;;;\r\n5;6;7;#DIV/0!\r\n',
    '"x"\t"y"\t"z"\t"heat"\t"who"\r"1.5"\t2\t3\t4\ta b\r5\t6\t7\tnan\tc',
    '# made by a run\n#  x y z heat\n 0.15D1  2 3 4 # first\n# restart\n5 6\t7 NaN\n8 9',
    'x, y, z, heat\n[m], [m], [m], [K]\n1.5, 2, 3, 4\nx, y, z, heat\n5, 6, 7, nan\n',
  ])('reads %j as points and curves', async (text) => {
    const blocks = await readAll(write('table.txt', text));
    expect(pointsOf(blocks[0].mesh)).toEqual([1.5, 2, 3, 5, 6, 7]);
    expect(valuesOf(blocks[0]).heat).toEqual([4, Number.NaN]);
    expect([pointsOf(blocks[1].mesh), valuesOf(blocks[1])]).toEqual([[1.5, 0, 0, 5, 0, 0], { y_vs_x: [2, 6] }]);
  });

  it('keeps a row that starts with a spreadsheet error', async () => {
    expect(valuesOf((await readAll(write('error.csv', 'a,b\n#VALUE!,2\n3,4\n')))[0])).toEqual({ b_vs_a: [2, 4] });
  });

  it('follows its time column', async () => {
    const path = write('orbit.dat', '# [1] = time\n# [2] = a\n# [3] = b\n# [4] = c\n0 1 2 3\n');
    const { meshes, notes } = await describeSource(path);
    expect(meshes.map(({ name }) => name)).toEqual(['a_vs_time', 'b_vs_time', 'c_vs_time', 'points']);
    expect(notes).toEqual([expect.stringContaining('placed by a, b, c')]);
  });

  it('names the line of a bad value or row', async () => {
    await expect(readAll(write('bad.csv', 'a,b\r\n1,2x\r\n3,4\r\n5,6\r\n'))).rejects.toThrow(
      '"2x" stands where a number should, on line 2',
    );
    await expect(readAll(write('bad.csv', 'a,b\n1,2\n3,4\n5\n6,7\n'))).rejects.toThrow(
      '1 columns where the others have 2, on line 4',
    );
  });
});

it('places Point3D columns by their flag', async () => {
  const read = async (flag: string) =>
    pointsOf((await readAll(write('a.3D', `a b c d\n#coordflag ${flag}\n1 2 3 4\n`)))[0].mesh);
  expect([await read('xyvz'), await read('xyv'), await read('xv'), await read('xyzm')]).toEqual([
    [1, 2, 4],
    [1, 2, 0],
    [1, 0, 0],
    [1, 2, 3],
  ]);
});

it('reads curves as VisIt does', async () => {
  const blocks = await readAll(write('a.ultra', '1 2\n% note\n# f(x)\n0 1D0\n0 1\n0 2\n# bins\n0 5\n2 6\n6\n'));
  expect(blocks.map(valuesOf)).toEqual([{ curve: [2] }, { 'f<x>': [1, 2] }, { bins: [5, 6] }]);
  expect(pointsOf(blocks[2].mesh)).toEqual([1, 0, 0, 4, 0, 0]);
});

const BRICK = `TIME: 2\nDATA_FILE: brick.raw\nDATA_SIZE: 2 1 1\nDATA_FORMAT: FLOAT\nVARIABLE: "a b"\nDATA_ENDIAN: BIG\nCENTERING: zonal
BYTE_OFFSET: 4\nDATA_COMPONENTS: COMPLEX\nBRICK_ORIGIN: 1 2 3\nBRICK_SIZE: 4 5 6\n`;

it('reads a brick of values', async () => {
  write('brick.raw', floats(0, 1, 2, 3, 4).swap32());
  const path = write('brick.bov', BRICK);
  expect(valuesOf((await readAll(path))[0])).toEqual({ 'a b': [1, 2, 3, 4] });
  expect(await describeSource(path)).toMatchObject({
    time: 2,
    meshes: [{ spatialDimension: 2, bounds: [1, 5, 2, 7, 3, 3] }],
  });
  await expect(readAll(write('long.bov', BRICK.replace('2 1 1', '3 1 1')))).rejects.toThrow(
    'brick.raw: it is truncated',
  );
  await expectSurvivesDamage(path);
});

const LEGACY = `# vtk DataFile Version 1.0\nstep time= 4.5, cycle=3\n\nascii\ndataset structured_points\nFIELD f 2\nMeshName 1 1 string\ngrid
VisItExpressions 1 1 string\ntwice;scalar;2*grid\ndimensions 3 1 1\naspect_ratio 2 1 1\ncell_data 2\nscalars avtGhostZones unsigned_char
0 1\nFIELD f 2\n2nd%20p 1 2 float\n1 2\ngrid 1 2 int\n3 4\npoint_data 3\nscalars 2nd%20p double\n5 6 7\n`;

it.each(['\n', '\n\n', '\r\r\n'])('passes over the metadata of a legacy array, with %j line ends', async (end) => {
  const lines = ['# vtk DataFile Version 5.1', 'title', 'ASCII', 'DATASET STRUCTURED_POINTS', 'DIMENSIONS 2 1 1'];
  lines.push('POINT_DATA 2', 'FIELD f 2', 'pair 2 2 float', '1 2 3 4', 'METADATA', 'COMPONENT_NAMES', '', 'second');
  lines.push('INFORMATION 1', 'NAME L2_NORM_RANGE LOCATION vtkDataArray', 'DATA 2 2.2 5', '', 'DATA 1 2 float', '5 6');
  const [block] = await readAll(write('metadata.vtk', lines.join(end)));
  expect(valuesOf(block)).toEqual({ pair: [1, 2, 3, 4], DATA: [5, 6] });
});

it.each(['\n', '\r\n', '\r'])('reads a loose legacy file with VisIt fields and %j line ends', async (end) => {
  const path = write('loose.vtk', LEGACY.replaceAll('\n', end));
  const expressions = [{ name: 'twice', definition: '2*grid' }];
  expect(await describeSource(path)).toMatchObject({ time: 4.5, cycle: 3, meshes: [{ name: 'grid' }], expressions });
  const [block] = await readAll(path);
  expect(valuesOf(block)).toEqual({ '2nd p': [5, 6, 7], '2nd p_zonal': [1, 2], grid_zonal: [3, 4] });
  expect([...block.ghostZones!]).toEqual([0, GHOST_DUPLICATE]);
  await expect(readAll(write('more.vtk', `${LEGACY}8\n`))).rejects.toThrow('more values than its header says');
  await expect(readAll(write('other.vtk', LEGACY.replace('3 1 1', '4 1 1')))).rejects.toThrow(
    'CELL_DATA has 2 entries, but its mesh has 3',
  );
});

it.each([
  ['d.csv', 'x,y,"z"\n1,2,3\n4,5,6\n'],
  ['d.3d', 'x y z v\n#coordflag xyvz\n1 2 3 4\n5 6 7 8\n'],
  ['d.curve', '#TIME 1\n# a\n0 1\n1 2\n2\n# b\n3 4\n'],
  ['d.vtk', LEGACY],
])('survives damage to %s', (name, content) => expectSurvivesDamage(write(name, content), undefined, 150));
