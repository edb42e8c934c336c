import { describe, expect, test } from 'vitest';
import { triangleArea } from '../mesh/measures/simplex.ts';
import { box, MESH_KINDS } from '../mesh/testing/boxes.ts';
import { operator, Rig } from '../pipeline/testing/in-process.ts';
import { withMaterials } from '../subsets/testing/materials.ts';

const linear = (x, y, z) => 1 + 2 * x - 3 * y + 5 * z;
const fields = {
  nodal: { f: linear, x: (x) => x, p: (x, y, z) => [x + 2, y, z] },
  zonal: { zx: (x) => x, zp: (x, y, z) => [x + 2, y, z] },
};
const rigOf = (options = {}, members = 1) => new Rig(box({ ...fields, ...options }), { members });
const near = (values, digits = 5) => Array.from(values, (value) => expect.closeTo(value, digits));

/** By category. */
function areasOf({ pieces, summary }) {
  const areas = summary.categories.map(() => 0);
  for (const { positions, indices, scalars } of pieces) {
    for (let at = 0; at < indices.length; at += 3) {
      const set = scalars.values[scalars.centering === 'zone' ? at / 3 : indices[at]] + (scalars.offset ?? 0);
      areas[set] += triangleArea(positions, ...indices.subarray(at, at + 3));
    }
  }
  return areas;
}

/** Each arrow's place, then its vector less 2 along x, which these fields make equal. */
function arrowsOf({ pieces }) {
  const places = pieces.flatMap(({ positions, origin }) =>
    Array.from(positions, (value, at) => value + origin[at % 3]),
  );
  const vectors = pieces.flatMap(({ vectors, offset = 0 }) =>
    Array.from(vectors, (value, at) => value + offset - (at % 3 ? 0 : 2)),
  );
  expect(vectors).toEqual(near(places));
  return places.length / 3;
}

describe.each(MESH_KINDS)('%s', (kind) => {
  const rig = rigOf({ kind, domains: [2, 1, 1] }, 2);

  test('Contour gives each level its index', async () => {
    const drawn = await rig.draw(
      'Contour',
      { variable: 'x' },
      { contourMethod: 'Value', contourValue: [0.3, 7, -0.25] },
    );
    expect(drawn.summary.categories).toEqual(['0.3', '7', '-0.25']);
    expect(areasOf(drawn)).toEqual(near([4, 0, 4]));
  });

  test('Vector: uniform in space', async () => {
    expect(
      arrowsOf(await rig.draw('Vector', { variable: 'p' }, { glyphLocation: 'UniformInSpace', nVectors: 130 })),
    ).toBe(125);
  });

  test('Volume holds the field on its grid, within the budget', async () => {
    const [{ dimensions, values }] = (await rig.draw('Volume', { variable: 'f' }, { resampleTarget: 100 })).pieces;
    expect(dimensions).toEqual([4, 4, 4]);
    expect([...values]).toEqual(
      near(values.map((_, at) => linear(...[at, at >> 2, at >> 4].map((step) => ((step % 4) * 2) / 3 - 1)))),
    );
  });
});

test('Vector on the mesh: strides, counts, slabs, and one arrow for a zone that was cut', async () => {
  expect(arrowsOf(await rigOf().draw('Vector', { variable: 'p' }))).toBe(125);
  expect(arrowsOf(await rigOf().draw('Vector', { variable: 'zp' }, { useStride: true, stride: 5 }))).toBe(13);
  expect(arrowsOf(await rigOf({ domains: [2, 1, 1] }, 2).draw('Vector', { variable: 'zp' }, { nVectors: 16 }))).toBe(
    16,
  );
  const slabs = new Rig(box({ ...fields, zones: [2, 2, 12] }), { members: 2, slabNodes: 40 });
  expect(arrowsOf(await slabs.draw('Vector', { variable: 'p' }, { useStride: true, stride: 7 }))).toBe(17);
  const surface = {
    variable: 'zp',
    operators: [operator('Isosurface', { variable: 'x', contourMethod: 'Value', contourValue: 0.25 })],
  };
  const { pieces, summary } = await rigOf().draw('Vector', surface, { glyphLocation: 'UniformInSpace' });
  expect([pieces[0].positions.length / 3, summary.warnings]).toEqual([
    16,
    [expect.stringContaining('follow the mesh')],
  ]);
  await expect(rigOf().draw('Vector', { variable: 'f' })).rejects.toThrow('"f" is not a vector');
});

test('a tiny Box gathers uniform arrows at one place', async () => {
  const speck = operator('Box', { maxx: 0.001, maxy: 0.001, maxz: 0.001 });
  const { pieces } = await rigOf().draw(
    'Vector',
    { variable: 'p', operators: [speck] },
    { glyphLocation: 'UniformInSpace' },
  );
  expect([arrowsOf({ pieces }), Math.max(...pieces[0].positions)]).toEqual([343, expect.closeTo(0.001, 8)]);
});

test('Volume keeps a small grid as it is, marks holes, takes points, and refuses a plane', async () => {
  const ball = operator('Clip', { funcType: 'Sphere', radius: 0.7 });
  const own = await rigOf({ zones: [4, 6, 2] }).draw('Volume', { variable: 'zx' });
  expect([own.pieces[0].dimensions, own.summary.reduced]).toEqual([[5, 7, 3], false]);
  const [{ values }] = (await rigOf().draw('Volume', { variable: 'f', operators: [ball] }, { resampleTarget: 27 }))
    .pieces;
  expect([...values.keys()].filter((at) => Number.isNaN(values[at]))).toEqual([13]);
  const [cloud] = (
    await rigOf().draw('Volume', { variable: 'x', operators: [operator('Threshold', { outputMeshType: 1 })] })
  ).pieces;
  expect([...cloud.values.subarray(0, 5)]).toEqual([-1, -0.5, 0, 0.5, 1]);
  await expect(rigOf({ zones: [2, 2, 0] }).draw('Volume', { variable: 'f' })).rejects.toThrow('these are flat');
});

test('Histogram: counts, sizes, weights, limits and scales', async () => {
  const rig = rigOf({ domains: [2, 2, 1], ghosts: true }, 3);
  const bins = async (settings) =>
    (await rig.draw('Histogram', { variable: 'zx' }, { numBins: 3, ...settings })).pieces[0];
  const heights = async (settings) => [...(await bins(settings)).y];
  expect([...(await bins({})).x]).toEqual(near([-0.75, -0.25, 0.25, 0.75]));
  expect(await heights({})).toEqual([16, 16, 32]);
  expect(await heights({ histogramType: 'Weighted' })).toEqual([2, 2, 4]);
  expect(await heights({ histogramType: 'Variable', weightVariable: 'x' })).toEqual([-12, -4, 16]);
  expect(await heights({ minFlag: true, min: 0 })).toEqual([0, 16, 16]);
  expect(await heights({ normalizeHistogram: true, computeAsCDF: true })).toEqual([0.25, 0.5, 1]);
  expect(await heights({ binScale: 'Log' })).toEqual(near([16, 16, 32].map(Math.log10)));
  expect([...(await bins({ dataScale: 'Log', minFlag: true, min: 0, maxFlag: true, max: 999 })).x]).toEqual(
    near([0, 9, 99, 999]),
  );
});

test('Subset colours domains, or levels where there are some', async () => {
  const rig = rigOf({ domains: [2, 1, 1], ghosts: true }, 2);
  expect(areasOf(await rig.draw('Subset', { variable: 'mesh' }))).toEqual(near([12, 12]));
  expect(areasOf(await rig.draw('Subset', { variable: 'mesh' }, { drawInternal: true }))).toEqual(near([16, 16]));
});

test('FilledBoundary cuts mixed zones, or marks them', async () => {
  const left = (x) => Math.min(1, Math.max(0, (0.35 - x) / 0.5));
  const flat = new Rig(withMaterials(box({ zones: [4, 4, 0] }), (x) => [left(x), 1 - left(x)]));
  expect(areasOf(await flat.draw('FilledBoundary', { variable: 'mat' }))).toEqual(near([2.2, 1.8]));
  expect(areasOf(await flat.draw('FilledBoundary', { variable: 'mat' }, { cleanZonesOnly: true }))).toEqual(
    near([2, 1, 1]),
  );
  const solid = new Rig(withMaterials(box(), (x) => [left(x), 1 - left(x)]));
  expect(areasOf(await solid.draw('FilledBoundary', { variable: 'mat' }))).toEqual(near([4 + 8.8, 4 + 7.2]));
  expect(areasOf(await solid.draw('FilledBoundary', { variable: 'mat' }, { drawInternal: true }))).toEqual(
    near([8 + 8.8, 8 + 7.2]),
  );
});
