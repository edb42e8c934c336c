import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it, vi } from 'vitest';
import { groupSeries } from '../../../shared/series.ts';
import { outline } from '../../horizons/outline.ts';
import { reportOn } from '../../horizons/report.ts';
import { operator, Rig } from '../../pipeline/testing/in-process.ts';
import { GrowingSource } from '../follow/growing-source.ts';
import { Hdf5File } from '../hdf5/file.ts';
import { needsH5py } from '../hdf5/testing/python.ts';
import { describeSource, openDatabase } from '../open.ts';
import { expectSurvivesDamage } from '../testing/damage.ts';
import { pointsOf, scratch, valuesOf } from '../testing/read.ts';
import { readShape } from './shape-file.ts';
import { writeMerger } from './testing/merger.ts';
import { closedVolume } from './testing/surfaces.ts';

const near = (values: number[], digits = 7) => values.map((value) => expect.closeTo(value, digits));
const centre = (k: number) => [(3 - 0.22 * k) * Math.cos(k / 4), (3 - 0.22 * k) * Math.sin(k / 4), 0];

describe.skipIf(!needsH5py('Cactus runs'))('a Cactus run', () => {
  const { folder, write } = scratch();
  const run = join(folder, 'merger');
  const first = join(run, 'output-0000/merger');
  let cycles: number[];
  beforeAll(async () => {
    writeMerger(folder);
    ({ cycles } = await describeSource(run));
  });
  const at = (cycle: number) => cycles.indexOf(cycle);
  const read = async (variable: string, cycle = 0, domain = 0) => {
    const step = await (await openDatabase(run)).step(at(cycle));
    const { mesh } = step.info.variables.find(({ name }) => name === variable)!;
    return (await step.domain(mesh, domain)).read({ variables: [variable] });
  };
  const copy = (name: string) => {
    cpSync(run, join(folder, name), { recursive: true });
    return join(folder, name);
  };

  it('has one step for each output of shapes or grids, at the exact time where a file has it', async () => {
    const info = await describeSource(run);
    expect(info).toMatchObject({ format: 'Cactus run', horizons: 3, notes: [] });
    expect(info.cycles).toEqual([7, 50, ...Array.from({ length: 21 }, (_, k) => 3 * k)].sort((a, b) => a - b));
    expect([info.times[at(3)], info.times[at(15)]]).toEqual([0.188, 15 / 16]);
  });

  it('reports each horizon with the measures that the parameter file ties to it', async () => {
    const { horizons, ...whole } = await reportOn(await openDatabase(run));
    expect(whole).toEqual({ largest: 3, formationTime: 2.062, notes: [] });
    expect(horizons.map(({ rows, lastIteration, shapes }) => [rows, lastIteration, shapes?.count])).toEqual([
      [13, 36, 13],
      [13, 36, 13],
      [10, 60, 10],
    ]);
    const masses = [Math.hypot(0.5, 0.1), Math.hypot(0.4, 0.125), Math.hypot(0.8, 0.375)];
    expect(horizons.map(({ final }) => final.mass)).toEqual(near(masses));
    expect(horizons.map(({ final }) => final.dimensionlessSpin)).toEqual(
      near([0.1, 0.1, 0.6].map((spin, i) => spin / masses[i] ** 2)),
    );
    expect(horizons[2].final).toMatchObject({ 'ih/mass': 0.85, circumferentialRadiusXZ: expect.closeTo(1.2, 7) });
  });

  it('lets a restart replace what the killed job wrote, in tables and shapes', async () => {
    expect(valuesOf(await read('ah3/irreducibleMass'))['ah3/irreducibleMass']).toEqual(Array(10).fill(0.8));
    const counted = Array.from({ length: 21 }, (_, k) => k);
    expect(valuesOf(await read('maximum/rho'))['maximum/rho']).toEqual(counted);
    expect(valuesOf(await read('psi4_l2_m2_r100.00/re'))['psi4_l2_m2_r100.00/re']).toEqual(counted);
    expect(Math.max(...valuesOf(await read('ah3/surface/radius', 45))['ah3/surface/radius'])).toBeCloseTo(1.1, 7);
  });

  it('draws closed, outward surfaces that agree with the diagnostics, also from half a sphere', async () => {
    for (const [name, cycle, radius, middle] of [
      ['ah1', 12, 0.6, centre(4)],
      ['ah3', 60, 1, [0, 0, 0]],
    ] as const) {
      const { mesh } = await read(`${name}/surface/radius`, cycle);
      expect(pointsOf(mesh)).toHaveLength(3 * 602);
      expect(closedVolume(mesh) / ((4 / 3) * Math.PI * radius ** 3)).toBeCloseTo(0.99, 2);
      const drawn = { variable: `${name}/surface/index`, state: at(cycle) };
      const rig = new Rig(run, { members: 2 });
      expect(await rig.value('Centroid', drawn)).toEqual(near([...middle], 2));
      expect(Math.sqrt((await rig.value('3D surface area', drawn)) / (4 * Math.PI))).toBeCloseTo(radius, 2);
    }
  });

  it('shows surfaces, centres and spins only while their horizons exist', async () => {
    const rig = new Rig(run, { members: 2 });
    for (const [cycle, range] of [
      [7, [1, 2]],
      [33, [1, 3]],
      [39, [3, 3]],
      [50, [3, 3]],
    ] as const) {
      for (const mesh of ['surface', 'center'])
        expect(await rig.value('MinMax', { variable: `horizons/${mesh}/index`, state: at(cycle) })).toEqual(range);
    }
    expect((await rig.draw('Pseudocolor', { variable: 'ah3/surface/radius' })).pieces).toEqual([]);
    const spin = await read('horizons/center/spin', 36, 0);
    expect([pointsOf(spin.mesh), valuesOf(spin)['horizons/center/spin']]).toEqual([
      near(centre(12)),
      near([0.06, 0, 0.08]),
    ]);
    // The diagnostics round this time down, to before the first spin.
    expect(valuesOf(await read('ah3/center/spin', 33))['ah3/center/spin']).toEqual(near([0, 0, 0.6]));
  });

  it('has spin arrows that stand out of their horizons', async () => {
    const arrow = valuesOf(await read('ah1/center/spinArrow', 36))['ah1/center/spinArrow'];
    const length = 0.6 * (2 + (3 * 0.1) / (0.5 ** 2 + 0.1 ** 2));
    expect(arrow).toEqual(near([0.6 * length, 0, 0.8 * length], 5));
  });

  it('says of one of its tables that the folder gives more', async () => {
    const { format, notes } = await describeSource(join(first, 'BH_diagnostics.ah1.gp'));
    expect([format, notes[0]]).toEqual(['Text columns', expect.stringContaining("Open the run's folder")]);
  });

  it('has whole trajectories, and trails that end at the present', async () => {
    const path = (last: number) => near(Array.from({ length: last + 1 }, (_, k) => centre(k)).flat());
    expect(pointsOf((await read('ah1/trajectory/time')).mesh)).toEqual(path(12));
    expect(pointsOf((await read('ah1/trail/time', 9)).mesh)).toEqual(path(3));
  });

  it('cuts a shape into one closed loop in order, also where the plane holds its edges', async () => {
    const { mesh } = await readShape(join(first, 'h.t0.ah1.gp'));
    for (const [axis, intercept, radius] of [
      [2, 0, 0.6],
      [1, 0.36, 0.48],
    ]) {
      const [u, v] = outline(mesh, axis, intercept);
      expect([u.at(-1), v.at(-1)]).toEqual([u[0], v[0]]);
      for (const [i, x] of u.entries()) expect(Math.abs(Math.hypot(x - 3, v[i]) - radius)).toBeLessThan(0.01);
      const length = u.slice(1).reduce((sum, x, i) => sum + Math.hypot(x - u[i], v[i + 1] - v[i]), 0);
      expect(length / (2 * Math.PI * radius)).toBeCloseTo(1, 1);
    }
    expect(outline(mesh, 0, 0)).toEqual([[], []]);
  });

  it('offers grid functions as last written, on one mesh where they share a grid', async () => {
    const rig = new Rig(run);
    const expressions = [{ name: 'ratio', definition: '<xy/HYDROBASE--press> / <xy/HYDROBASE--rho>' }];
    expect(await rig.value('MinMax', { variable: 'ratio', expressions, state: at(60) })).toEqual(near([3, 3]));
    for (const variable of ['xy/HYDROBASE--press', 'x/HYDROBASE--press'])
      expect(await rig.value('Max', { variable, state: at(12) })).toBeCloseTo(3 / 2 + 3 / 38, 9);
    expect((await rig.draw('Pseudocolor', { variable: 'HYDROBASE--rho', state: at(6) })).pieces).toEqual([]);
    const sliced = { variable: 'HYDROBASE--rho', state: at(9), operators: [operator('Slice')] };
    expect(await rig.value('2D area', sliced)).toBeCloseTo(64 ** 2, 6);
  });

  it('reads grid functions as text, plain or compact, and leaves out an iteration that is cut short', async () => {
    const rig = new Rig(run);
    for (const cycle of [15, 60]) {
      const state = at(cycle);
      expect(await rig.value('2D area', { variable: 'xz/one', state })).toBeCloseTo(64, 9);
      expect((await rig.value('NumZones', { variable: 'xz/one', state }))[0]).toBe(48 + 64);
      expect(await rig.value('MinMax', { variable: 'xz/alp', state })).toEqual([cycle - 12, cycle + 12]);
    }
    const xs = [-4, -3, -2, -1.5, -1, -0.5, 0, 0.5, 1, 1.5, 2, 3, 4];
    expect(valuesOf(await read('x/alp', 30))['x/alp']).toEqual(xs.map((x) => 30 + x));
    const text = readFileSync(join(first, 'admbase-lapse.xz.asc'), 'utf8');
    const cut = write('text/admbase-lapse.xz.asc', text);
    await expectSurvivesDamage(join(folder, 'text'), cut, 25);
    for (const length of [text.length - 2, text.length - 9, text.lastIndexOf('\n\n', text.length - 9) + 2]) {
      writeFileSync(cut, text.slice(0, length));
      expect((await describeSource(join(folder, 'text'))).cycles).toEqual([0, 15, 30]);
    }
  });

  it('opens no grid function for a new step of its horizons, when it is followed', async () => {
    const followed = copy('followed');
    const source = new GrowingSource(followed);
    const cyclesAfter = async (...seconds: number[]) => {
      for (const later of seconds) await source.look(Date.now() + 1000 * later);
      return (await source.news())?.info?.cycles.at(-1);
    };
    expect(await cyclesAfter(0, 5)).toBe(60);
    const listing = vi.spyOn(Hdf5File.prototype, 'names');
    const shape = readFileSync(join(followed, 'output-0001/merger/h.t60.ah3.gp'), 'utf8');
    write('followed/output-0001/merger/h.t63.ah3.gp', shape.slice(0, -500));
    expect(await cyclesAfter(6, 8)).toBeUndefined();
    write('followed/output-0001/merger/h.t63.ah3.gp', shape);
    expect([await cyclesAfter(9, 11), listing.mock.calls.length]).toEqual([63, 0]);
    listing.mockRestore();
  });

  it('says what is unavailable without the parameter file, and keeps the rest of a damaged run', async () => {
    const damaged = copy('damaged');
    for (const restart of ['0000', '0001']) rmSync(join(damaged, `output-${restart}/merger.par`));
    write('damaged/output-0001/merger/lapse.xz.h5', 'not HDF5');
    write('damaged/output-0001/merger/BH_diagnostics.ah2.gp', 'a b c\n');
    const { horizons, notes } = await reportOn(await openDatabase(damaged));
    expect(horizons[1]).toMatchObject({
      rows: 13,
      final: { irreducibleMass: 0.4, mass: null, dimensionlessSpin: null },
    });
    for (const said of [
      /no \.par file.*QuasiLocalMeasures/,
      /unavailable for ah1, ah2, ah3/,
      /lapse\.xz\.h5/,
      /ah2\.gp: line 1/,
    ])
      expect(notes).toContainEqual(expect.stringMatching(said));
  });

  it('opens shapes alone, one or many, at the times of the diagnostics beside them', async () => {
    expect(await describeSource(join(first, 'h.t6.ah2.gp'))).toMatchObject({ times: [0.375], cycles: [6] });
    expect(await describeSource(join(first, 'h.t*.ah*.gp'))).toMatchObject({ timeSteps: 16, horizons: 3 });
    const [{ name }, ...others] = groupSeries(['h.t0.ah1.gp', 'h.t3.ah1.gp', 'h.t0.ah2.gp', 'BH_diagnostics.ah1.gp']);
    expect([name, others.length]).toEqual(['h.t*.ah1.gp database', 2]);
    expect((await describeSource(join(first, name))).timeSteps).toBe(13);
  });

  it('names a shape that is cut short, wherever the cut is', async () => {
    const text = readFileSync(join(first, 'h.t6.ah2.gp'), 'utf8').trimEnd();
    const lone = write('lone/h.t6.ah2.gp', text);
    expect(await describeSource(lone)).toMatchObject({
      times: [6],
      notes: [expect.stringContaining('iterations stand in')],
    });
    await expectSurvivesDamage(lone, lone, 25);
    for (const length of [text.length - 10, text.length - 200, text.lastIndexOf('###')]) {
      writeFileSync(lone, text.slice(0, length));
      await expect(describeSource(lone)).rejects.toThrow(/h\.t6\.ah2\.gp: it is truncated/);
    }
  });

  it('finds the parameters beside one restart, and does not take a folder of runs for a run', async () => {
    expect((await reportOn(await openDatabase(first))).horizons[0].final.spinX).toBe(0.06);
    copy('many/q1');
    copy('many/q2');
    for (const path of [folder, join(folder, 'many')])
      await expect(openDatabase(path)).rejects.toMatchObject({ code: 'is-folder' });
  });
});
