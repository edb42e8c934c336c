import { homedir } from 'node:os';
import { describe, expect, test } from 'vitest';
import { FUNCTIONS } from '../../shared/expressions/functions.ts';
import { realTest } from '../mesh/ghosts.ts';
import { zoneCenters } from '../mesh/measures/sizes.ts';
import { pointsOf } from '../mesh/points.ts';
import { box, MESH_KINDS } from '../mesh/testing/boxes.ts';
import { madeUpDatabase, operator, Rig } from '../pipeline/testing/in-process.ts';
import { LOCAL_FUNCTIONS, TEAM_FUNCTIONS } from './evaluate-terms.ts';

const spec = (definition, more = {}) => ({ variable: 'e', expressions: [{ name: 'e', definition }], ...more });

/** Each real node or zone with its position and the expression's tuple there. */
async function evaluated(rig, definition, more = {}) {
  const rows = (await rig.blocks(spec(definition, more))).flatMap((block) => {
    const { centering, components, values } = block.fields.get('e');
    const sites = centering === 'node' ? pointsOf(block.mesh) : zoneCenters(block.mesh);
    const isReal = realTest(block, centering);
    return Array.from({ length: sites.length / 3 }, (_, at) => at)
      .filter(isReal)
      .map((at) => ({
        centering,
        at: [...sites.subarray(at * 3, at * 3 + 3)],
        value: [...values.subarray(at * components, (at + 1) * components)],
      }));
  });
  expect(rows.length).toBeGreaterThan(0);
  return rows;
}

async function expectFormula(
  rig,
  definition,
  formula,
  { centering = undefined, where = (..._at) => true, ...more } = {},
) {
  const rows = (await evaluated(rig, definition, more)).filter(({ at }) => where(...at));
  const errors = rows.flatMap(({ at, value }) => {
    const wanted = [formula(...at)].flat();
    return wanted.length === value.length ? wanted.map((part, c) => Math.abs(part - value[c])) : [Infinity];
  });
  expect(errors.length).toBeGreaterThan(0);
  expect(Math.max(...errors), definition).toBeLessThan(1e-8);
  if (centering) expect(rows[0].centering).toBe(centering);
}

const coordinates = {
  x: (x) => x,
  y: (_x, y) => y,
  z: (_x, _y, z) => z,
  v: (x, y, z) => [y, 2 * z, x + 3],
  flat: (x, y) => [x, y],
};
const plain = new Rig(box({ nodal: coordinates, zonal: { c: (x) => x } }));

test('every function that the editor offers exists on the engine', () => {
  expect(FUNCTIONS.map(({ name }) => name).filter((name) => !LOCAL_FUNCTIONS[name] && !TEAM_FUNCTIONS[name])).toEqual(
    [],
  );
});

test.each([
  ['x*y - z/4 + 2^x', (x, y, z) => x * y - z / 4 + 2 ** x],
  ['-x^2', (x) => x * x],
  ['7 + x % 3', (x) => (7 + x) % 3],
  ['6 & 3', () => 2],
  ['(x*0)/(y*0)', () => 1],
  ['divide(1, x, 9)', (x) => (x === 0 ? 9 : 1 / x)],
  ['log(x, -7) + ln(exp(y))', (x, y) => (x > 0 ? Math.log10(x) : -7) + y],
  ['log10withmin(x, -0.1)', (x) => (x > 0.9 ? 0 : -0.1)],
  ['round(x) + floor(y) + ceil(z)', (x, y, z) => (x === 0 ? 0 : Math.sign(x)) + Math.floor(y) + Math.ceil(z)],
  ['sqr(sin(x)) + sqr(cos(x)) + rad2deg(atan2(1, 1))', () => 46],
  ['max(x, y, z) - min(x, 0)', (x, y, z) => Math.max(x, y, z) - Math.min(x, 0)],
  ['if(and(gt(x, 0), not(lte(y, 0))), v, {0, 0, 0})', (x, y, z) => (x > 0 && y > 0 ? [y, 2 * z, x + 3] : [0, 0, 0])],
  ['v*v - magnitude(v)^2 + magnitude(normalize(v))', () => 1],
  ['cross({1, 0}, {0, 1, 0}) * x', (x) => [0, 0, x]],
  ['flat + coord(mesh)', (x, y, z) => [2 * x, 2 * y, z]],
  ['array_decompose(array_compose(x, y, z, x*y), 3) + array_sum(flat) + v[2]', (x, y) => x * y + x + y + x + 3],
  ['{{1, 2, 0}, {0, 1, 0}, {0, 0, 3}} * coord(mesh)', (x, y, z) => [x + 2 * y, y, 3 * z]],
  ['inverse({{2, x, 0}, {0, 1, y}, {0, 0, 4}}) * {{2, x, 0}, {0, 1, y}, {0, 0, 4}}', () => [1, 0, 0, 0, 1, 0, 0, 0, 1]],
  ['determinant({{2, x, 0}, {0, 1, y}, {z, 0, 4}}) + transpose({v, v, v})[2][0]', (x, y, z) => 8 + x * y * z + x + 3],
  ['eigenvalue({{2, 0, x}, {0, 5, 0}, {x, 0, 2}})', (x) => [5, 2 + Math.abs(x), 2 - Math.abs(x)]],
  ['abs(transpose(eigenvector({{2, 1, 0}, {1, 2, 0}, {0, 0, 0}}))[0])', () => [Math.SQRT1_2, Math.SQRT1_2, 0]],
  [
    'polar_radius(mesh) * {sin(polar_phi(x)) * cos(polar_theta(mesh)), 0, cos(polar(mesh)[2])}',
    (x, _y, z) => [x, 0, z],
  ],
  ['cylindrical_radius(mesh, "x")', (_x, y, z) => Math.hypot(y, z)],
  ['determinant(array_compose(2, 3, 4, x, y, z))', (x, y, z) => 24 + 2 * x * y * z - 2 * y * y - 3 * z * z - 4 * x * x],
  ['volume(mesh) + zonal_constant(mesh, 2)', () => 2.125],
  ['zoneid(mesh)', (x, y, z) => 2 * (x + 0.75) + 8 * (y + 0.75) + 32 * (z + 0.75)],
])('%s', (definition, formula) => expectFormula(plain, definition, formula));

test('nodal with zonal gives zonal', () => expectFormula(plain, 'y + c', (x, y) => x + y, { centering: 'zone' }));

test.each([
  ['1/x', 'divides by zero'],
  ['if(gt(x, 0), log10(x), 0)', 'not positive'],
  ['sqrt(x)', 'negative'],
  ['area(mesh)', 'needs 2D zones'],
  ['process.exit(1)', 'means nothing'],
  ['constructor(x)', 'no function'],
])('%s fails and names the expression', async (definition, cause) => {
  await expect(plain.blocks(spec(definition))).rejects.toThrow(new RegExp(`expression "e".*${cause}`));
});

test('a leftover in a ghost zone fails nothing', async () => {
  const [left] = box({ domains: [2, 1, 1], ghosts: true, zonal: { c: (x) => -x } });
  await expectFormula(new Rig([left]), 'sqrt(c)', (x) => Math.sqrt(-x));
});

test('a flat mesh has areas, revolved volumes and a scalar curl', async () => {
  const rig = new Rig(box({ zones: [2, 2, 0], bounds: [0, 2, 1, 3, 0, 0], nodal: { spin: (x, y) => [-y, x] } }));
  await expectFormula(rig, '{area(mesh), revolved_volume(mesh)}', (_x, y) => [
    1,
    Math.PI * ((y + 0.5) ** 2 - (y - 0.5) ** 2),
    0,
  ]);
  await expectFormula(rig, 'curl(spin)', () => 2);
});

describe('derivatives', () => {
  const fields = { f: (x, y, z) => 2 * x - 3 * y + 5 * z, w: (x, y, z) => [x + 2 * y, 3 * y + 5 * z, 7 * x] };

  test.each(MESH_KINDS)('are exact for linear fields on %s, nodal and zonal', async (kind) => {
    for (const where of ['nodal', 'zonal']) {
      const rig = new Rig(box({ kind, zones: [3, 2, 2], domains: [2, 1, 1], [where]: fields }));
      await expectFormula(rig, 'gradient(f)', () => [2, -3, 5], { centering: where === 'nodal' ? 'node' : 'zone' });
      await expectFormula(rig, 'curl(w) * divergence(w)', () => [-20, -28, -8]);
    }
  });

  test('are centred differences inside a grid', async () => {
    const rig = new Rig(box({ zones: [8, 8, 8], nodal: { f: (x, y, z) => x * x + x * y * y + 2 * z * z } }));
    const where = (...at) => at.every((c) => Math.abs(c) < 0.6);
    await expectFormula(rig, 'gradient(f)', (x, y, z) => [2 * x + y * y, 2 * x * y, 4 * z], { where });
    await expectFormula(rig, 'Laplacian(f)', (x) => 6 + 2 * x, { where });
  });

  test('lie in the plane of a tilted surface', async () => {
    const rig = new Rig(box({ kind: 'curvilinear', zones: [3, 3, 0], warp: (x, y) => [x, y, x] }));
    await expectFormula(rig, 'gradient(coord(mesh)[2])', () => [0.5, 0, 0.5]);
    await expectFormula(rig, 'gradient(recenter(coord(mesh)[2]))', () => [0.5, 0, 0.5]);
  });
});

test.each([
  'gradient(n)',
  'gradient(c)',
  'laplacian(c)',
  'recenter(recenter(recenter(c)))',
  'symm_plane(n, [1,1,0, 0.1,0,0])',
  'symm_point(c, [0.25,0,0])',
])('%s is the same for one domain or many, with or without ghosts, on any team', async (definition) => {
  const wavy = (x, y, z) => Math.sin(3 * x + y) * Math.exp(z);
  const shape = { zones: [4, 4, 8], nodal: { n: wavy }, zonal: { c: wavy } };
  const key = (at) => at.map((c) => Math.round(c * 1e6) + 0).join();
  for (const kind of ['rectilinear', 'hexahedra']) {
    const whole = new Map(
      (await evaluated(new Rig(box({ ...shape, kind })), definition)).map(({ at, value }) => [key(at), value]),
    );
    const cuts = [
      new Rig(box({ ...shape, kind, domains: [2, 2, 2] }), { members: 3 }),
      new Rig(box({ ...shape, kind, domains: [2, 1, 3], ghosts: true }), { members: 2, slabNodes: 40 }),
      new Rig(box({ ...shape, kind }), { members: 2, slabNodes: 50 }),
    ];
    for (const rig of cuts) await expectFormula(rig, definition, (...at) => whole.get(key(at)));
  }
});

describe('other files and times', () => {
  const at = (step, options = {}) =>
    box({ domains: [2, 1, 1], nodal: { d: (x, y) => step * 10 + x + 2 * y }, ...options });
  const others = {
    '/run/half.vtk': madeUpDatabase([at(7, { kind: 'tetrahedra', zones: [3, 2, 2], bounds: [0, 1, -1, 1, -1, 1] })]),
    '/run/same.vtk': madeUpDatabase([at(5, { kind: 'hexahedra' }), at(6, { kind: 'hexahedra' })]),
    [`${homedir()}/own.vtk`]: madeUpDatabase([at(8)]),
    '/run/main.vtk': madeUpDatabase([0, 1, 2].map((step) => at(step))),
  };
  const rig = new Rig('/run/main.vtk', { members: 3, slabNodes: 40, others });

  test.each([
    ['<[-1]id:d>', 2, 1],
    ['<[-1]id:d>', 0, 0],
    ['<[19]c:d>', 0, 2],
    ['<[-0.9]td:d>', 2, 0],
    ['<same.vtk[0]id:d>', 1, 6],
    ['</run/same.vtk:d>', 1, 5],
    ['<~/own.vtk:d>', 1, 8],
  ])('conn_cmfe(%s) at step %i', (donor, state, step) =>
    expectFormula(rig, `conn_cmfe(${donor}, mesh)`, (x, y) => step * 10 + x + 2 * y, { state }),
  );

  test.each([
    ['average_over_time(d)', (now) => now + 10],
    ['sum_over_time(2 * d, 1, 99)', (now) => 4 * now + 60],
    ['sum_over_time(d, 0, 2, 5)', (now) => 2 * now + 20],
    ['max_over_time(d, 0, 1) - min_over_time(d)', () => 10],
    // A rotation at rate 3 and a strain at rate 1.
    ['q_criterion({1, -3, 0}, {3, -1, 0}, 0 * gradient(d))', () => 8],
  ])('%s', (definition, expected) => expectFormula(rig, definition, (x, y) => expected(x + 2 * y), { state: 1 }));

  test('zone_centers', () => expectFormula(rig, 'zone_centers(mesh)', (x, y, z) => [x, y, z]));

  test('conn_cmfe refuses another mesh', () =>
    expect(rig.blocks(spec('conn_cmfe(<half.vtk:d>, mesh)'))).rejects.toThrow('needs the same mesh'));

  test('pos_cmfe samples, and fills where there is nothing', () =>
    expectFormula(rig, 'pos_cmfe(<half.vtk:d>, mesh, -d)', (x, y) => (x >= 0 ? 70 + x + 2 * y : -x - 2 * y)));

  test('symm_plane is the difference from the mirror point, and 0 off the mesh', () =>
    expectFormula(rig, 'symm_plane(d, [2,0,0, 0.25,0,0])', (x) => (x < -0.5 ? 0 : 2 * x - 0.5)));

  test('time, cycle and step', () =>
    expectFormula(rig, '{time(mesh), cycle(mesh), timestep(d)}', () => [1, 20, 2], { state: 2 }));

  test('global numbers count each zone once', async () => {
    const numbers = (await evaluated(rig, 'global_zoneid(mesh)')).map(({ value }) => value[0]);
    expect(numbers.sort((a, b) => a - b)).toEqual([...Array(64).keys()]);
  });
});

test("materials give fractions, and each one's own value in a mixed zone", async () => {
  const [block] = box({ zones: [3, 1, 1], bounds: [0, 3, 0, 1, 0, 1], zonal: { den: (x) => 10 * Math.ceil(x) } });
  const mat = {
    starts: Uint32Array.of(0, 1, 3, 4),
    materials: Uint16Array.of(0, 0, 1, 1),
    fractions: Float64Array.of(1, 0.25, 0.75, 1),
    values: new Map([['den', Float64Array.of(10, 8, 24, 30)]]),
  };
  const rig = new Rig([{ ...block, materials: new Map([['mat', mat]]) }]);
  const byZone = (rows) => (x) => rows[Math.floor(x)];
  await expectFormula(
    rig,
    '{matvf(mat, 1), matvf(mat, [1, "2"]), nmats(mat)}',
    byZone([
      [1, 1, 1],
      [0.25, 1, 2],
      [0, 1, 1],
    ]),
  );
  await expectFormula(rig, 'val4mat(den, 2)', byZone([0, 24, 30]));
  await expect(rig.blocks(spec('matvf(mat, 3)'))).rejects.toThrow('has no material 3');
});

test('a deferred expression sees the mesh that the operators made', async () => {
  const slice = operator('Slice', { axisType: 'ZAxis', originIntercept: 0.1, project2d: false });
  const expressions = [
    { name: 'a', definition: 'area(mesh)' },
    { name: 'e', definition: '2 * a' },
  ];
  const rows = await evaluated(plain, '', {
    expressions,
    operators: [slice, operator('DeferExpression', { exprs: 'a' })],
  });
  expect(rows.reduce((sum, { value }) => sum + value[0], 0)).toBeCloseTo(8, 10);
});
