import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import fc from 'fast-check';
import { afterAll, expect, test } from 'vitest';
import { add, cross, dot, length, subtract, tripleAt, unit } from '../../../../shared/vectors.ts';
import { box } from '../../../mesh/testing/boxes.ts';
import { madeUpDatabase, operator, Rig } from '../../../pipeline/testing/in-process.ts';
import { KdTree } from './kd-tree.ts';
import { ringSeeds } from './rings.ts';

const folder = mkdtempSync(join(tmpdir(), 'rings-'));
afterAll(() => rmSync(folder, { recursive: true }));
const variable = 'operators/IntegralCurve/B';
const close = (point) => point.map((part) => expect.closeTo(part, 9));

function write(name, rows) {
  mkdirSync(dirname(join(folder, name)), { recursive: true });
  writeFileSync(join(folder, name), rows.map((row) => `${[row].flat(2).join(' ')}\n`).join(''));
}

/** A uniform field in four domains, at the times 0, 0.5, 1, 1.5 and 2, as if in this file. */
function fieldAt(name, field) {
  const blocks = box({ bounds: [-9, 9, -9, 9, -9, 9], domains: [2, 1, 2], nodal: { B: () => field } });
  const path = join(folder, name);
  const rig = new Rig(path, { members: 3, others: { [path]: madeUpDatabase(Array(5).fill(blocks)) } });
  const spec = (state, settings) => {
    const short = { integrationType: 'Euler', maxSteps: 1, maxStepLength: 1, issueTerminationWarnings: false };
    return { variable, state, operators: [operator('IntegralCurve', { ...short, ...settings })] };
  };
  return {
    /** The start and the end of each curve. */
    async curves(state, settings) {
      const points = (await rig.blocks(spec(state, settings))).flatMap(({ mesh }: any) => [...mesh.points]);
      return Array.from({ length: points.length / 6 }, (_, at) => [0, 1].map((end) => tripleAt(points, 2 * at + end)));
    },
    warnings: async (state, settings) => (await rig.draw('Pseudocolor', spec(state, settings))).summary.warnings,
  };
}

const triple = (most) => fc.tuple(...Array(3).fill(fc.integer({ min: -most, max: most }))) as fc.Arbitrary<any>;

test('the k-d tree finds what a search of every point finds', () => {
  const property = fc.property(fc.array(triple(6), { maxLength: 200, size: 'max' }), triple(9), (points, target) => {
    const squares = points.map((point) => dot(subtract(point, target), subtract(point, target)));
    const tree = new KdTree([...points.flat(), Number.NaN, 0, 0]);
    expect(tree.nearest(target)).toBe(squares.indexOf(Math.min(...squares)));
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test('a ring has its radius and height about any axis, evenly spaced and turning with it', () => {
  const a: any = operator('IntegralCurve', { ringRadius: 3, ringHeight: 2, ringCount: 5 }).attributes;
  const property = fc.property(triple(9), triple(2).filter(length), (center, axis) => {
    const arms = ringSeeds(a, [{ center, axis }]).map(({ point }) => subtract(point, center));
    expect(arms.map((arm) => dot(arm, unit(axis)))).toEqual(close([2, 2, 2, 2, 2, -2, -2, -2, -2, -2]));
    const across = arms.map((arm) => add(arm, unit(axis), -dot(arm, unit(axis))));
    for (const [at, arm] of across.entries()) {
      const next = across[(at + 1) % 5];
      const turn = Math.atan2(dot(cross(arm, next), unit(axis)), dot(arm, next));
      expect([length(arm), turn]).toEqual(close([3, (2 * Math.PI) / 5]));
    }
  });
  fc.assert(property, { seed: 1 });
});

test('each ring has its own entries, about each centre', async () => {
  const curves = await fieldAt('plain/B', [0, 0, 1]).curves(0, {
    sourceType: 'Rings',
    ringCenter: [0, 0, 0, 5, 0, 0],
    ringRadius: [1, 2],
    ringHeight: [3, 0],
    ringCount: [1, 2],
    ringOffset: [Math.PI / 2, 0],
    ringMirror: false,
  });
  const about = (x) => [
    [x, 1, 3],
    [x + 2, 0, 0],
    [x - 2, 0, 0],
  ];
  expect(curves.map(([start]) => start)).toEqual([...about(0), ...about(5)].map(close));
});

test('rings follow a horizon and its spin, and their curves lead away from it', async () => {
  write('run/Trajectory_AhB.dat', [
    [0, 0, 0, 0],
    [1, 2, 4, 0],
  ]);
  write('run/Spin_AhB.dat', [
    [0, 0, 0, 2],
    [1, 0, 2, 0],
  ]);
  const { curves, warnings } = fieldAt('run/B', [0, -1, -1]);
  const settings = { sourceType: 'Rings', ringHorizons: 2, ringRadius: 0.5, ringHeight: Math.SQRT2, ringCount: 1 };
  expect(await curves(1, settings)).toEqual([
    [
      [1.5, 3, 1],
      [1.5, 4, 2],
    ].map(close),
    [
      [1.5, 1, -1],
      [1.5, 0, -2],
    ].map(close),
  ]);
  expect((await curves(1, { ...settings, integrationDirection: 'Forward' }))[0][1]).toEqual(close([1.5, 2, 0]));
  expect(await warnings(3, settings)).toEqual([expect.stringContaining('none of their horizons')]);
  await expect(curves(0, { ...settings, ringHorizons: 1 })).rejects.toThrow('has no horizon 1');
  const elsewhere = fieldAt('B', [0, 0, 1]);
  await expect(elsewhere.curves(0, settings)).rejects.toThrow('no horizons for the rings');
  expect(await elsewhere.curves(0, { ...settings, horizonSource: 'run/Trajectory_AhB.dat' })).toHaveLength(2);
});

test('the particles nearest to the rings are followed, between their times and across restarts', async () => {
  const swarm = fc.sample(triple(40), { seed: 2, numRuns: 500 }).map((point) => point.map((part) => part / 10));
  const moved = ([x, y, z], t) => [x + t * y, y, z - t];
  const rows = (times) => times.flatMap((t) => swarm.map((point) => [t, moved(point, t), 0]));
  write('gas/output-0000/data/bhns_particles.mon', [...rows([0]), ...swarm.map(() => [1, 9, 9, 9, 0])]);
  write('gas/output-0001/data/bhns_particles.mon', rows([1]));
  const { curves, warnings } = fieldAt('gas/output-0000/3d/B', [0.1, 0, 0]);
  const settings = { sourceType: 'Tracers', ringRadius: 2, ringCount: 40, ringOffset: 0.1 };
  for (const tracerTime of [0, 1]) {
    const nearest = [1, -1].flatMap((z) =>
      Array.from({ length: 40 }, (_, at) => {
        const angle = 0.1 + (at * Math.PI) / 20;
        const gaps = swarm.map((point) =>
          length(subtract(moved(point, tracerTime), [2 * Math.cos(angle), 2 * Math.sin(angle), z])),
        );
        return swarm[gaps.indexOf(Math.min(...gaps))];
      }),
    );
    for (const state of [0, 1, 2]) {
      const starts = (await curves(state, { ...settings, tracerTime })).map(([start]) => start);
      expect(starts).toEqual([...new Set(nearest)].map((point) => close(moved(point, state / 2))));
    }
  }
  expect(await warnings(4, settings)).toEqual([expect.stringContaining('do not reach this step')]);
  await expect(fieldAt('plain/B', [0, 0, 1]).curves(0, settings)).rejects.toThrow('has no particles.mon');
});

test('any series of points can be the tracers, known by their numbers', async () => {
  write('series/p0.3d', ['x y z id', [1, 0, 1, 7], [1, 0, -1, 8], [5, 5, 5, 9]]);
  write('series/p1.3d', ['x y z id', [6, 6, 6, 9], [2, 0, 3, 7]]);
  const { curves, warnings } = fieldAt('series/B', [0, 0, 1]);
  const settings = { sourceType: 'Tracers', tracerSource: 'p*.3d' };
  expect((await curves(1, settings)).map(([start]) => start)).toEqual([[2, 0, 3]]);
  expect(await warnings(1, settings)).toEqual(['1 of 2 particles are gone at this step.']);
});

test.each([
  [{ ringRadius: [1, 2], ringCount: [1, 2, 3] }, 'one entry, or one for each ring'],
  [{ ringAxis: [0, 0, 0] }, 'must not be zero'],
  [{ ringCenter: [1, 2] }, 'x, y and z'],
  [{ ringCount: 0 }, 'at least one seed'],
  [{ ringCount: 1e9 }, 'the limit is'],
  [{ sourceType: 'Circle', integrationDirection: 'Outward' }, 'Only rings'],
])('%j is refused', async (settings, cause) => {
  await expect(fieldAt('B', [0, 0, 1]).curves(0, { sourceType: 'Rings', ...settings })).rejects.toThrow(cause);
});
