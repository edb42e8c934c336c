import { describe, expect, test } from 'vitest';
import type { PieceValues, SurfacePiece } from '../../shared/protocol/geometry.ts';
import { box, MESH_KINDS } from '../mesh/testing/boxes.ts';
import { operator, Rig } from '../pipeline/testing/in-process.ts';

const pointOf = ({ positions, origin }: SurfacePiece, point: number) =>
  origin.map((at, axis) => at + positions[point * 3 + axis]);
const trueValue = ({ values, offset = 0, scale = 1 }: PieceValues, at: number) => offset + scale * values[at];
const checker = (...point: number[]) => point.reduce((sum, at) => sum + Math.floor(at * 2), 12) % 2;

function lineLength(pieces: SurfacePiece[]): number {
  const lengths = pieces
    .filter(({ primitive }) => primitive === 'lines')
    .flatMap((piece) =>
      Array.from({ length: piece.indices.length / 2 }, (_, line) => {
        const [a, b] = [0, 1].map((end) => pointOf(piece, piece.indices[line * 2 + end]));
        return Math.hypot(...a.map((at, axis) => at - b[axis]));
      }),
    );
  return lengths.reduce((a, b) => a + b, 0);
}

describe.each(MESH_KINDS)('%s', (kind) => {
  test('a zonal value lies flat on the faces of its own zone, and a nodal one at its own node', async () => {
    const rig = new Rig(
      box({ kind, domains: [2, 1, 1], zonal: { checker }, nodal: { ramp: (x, y, z) => x + 2 * y + 4 * z } }),
    );
    const [flat] = (await rig.draw<SurfacePiece>('Pseudocolor', { variable: 'checker' })).pieces;
    const wanted = flat.scalars!.values.map((_, triangle) => {
      const corners = [0, 1, 2].map((corner) => pointOf(flat, flat.indices[triangle * 3 + corner]));
      return checker(...[0, 1, 2].map((axis) => (corners[0][axis] + corners[1][axis] + corners[2][axis]) / 3.001));
    });
    expect(flat.scalars).toEqual({ centering: 'zone', values: wanted });
    expect(wanted.length).toBe(flat.indices.length / 3);
    const [smooth] = (await rig.draw<SurfacePiece>('Pseudocolor', { variable: 'ramp' })).pieces;
    const ramp = smooth.scalars!.values.map((_, point) =>
      pointOf(smooth, point).reduce((sum, at, axis) => sum + at * 2 ** axis, 0),
    );
    expect(smooth.scalars).toEqual({ centering: 'node', values: ramp });
  });
});

test.each(['rectilinear', 'voxels', 'polyhedra', 'quadratic', 'lagrange'] as const)(
  'a Mesh plot of %s has the edges of the stored zones, and none from splitting them',
  async (kind) => {
    const rig = new Rig(box({ kind, zones: [2, 2, 2] }));
    const lengthOf = async (attributes: object, operators: any[] = []) =>
      lineLength((await rig.draw<SurfacePiece>('Mesh', { variable: 'mesh', operators }, attributes)).pieces);
    expect(await lengthOf({})).toBeCloseTo(48, 5);
    expect(await lengthOf({}, [operator('Slice', { originIntercept: 0.3 })])).toBeCloseTo(12, 5);
    expect(await lengthOf({ showInternal: true })).toBeCloseTo(54, 5);
  },
);

test('centering moves the values, and further variables come by role', async () => {
  const rig = new Rig(box({ zones: [2, 2, 0], nodal: { x: (x) => x }, zonal: { y: (_, y) => y } }));
  const [zonal] = (
    await rig.draw<SurfacePiece>('Pseudocolor', { variable: 'x' }, { centering: 'Zonal', opacityVariable: 'y' })
  ).pieces;
  expect([...zonal.scalars!.values]).toEqual([-0.5, -0.5, 0.5, 0.5, -0.5, -0.5, 0.5, 0.5]);
  expect([...zonal.extras!.opacity.values]).toEqual([-0.5, -0.5, -0.5, -0.5, 0.5, 0.5, 0.5, 0.5]);
  const [nodal] = (await rig.draw<SurfacePiece>('Pseudocolor', { variable: 'y' }, { centering: 'Nodal' })).pieces;
  expect(nodal.scalars!.values).toEqual(nodal.scalars!.values.map((_, point) => pointOf(nodal, point)[1] / 2));
});

test('doubles far from zero, huge, tiny and NaN survive the way to the view', async () => {
  const nodal = {
    narrow: (x) => x,
    huge: (x) => (x - 1e9) * 1e45,
    tiny: (x) => (x - 1e9) * 1e-60,
    holed: (x) => (x > 1e9 ? x : Number.NaN),
  };
  const rig = new Rig(box({ kind: 'hexahedra', bounds: [1e9, 1e9 + 1, 0, 1, 0, 1], nodal }));
  for (const [variable, formula] of Object.entries(nodal)) {
    const { pieces, summary } = await rig.draw<SurfacePiece>('Pseudocolor', { variable }, {}, { lossless: false });
    const [piece] = pieces;
    const xs = [...piece.scalars!.values.keys()].map((point) => pointOf(piece, point)[0]);
    expect(new Set(xs)).toEqual(new Set([0, 0.25, 0.5, 0.75, 1].map((at) => 1e9 + at)));
    const span = summary.range![1] - summary.range![0];
    const errors = xs.map((x, point) =>
      Object.is(trueValue(piece.scalars!, point), formula(x))
        ? 0
        : (trueValue(piece.scalars!, point) - formula(x)) / span,
    );
    expect(Math.hypot(...errors)).toBeLessThan(1e-3);
  }
});

test('a file of points and no cells is drawn as points', async () => {
  const mesh = {
    kind: 'unstructured' as const,
    points: new Float32Array(9).fill(1, 4),
    cellTypes: new Uint8Array(),
    offsets: new Uint32Array(1),
    connectivity: new Uint32Array(),
  };
  const { pieces } = await new Rig([{ domain: 0, mesh, fields: new Map() }]).draw('Mesh', { variable: 'mesh' });
  expect(pieces).toMatchObject([{ primitive: 'points', indices: Uint32Array.of(0, 1, 2) }]);
});
