import fc from 'fast-check';
import { expect, test } from 'vitest';
import { withField } from '../mesh/fields.ts';
import { nodeValues } from '../mesh/points.ts';
import { box, MESH_KINDS } from '../mesh/testing/boxes.ts';
import { noise } from '../mesh/testing/checks.ts';
import { Sampler } from './sampler.ts';
import { probeOf, VectorProbe } from './vector-probe.ts';

const linear = (x, y, z) => 1 + 2 * x - 3 * y + 5 * z;
const within = fc.double({ min: -1, max: 1, noNaN: true });
const inside = fc.sample(fc.tuple(within, within, within), { seed: 5, numRuns: 100 });
const spread = fc
  .sample(fc.tuple(fc.nat(200), fc.nat(200), fc.nat(200)), { seed: 6, numRuns: 200 })
  .map((p) => p.map((n) => n / 100 - 1));

function probe(block) {
  const sampler = new Sampler(
    withField(block, 'f', { centering: 'node', components: 1, values: nodeValues(block.mesh, linear) }),
  );
  const value = new Float64Array(1);
  return (x, y, z) => {
    if (!sampler.find(x, y, z)) return undefined;
    sampler.read(sampler.block.fields.get('f')!, value);
    return value[0];
  };
}

test.each(MESH_KINDS)('%s: a linear field is exact inside and on faces, and nothing is found outside', (kind) => {
  const at = probe(box({ kind, zones: [4, 2, 3] })[0]);
  for (const [x, y, z] of [...inside, ...spread]) expect(at(x, y, z)).toBeCloseTo(linear(x, y, z), 7);
  for (const [x, y] of inside)
    expect([at(x, y, 1.001), at(-1.001, x, y), at(x, Number.NaN, y)]).toEqual([undefined, undefined, undefined]);
});

test.each(['curvilinear', 'tetrahedra', 'wedges', 'pyramids'])('%s: warped cells far from the origin', (kind) => {
  const warp = (x, y, z) => [1e6 + x + 0.2 * y * z, y + 0.2 * x * x, z + 0.2 * x * y];
  const at = probe(box({ kind, warp })[0]);
  for (const point of spread) {
    const [x, y, z] = warp(...point.map((c) => c * 0.9));
    expect(at(x, y, z)).toBeCloseTo(linear(x, y, z), 6);
  }
});

test.each(['rectilinear', 'curvilinear'])('%s: a flat mesh holds only points in its plane', (kind) => {
  const at = probe(box({ kind, zones: [3, 3, 0] })[0]);
  for (const [x, y] of spread) {
    expect(at(x, y, 0)).toBeCloseTo(linear(x, y, 0), 8);
    expect(at(x, y, 0.01)).toBeUndefined();
  }
});

test('axes may fall and be uneven', () => {
  const axes = [Float64Array.of(1, 0.9, -1), Float64Array.of(-1, 0.3, 1), Float64Array.of(1, -1)];
  const at = probe({ domain: 0, mesh: { kind: 'rectilinear', axes }, fields: new Map() });
  for (const [x, y, z] of spread) expect(at(x, y, z)).toBeCloseTo(linear(x, y, z), 10);
});

test.each(['rectilinear', 'hexahedra'])('%s: ghost zones hold nothing, but the face against them does', (kind) => {
  const [left, right] = box({ kind, domains: [2, 1, 1], ghosts: true }).map(probe);
  expect([left(0.2, 0, 0), right(-0.2, 0, 0)]).toEqual([undefined, undefined]);
  expect([left(0, 0, 0), right(0, 0, 0)]).toEqual([expect.closeTo(1), expect.closeTo(1)]);
});

test('the probe of a grid reads what the sampler does to the bit, on uneven and falling axes, with ghosts and NaN', () => {
  const v = (x, y, z) => [noise(1)(x, y, z), noise(2)(x, y, z) < 0.05 ? Number.NaN : y, noise(3)(x, y, z)];
  const [even] = box({
    zones: [10, 4, 5],
    bounds: [-1, 1, 1, -1, -1, 1],
    domains: [2, 1, 1],
    ghosts: true,
    nodal: { v },
  });
  const [xs, ys, zs] = (even.mesh as any).axes;
  const block = { ...even, mesh: { kind: 'rectilinear', axes: [xs, ys, zs.map((z) => z ** 3)] } } as typeof even;
  const field = block.fields.get('v')!;
  const [tuned, plain] = [
    probeOf(new Sampler(block), field),
    new VectorProbe(new Sampler({ ...block, mesh: { ...block.mesh } }), field),
  ];
  expect(tuned.constructor).not.toBe(VectorProbe);
  const readings = (probe: VectorProbe) =>
    [...inside, ...spread, ...spread.map(([x, y, z]) => [Math.round(5 * x) / 5, Math.round(2 * y) / 2, z])]
      .flatMap((point) => [point, point.map((at) => at + 1e-3)])
      .map((point) => probe.read(Float64Array.from(point)) && [...probe.vector]);
  const expected = readings(plain);
  expect(expected.filter(Boolean).length).toBeGreaterThan(300);
  expect(readings(tuned)).toEqual(expected);
});
