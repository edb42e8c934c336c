import { execFileSync } from 'node:child_process';
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { describeSource, openDatabase } from './open.ts';
import { expectSurvivesDamage } from './testing/damage.ts';
import { readAll, scratch, valuesOf } from './testing/read.ts';
import { collection, image, legacyLine } from './testing/samples.ts';

const { folder, write } = scratch();
for (let i = 0; i < 12; i++)
  write(`f${i}.vtk`, legacyLine(i, `FIELD f 2\nTIME 1 1 double\n${i / 2}\nCYCLE 1 1 int\n${10 * i}\n`));

/** Which of the numbered files make up each step. */
async function contents(path: string): Promise<number[][]> {
  const { timeSteps } = (await openDatabase(path)).timeline;
  const steps = await Promise.all(Array.from({ length: timeSteps }, (_, state) => readAll(path, state)));
  return steps.map((blocks) => blocks.map((block) => valuesOf(block).v[0]));
}

describe('a file that cannot be read', () => {
  it.each([
    ['empty.vtu', '', 'it is empty'],
    ['notes.md', 'Some words.\nSome more.\n', 'its format is unknown'],
    ['short.vtk', legacyLine(1).slice(0, -3), 'it is truncated'],
    ['short.vtu', image('0 1 0 0 0 0', 'type="Int8"', { body: '1 2' }).slice(0, -30), 'it is truncated'],
    ['tree.xml', '<VTKFile type="HyperTreeGrid"></VTKFile>', 'the VTK dataset type "HyperTreeGrid" is not supported'],
    ['bomb.pvd', `<!DOCTYPE a [<!ENTITY b "&c;&c;">]>${collection('file="&b;"')}`, 'XML entities are not supported'],
    ['self.visit', 'self.visit\nself.visit\n', 'it is an index that includes itself'],
    ['odd.visit', '!NBLOCKS 2\nf0.vtk\nf1.vtk\nf2.vtk', 'it lists 3 files, which is not a multiple'],
    ['none.pvd', collection(), 'it names no data files'],
  ])('%s gives its name and the cause', async (name, content, cause) => {
    await expect(describeSource(write(name, content))).rejects.toThrow(`Cannot read ${join(folder, name)}: ${cause}`);
  });

  it('may be missing, a folder or a pipe', async () => {
    await expect(describeSource(join(folder, 'gone.vtk'))).rejects.toMatchObject({ code: 'missing-file' });
    await expect(describeSource(join(folder, 'gone*.vtk'))).rejects.toThrow('no file matches');
    await expect(describeSource(folder)).rejects.toThrow('it is a folder');
    execFileSync('mkfifo', [join(folder, 'pipe.vtk')]);
    await expect(describeSource(join(folder, 'pipe.vtk'))).rejects.toThrow('not an ordinary file');
  });

  it('may include itself through a link and another index', async () => {
    symlinkSync(write('a.pvd', collection('file="b.visit"')), join(folder, 'link.pvd'));
    write('b.visit', 'link.pvd');
    await expect(describeSource(join(folder, 'a.pvd'))).rejects.toThrow('includes itself');
  });

  it('may multiply through indexes of indexes', async () => {
    for (let i = 0; i < 12; i++)
      write(
        `wide${i}.visit`,
        `!NBLOCKS 10\n${Array.from({ length: 10 }, (_, k) => `${'./'.repeat(k)}${i ? `wide${i - 1}.visit` : 'f0.vtk'}\n`).join('')}`,
      );
    await expect(describeSource(join(folder, 'wide11.visit'))).rejects.toThrow('limit');
  });
});

it('goes by content before name', async () => {
  expect((await describeSource(write('misnamed.vtu', legacyLine(1)))).format).toBe('VTK legacy');
  expect((await describeSource(write('collection', collection('file="f0.vtk"')))).format).toBe('ParaView collection');
});

it('reads a changed file afresh, even through an earlier step', async () => {
  const path = write('changing.vtk', legacyLine(1));
  const domain = await (await (await openDatabase(path)).step(0)).domain('mesh', 0);
  write('changing.vtk', legacyLine(22, 'ORIGIN 1 2 3\n'));
  expect(valuesOf(await domain.read({ variables: ['v', 'absent'] }))).toEqual({ v: [22, 22] });
  await expect(domain.read({ variables: [], signal: AbortSignal.abort() })).rejects.toMatchObject({
    name: 'AbortError',
  });
});

describe('a numbered series', () => {
  it.each(['f*.vtk database', 'f*.vtk'])('opens as %s, with the times in its files', async (name) => {
    const steps = Array.from({ length: 12 }, (_, i) => i);
    expect((await contents(join(folder, name))).flat()).toEqual(steps);
    expect(await describeSource(join(folder, name), 3)).toMatchObject({
      time: 1.5,
      times: steps.map((i) => i / 2),
      cycles: steps.map((i) => 10 * i),
    });
    await expect(describeSource(join(folder, name), 12)).rejects.toThrow('has no time step 12');
  });

  it('fails in its bad steps alone', async () => {
    write('g0.vtk', '');
    for (const i of [1, 2]) write(`g${i}.vtk`, legacyLine(i, `FIELD f 1\nTIME 1 1 int\n${i}\n`));
    const path = join(folder, 'g*.vtk database');
    await expect(readAll(path, 0)).rejects.toThrow('g0.vtk: it is empty');
    expect(await describeSource(path)).toMatchObject({ times: [0, 1, 2], notes: [expect.stringContaining('g0.vtk')] });
  });

  it('joins files that have several steps each', async () => {
    for (const i of [0, 2])
      write(`run${i}.pvd`, collection(...[i, i + 1].map((t) => `timestep="${t}" file="f${t}.vtk"`)));
    expect(await contents(join(folder, 'run*.pvd'))).toEqual([[0], [1], [2], [3]]);
  });
});

describe('a ParaView collection', () => {
  const entry = (time: number, file: number, part?: number, where = '') =>
    `timestep="${time}" ${part === undefined ? '' : `part="${part}"`} file="${where}f${file}.vtk"`;

  it('has its own parts in each step, in order of time', async () => {
    const path = write(
      'parts.pvd',
      collection(entry(10, 2, 0), entry(9, 0, 0), entry(9, 1, 1), entry(11, 3), entry(11, 4)),
    );
    expect(await contents(path)).toEqual([[0, 1], [2], [3, 4]]);
    expect((await describeSource(path)).times).toEqual([9, 10, 11]);
  });

  it('takes the later run where runs were joined, headers and all', async () => {
    const first = collection(entry(0, 0, 0), entry(0, 1, 1), entry(1, 2, 0), entry(1, 3, 1));
    const path = write('joined.pvd', first + collection(entry(1, 4, 0), entry(2, 5, 0)));
    expect(await contents(path)).toEqual([[0, 1], [4], [5]]);
    expect((await describeSource(path)).notes).toEqual([expect.stringContaining('listed again')]);
    write('merger/f1.vtk', legacyLine(99));
    expect(
      await contents(write('seam.pvd', collection(entry(0, 0), entry(1, 1), entry(1, 1, undefined, 'merger\\')))),
    ).toEqual([[0], [99]]);
  });

  it('opens while it is being written', async () => {
    expect(await contents(write('open.pvd', collection(entry(0, 0), entry(1, 1)).slice(0, -30)))).toEqual([[0]]);
  });

  it('opens no file of another step', async () => {
    const rows = Array.from({ length: 48_000 }, (_, i) => entry(Math.floor(i / 48), i < 48 ? i % 12 : 99, i % 48));
    const path = write('long.pvd', collection(...rows));
    expect(await describeSource(path)).toMatchObject({ timeSteps: 1000, meshes: [{ domains: 48 }] });
    await expect(describeSource(path, 999)).rejects.toThrow('f99.vtk: there is no such file');
  });

  it('keeps a name that is nodal in one part and zonal in another', async () => {
    write('zonal.vtk', legacyLine(5).replace('POINT_DATA 2', 'CELL_DATA 1').replace('5 5', '5'));
    const path = write('both.pvd', collection('part="0" file="zonal.vtk"', 'part="1" file="f1.vtk"'));
    expect((await readAll(path)).map(valuesOf)).toEqual([{ v_zonal: [5] }, { v: [1, 1] }]);
  });

  it('is flat only if its parts share a plane', async () => {
    for (const z of [0, 1])
      write(
        `z${z}.vtk`,
        `# vtk DataFile Version 3.0\n\nASCII\nDATASET POLYDATA\nPOINTS 3 float\n0 0 ${z} 1 0 ${z} 0 1 ${z}\n`,
      );
    write('void.vtk', '# vtk DataFile Version 3.0\n\nASCII\nDATASET POLYDATA\nPOINTS 0 float\n');
    const dimension = async (...files: string[]) =>
      (await describeSource(write('planes.pvd', collection(...files.map((file) => `file="${file}.vtk"`))))).meshes[0]
        .spatialDimension;
    expect([await dimension('void', 'z1', 'z1'), await dimension('z0', 'z1')]).toEqual([2, 3]);
  });
});

describe('a VisIt index', () => {
  it('has blocks and times, however it was saved', async () => {
    const text = '\ufeff# run\r\n!NBLOCKS 2\r\n!TIME 1.5D0\r\n!TIME 3\r\n\r\nf0.vtk\r\nf1.vtk \r\n./f2.vtk\r\nf3.vtk';
    const path = write('wide.visit', Buffer.from(text, 'utf16le'));
    expect(await contents(path)).toEqual([
      [0, 1],
      [2, 3],
    ]);
    expect((await describeSource(path)).times).toEqual([1.5, 3]);
  });

  it('opens only the first of very many parts until they are read', async () => {
    const step = await (
      await openDatabase(write('many.visit', `!NBLOCKS 1002\n${'f0.vtk\n'.repeat(1000)}f7.vtk\nlost.vtk`))
    ).step(0);
    expect(await (await step.domain('mesh', 1000)).read({ variables: ['v'] }).then(valuesOf)).toEqual({ v: [7, 7] });
    await expect(step.domain('mesh', 1001)).rejects.toThrow('lost.vtk');
  });
});

it.each([
  ['d.pvd', collection('timestep="0" part="0" file="f0.vtk"', 'timestep="1" file="f1.vtk"')],
  ['d.visit', '!NBLOCKS 2\n!TIME 1\nf0.vtk\nf1.vtk\n'],
  ['d.series', '{"file-series-version": "1.0", "files": [{"name": "f0.vtk", "time": 1},]}'],
  [
    'd.vtm',
    '<VTKFile type="vtkMultiBlockDataSet"><vtkMultiBlockDataSet><Block name="a"><DataSet file="f0.vtk"/></Block></vtkMultiBlockDataSet></VTKFile>',
  ],
  ['d.pvti', '<VTKFile type="PImageData"><PImageData><Piece Source="f0.vtk"/></PImageData></VTKFile>'],
])('survives damage to %s', async (name, content) => {
  expect((await contents(write(name, content)))[0][0]).toBe(0);
  await expectSurvivesDamage(join(folder, name));
});
