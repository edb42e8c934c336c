import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { reportOn } from '../../horizons/report.ts';
import { Rig } from '../../pipeline/testing/in-process.ts';
import { openDatabase } from '../open.ts';
import { scratch } from '../testing/read.ts';
import { measureIndices, parseParameters } from './parameters.ts';
import { joinRestarts } from './restarts.ts';
import { readTable } from './table-rows.ts';
import { closedVolume } from './testing/surfaces.ts';

const { folder, write } = scratch();

describe('parameter files', () => {
  it('are read in any spacing and case, with comments, long strings, variables and lists', () => {
    const text = `ActiveThorns = "A B" # C\r\nactivethorns="D"\r\n$first = 4\r\nIO::out_dir = $parfile\r
IO::vars = "a::b # kept\r\n  c::d = 1"\r\n  Ah :: Find [ 2 ]=\t@N@ \r\n#ah::find[3] = 1\r\nq::index = [$first, 5]`;
    expect(Object.fromEntries(parseParameters(text))).toEqual({
      activethorns: 'A B D',
      $first: '4',
      'io::out_dir': '$parfile',
      'io::vars': 'a::b # kept\r\n  c::d = 1',
      'ah::find[2]': '@N@',
      'q::index[0]': '4',
      'q::index[1]': '5',
    });
  });

  it('match horizons to measures through any numbering of the surfaces', () => {
    const surfaces = fc.shuffledSubarray([0, 1, 2, 3, 4, 5]);
    const matches = fc.property(surfaces, surfaces, (stored, measured) => {
      const text = [
        ...stored.map((surface, at) => `AHFinderDirect::which_surface_to_store_info[${at + 1}] = ${surface}`),
        ...measured.map((surface, at) => `QuasiLocalMeasuresEM::surface_index[${at}] = ${surface}`),
      ].join('\n');
      const expected = stored.map((surface, at) => [at + 1, measured.indexOf(surface)]).filter(([, at]) => at >= 0);
      expect([...measureIndices(parseParameters(text), 'quasilocalmeasures')]).toEqual(expected);
    });
    fc.assert(matches, { seed: 1 });
  });
});

describe('tables', () => {
  it('are joined so that each row comes from the last restart that had begun by then', () => {
    const joins = fc.property(fc.array(fc.tuple(fc.nat(20), fc.nat(8))), (spans) => {
      const pieces = spans.map(([start, rows], at) => [
        Array.from({ length: rows }, (_, i) => start + i),
        Array(rows).fill(at),
      ]);
      const expected = Array.from({ length: 30 }, (_, time) => {
        const begun = spans.filter(([start, rows]) => rows > 0 && start <= time);
        const latest = begun.findLast(([start]) => start === Math.max(...begun.map(([other]) => other)));
        return latest && time < latest[0] + latest[1] ? [[time, spans.lastIndexOf(latest)]] : [];
      }).flat();
      const [times, origins] = joinRestarts(pieces, 2);
      expect([...times].map((time, row) => [time, origins[row]])).toEqual(expected);
    });
    fc.assert(joins, { seed: 1 });
  });

  const whole = '# 1:iteration 2:time 3:data\n0 0 6.35916230001e-09\n8 0.5 7.35916230001e-09\n';
  const rows = async (text: string | Buffer) => [...(await readTable(write('a.maximum.asc', text), ['time', 'a']))[1]];

  it('give no wrong value from a last row that is cut anywhere', async () => {
    for (let cut = 2; cut < 25; cut++) expect(await rows(whole.slice(0, -cut))).toEqual([6.35916230001e-9]);
  });

  it('read the same however they were saved, and past the scars of a killed job', async () => {
    const utf16 = Buffer.from(`\ufeff${whole}`, 'utf16le');
    const scarred = [`${whole}16 1${whole.split('\n')[0]}\n`, `${whole}\0\0\0\0`];
    for (const text of [whole.trim(), whole.replaceAll('\n', '\r\n'), whole.replaceAll('\n', '\r'), utf16, ...scarred])
      expect(await rows(text)).toEqual([6.35916230001e-9, 7.35916230001e-9]);
    await expect(rows(`${whole}16 1 many\n`)).rejects.toThrow(/a\.maximum\.asc: "many" .* line 4/);
  });
});

const row = (time: number) => [time * 8, time, time, 0, 0, 0, 0, 2, ...Array(18).fill(1), 0.8, 0].join('\t');

it("derives mass and spin from Maya's tables, and draws spheres only while a horizon is found", async () => {
  write('maya/BH_diagnostics.ah1.gp', `${[0, 1, 50, 51].map(row).join('\n')}\n`);
  write('maya/BH_diagnostics.ah2.gp', `${[0, 25, 51].map(row).join('\n')}\n`);
  write('maya/BH_diagnostics.ah3.gp', '# never found\n');
  write('maya/ihspin_hn_4.asc', '# 1:t 2:Sx 3:Sy 4:Sz 5:Px 6:Py 7:Pz\n51 0 0.36 0.48 0 0 0\n');
  write('maya/a.par', 'AHFinderDirect::which_surface_to_store_info[1] = 2\nIHSpin::surface_index[4] = 2');
  const database = await openDatabase(join(folder, 'maya'));
  const { horizons, notes } = await reportOn(database);
  expect(horizons).toHaveLength(2);
  expect(horizons[0].final.dimensionlessSpin).toBeCloseTo(0.6 / (0.8 ** 2 + 0.375 ** 2), 12);
  expect(notes).toEqual([expect.stringContaining('unavailable for ah2')]);
  expect(database.timeline.times).toEqual([0, 1, 25, 50, 51]);
  const step = await database.step(2);
  const [lost, found] = await Promise.all(
    [0, 1].map(async (at) => (await step.domain('horizons/sphere', at)).read({ variables: [] })),
  );
  expect([closedVolume(lost.mesh), closedVolume(found.mesh) / ((32 / 3) * Math.PI)]).toEqual([0, expect.closeTo(1, 2)]);
});

it("gives Illinois GRMHD's spin file to a lone horizon", async () => {
  write('illinois/horizon/BH_diagnostics.ah1.gp', `${[0, 1].map(row).join('\n')}\n`);
  write('illinois/bhns_BHspin.mon', '# time Jx Jy Jz\n0 0 0 0.1\n1 0 0.3 0.4\n');
  const { horizons } = await reportOn(await openDatabase(join(folder, 'illinois')));
  expect(horizons[0].final).toMatchObject({ spinY: 0.3, spin: 0.5 });
});

it('takes a horizon that goes on as a copy of the common one for that one', async () => {
  write('copies/BH_diagnostics.ah1.gp', `${[0, 1, 2].map(row).join('\n').replaceAll('\t2\t1', '\t2.000001\t1')}\n`);
  write('copies/BH_diagnostics.ah3.gp', `${[1, 2].map(row).join('\n')}\n`);
  const path = join(folder, 'copies');
  expect(await reportOn(await openDatabase(path))).toMatchObject({ largest: 3, formationTime: 1 });
  const shown = (variable: string, state: number) => new Rig(path).value('MinMax', { variable, state });
  expect(await shown('horizons/sphere/index', 0)).toEqual([1, 1]);
  expect(await shown('horizons/sphere/index', 2)).toEqual([3, 3]);
  expect(await shown('ah1/sphere/index', 2)).toEqual([1, 1]);
});
