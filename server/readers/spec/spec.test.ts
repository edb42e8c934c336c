import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import fc from 'fast-check';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { corpusFolder } from '../../../e2e/support/needs.ts';
import { length, subtract, tripleAt } from '../../../shared/vectors.ts';
import { outline } from '../../horizons/outline.ts';
import { tripleProduct } from '../../mesh/measures/simplex.ts';
import { boundsOf, expectClose, integral, range, readMesh, sum } from '../hdf5/testing/measure.ts';
import { needsH5py, writeWithPython } from '../hdf5/testing/python.ts';
import { describeSource, openDatabase } from '../open.ts';
import { joinTable } from './join.ts';

const folder = mkdtempSync(join(tmpdir(), 'spec-'));
afterAll(() => rmSync(folder, { recursive: true }));
const at = (path) => join(folder, path);
const close = (values, digits = 10) => values.map((value) => expect.closeTo(value, digits));

function write(path, text) {
  mkdirSync(dirname(at(path)), { recursive: true });
  writeFileSync(at(path), text);
  return at(path);
}

async function curve(path, mesh) {
  const [block] = (await readMesh(path, { mesh })).blocks;
  return { x: [...(block.mesh as any).axes[0]], y: [...block.fields.get(mesh)!.values] };
}

async function center(path, state, variable) {
  const [{ mesh, fields }] = (await readMesh(path, { mesh: 'AhA/center', state })).blocks;
  return [...(mesh as any).points, ...fields.get(`AhA/center/${variable}`)!.values];
}

/** The volume that the faces enclose, and whether every edge is run once in each direction. */
function enclosure({ points, offsets, connectivity }: any) {
  const edges = new Set<string>();
  let volume = 0;
  for (let cell = 0; cell + 1 < offsets.length; cell++) {
    const nodes = connectivity.subarray(offsets[cell], offsets[cell + 1]);
    nodes.forEach((node, i) => void edges.add(`${node} ${nodes[(i + 1) % nodes.length]}`));
    for (let i = 2; i < nodes.length; i++) volume += tripleProduct(points, 0, nodes[0], nodes[i - 1], nodes[i]) / 6;
  }
  const paired = [...edges].every((edge) => edges.has(edge.split(' ').reverse().join(' ')));
  return { volume, closed: paired && edges.size === connectivity.length };
}

it('keeps the last row of each time, in any order and over any segments', async () => {
  const segments = fc.array(fc.array(fc.integer({ min: -5, max: 5 })), { minLength: 1 });
  const property = fc.asyncProperty(segments, async (lists) => {
    const expected = new Map<number, number>();
    let row = 0;
    const parts = lists.map((times) => {
      const columns = [times, times.map((time) => expected.set(time, ++row) && row)];
      return { name: '', columns: ['t', 'v'], timed: true, read: async (c) => Float64Array.from(columns[c]) };
    });
    const { read } = joinTable(parts);
    const [times, values] = [await read(0), await read(1)];
    expect([...times].map((time, i) => [time, values[i]])).toEqual([...expected].sort(([a], [b]) => a - b));
  });
  await fc.assert(property, { seed: 1 });
});

describe('text tables', () => {
  const head = '# [1] = time\n# [2] = x\n# [3] = y\n# [4] = z\n';

  it('joins a trajectory and its spin across segments, and keeps the names of text columns', async () => {
    const place = (segment) => `text/${segment}/Run/ApparentHorizons`;
    const path = write(`${place('Lev1_AA')}/Trajectory_AhA.dat`, `${head}0 0 0 0\n1 9 9 9\n1 1 0 0\n2 9 9 9\n`);
    write(`${place('MergerLev1_AA')}/Trajectory_AhA.dat`, '3 3 1 2\n4 4 0');
    write(`${place('PlungeLev1_AA')}/Trajectory_AhA.dat`, `${head}2 2 0 0\n3 9 9 9\n`);
    write(`${place('PlungeLev1_AA')}/COWSpin_AhA.dat`, '2 1\n3 10\n');
    write(`${place('PlungeLev1_AA')}/SpinDirection_AhA.dat`, '2 0 0 1\n3 0 3 4\n');
    expect(await curve(path, 'x_vs_time')).toEqual({ x: [0, 1, 2, 3], y: [0, 1, 2, 3] });
    for (const source of [path, at('text')]) {
      expect((await openDatabase(source)).timeline.times).toEqual([0, 1, 2, 3]);
      expect(await center(source, 3, 'spin')).toEqual(close([3, 1, 2, 0, 6, 8]));
    }
  });

  it('pairs files by their names, and leaves other tables alone', async () => {
    write('loose/trajectory1.dat', '1 7 7 7\n2 7 7 7\n');
    write('loose/spin2.dat', '0 7 7 7\n1 7 7 7\n');
    write('loose/spin1.dat', '0 0 0 1\r\n1 0 0 2\r\n');
    expect(await center(write('loose/traj1.dat', '0 1 2 3\n1 4 5 6\n'), 1, 'spin')).toEqual([4, 5, 6, 0, 0, 2]);
    const others = {
      spin3: '0 1\n1 2\n',
      spinodal: '0 1 2 3\n1 1 2 3\n',
      traj_of_two: '0 1 1 1\n0 2 2 2\n1 1 1 1\n1 2 2 2\n',
      traj_in_space: 'x y z t\n0 1 2 3\n1 1 2 4\n',
    };
    for (const [name, text] of Object.entries(others))
      expect((await openDatabase(write(`loose/${name}.dat`, text))).format, name).toBe('Text columns');
    await expect(openDatabase(at('loose'))).rejects.toThrow('holds no run');
    const bad = write('bad/Trajectory_AhB.dat', '0 1 2 3\n1 1 2 3\n2 1 oops 3\n');
    await expect(openDatabase(bad)).rejects.toThrow(/Trajectory_AhB.dat: "oops".*line 3/);
  });
});

describe.skipIf(!needsH5py('SpEC and SpECTRE files'))('HDF5', () => {
  beforeAll(() => writeWithPython(folder, new URL('testing/write_files.py', import.meta.url)));
  const horizonsFile = 'spec/Ev/Lev3_AB/Run/ApparentHorizons/Horizons.h5';
  const orbit = (t) => [4 * Math.cos(t / 4), 4 * Math.sin(t / 4), 0.5];
  const chi = (t) => [0.36 * Math.cos(t), 0.36 * Math.sin(t), 0.48];

  it.each(['spec', 'spec/Ev/Lev3_AA', 'spec/Ev/Lev3_Ringdown/Lev3_AA/Run', horizonsFile])('joins %s', async (name) => {
    const { horizons, timeline, format } = await openDatabase(at(name));
    expect([format, timeline.times]).toEqual(['SpEC', [0, 1, 2, 3, 4, 5, 6]]);
    expect(horizons!.map(({ index, name, times }) => [index, name, Array.from(times).join('')])).toEqual([
      [1, 'AhA', '01234'],
      [2, 'AhB', '01234'],
      [3, 'AhC', '456'],
    ]);
    expect((await curve(at(name), 'AhA/mass')).y).toEqual(close([0.5, 0.51, 0.521, 0.531, 0.541]));
    expect((await curve(at(name), 'AhC/ChristodoulouMass')).y).toEqual(close([0.542, 0.552, 0.562]));
    expect(await center(at(name), 3, 'dimensionlessSpin')).toEqual(close([...orbit(3), ...chi(3)]));
  });

  it('names the other resolutions, which open on their own', async () => {
    expect((await describeSource(at('spec'))).notes).toEqual(['This is Lev3. For Lev2, open one of its segments.']);
    expect((await curve(at('spec/Ev/Lev2_AA'), 'AhA/mass')).y).toEqual(close([0.505, 0.515]));
  });

  it('closes dumped surfaces, whose grid changes, and shows each only while it exists', async () => {
    for (const [state, radius] of [
      [1, 1],
      [2, 2],
      [3, 2],
    ]) {
      const { blocks } = await readMesh(at('spec'), { mesh: 'horizons/surface', state });
      const { points } = blocks[0].mesh as any;
      const radii = points.map((_, i) => length(subtract(tripleAt(points, Math.floor(i / 3)), orbit(state))));
      expect(range([radii])).toEqual(close([radius, radius]));
      expect(blocks[0].fields.get('horizons/surface/RicciScalar')!.values).toEqual(
        points.filter((_, i) => i % 3 === 2),
      );
      const { volume, closed } = enclosure(blocks[0].mesh);
      expect([closed, volume / ((4 / 3) * Math.PI * radius ** 3)]).toEqual([true, expect.closeTo(0.98, 1.5)]);
      expect((blocks[2].mesh as any).points).toHaveLength(0);
    }
  });

  it('finds the centre and radius from surfaces alone', async () => {
    const path = write('alone/HorizonsDump.h5', readFileSync(at(horizonsFile.replace('.h5', 'Dump.h5'))));
    expect((await curve(path, 'AhA/meanRadius')).y).toEqual(close([2, 2, 2]));
    expect((await curve(path, 'AhA/centerY')).y).toEqual(close([2, 3, 4].map((t) => orbit(t)[1])));
  });

  it('goes on without a damaged segment, unless that is the file asked for', async () => {
    cpSync(at('spec'), at('killed'), { recursive: true });
    const damaged = at(horizonsFile.replace('spec', 'killed'));
    truncateSync(damaged, 3000);
    expect((await describeSource(at('killed'))).notes.join()).toContain(`left out. Cannot read ${damaged}`);
    expect((await curve(at('killed'), 'AhA/mass')).x).toEqual([0, 1, 2, 3]);
    await expect(openDatabase(damaged)).rejects.toThrow(`Cannot read ${damaged}`);
  });

  it('reads a SpECTRE run: horizons, surfaces of mixed cells, and a volume on two nodes', async () => {
    const run = at('spectre');
    expect((await openDatabase(run)).timeline.times).toEqual([0, 1, 2, 3, 4]);
    expect(await center(run, 2, 'spin')).toEqual(close([...orbit(2), ...chi(2).map((part) => part * 0.521 ** 2)]));
    expect((await curve(run, 'AhA/dimensionlessSpin')).y).toEqual(close([0.6, 0.6, 0.6, 0.6, 0.6]));
    const [surface] = (await readMesh(run, { mesh: 'AhA/surface', state: 4 })).blocks;
    expect(enclosure(surface.mesh)).toEqual({ volume: expect.closeTo(4 / 3, 10), closed: true });
    const volumeFile = at('spectre/000_Inspiral/Segment_0000/BbhVolume1.h5');
    for (const [path, state] of [
      [run, 3],
      [volumeFile, 1],
    ] as const) {
      const { blocks } = await readMesh(path, { mesh: 'VolumeData', state });
      expect(integral(blocks, 'Lapse')).toBeCloseTo(2 * 1003, 9);
      expect([...blocks[1].fields.get('Shift')!.values.slice(-3)]).toEqual([2, 2, 3]);
    }
  });
});

const corpus = corpusFolder('simulations');
const cases: any[] = corpus ? JSON.parse(readFileSync(join(corpus, 'expected.json'), 'utf8')).cases : [];

describe.skipIf(!corpus)('the corpus', () => {
  it.each(cases.filter(({ format }) => format === 'spectre-hdf5'))('$entry', async ({ entry, computed }) => {
    const path = join(corpus!, entry);
    for (const [table, { legend, rows, lastRow }] of computed.surface ? [] : Object.entries<any>(computed)) {
      for (const [column, name] of [...legend.entries()].slice(1)) {
        const { x, y } = await curve(path, `${table.slice(0, -4)}/${name}`);
        expectClose([y.length, x.at(-1)!, y.at(-1)!], [rows, lastRow[0], lastRow[column]]);
      }
    }
    for (const mesh of computed.surface ? [computed.surface, `${computed.surface}/surface`] : []) {
      expect((await openDatabase(path)).timeline.times).toEqual(computed.times);
      const { blocks } = await readMesh(path, { mesh, state: computed.times.length - 1 });
      const { points, cellTypes } = blocks[0].mesh as any;
      expect([points.length / 3, ...[9, 5].map((type) => cellTypes.filter((t) => t === type).length)]).toEqual([
        computed.points,
        computed.quads,
        computed.poleTriangles,
      ]);
      expectClose(boundsOf(blocks), computed.lastTime.bounds);
      // It is nearly a sphere, and its caps overlap.
      const [u, v] = outline(blocks[0].mesh as any, 0, 0);
      const around = sum(u.slice(1).map((_, i) => Math.hypot(u[i + 1] - u[i], v[i + 1] - v[i])));
      expect(around / (2 * Math.PI * computed.lastTime.bounds[3])).toBeCloseTo(1, 1);
      expectClose(range([[...blocks[0].fields.values()][0].values]), computed.lastTime.RicciScalarRange);
    }
  });
});
