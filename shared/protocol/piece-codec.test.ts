import { deflateSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import type { Piece, SurfacePiece } from './geometry.ts';
import { packPiece, unpackPiece } from './piece-codec.ts';
import { decodeIndices, decodeNumbers, encodeIndices, encodeNumbers } from './piece-streams.ts';

const through = async <Kind extends Piece>(piece: Kind) =>
  (await unpackPiece(await packPiece(piece, deflateSync))) as Kind;

/** A strip of triangles over the points. */
function strip(positions: number[], values?: number[]): SurfacePiece {
  const indices = new Uint32Array((positions.length / 3 - 2) * 3).map((_, at) => Math.floor(at / 3) + (at % 3));
  const scalars = values && { centering: 'node' as const, values: Float32Array.from(values), offset: 5 };
  return {
    kind: 'surface',
    primitive: 'triangles',
    origin: [1e9, 0, 0],
    positions: Float32Array.from(positions),
    indices,
    scalars,
  };
}

test('any whole numbers and any indices in order of first use come back exactly', () => {
  fc.assert(
    fc.property(fc.int32Array(), fc.array(fc.nat(400), { maxLength: 2000, size: 'max' }), (numbers, labels) => {
      expect(decodeNumbers(encodeNumbers(numbers))).toEqual(numbers);
      const order = [...new Set(labels)];
      const indices = Uint32Array.from(labels, (label) => order.indexOf(label));
      expect(decodeIndices(encodeIndices(indices, order.length)!)).toEqual(indices);
    }),
    { seed: 6, numRuns: 60 },
  );
});

test('any floats come back close, and NaN and infinities as they were', async () => {
  const points = fc.array(fc.tuple(fc.float(), fc.float({ min: -1, max: 1 }), fc.integer(), fc.float()), {
    minLength: 3,
  });
  const property = fc.asyncProperty(points, async (rows) => {
    const piece = strip(
      rows.flatMap((row) => row.slice(0, 3)),
      rows.map((row) => row[3]),
    );
    const back = await through(piece);
    expect(back).toEqual({
      ...piece,
      positions: back.positions,
      scalars: { ...piece.scalars, values: back.scalars!.values },
    });
    const side = 2 * Math.max(...piece.positions.filter(Number.isFinite).map(Math.abs));
    const near = (a: number, b: number, slack: number) => Object.is(a, b) || Math.abs(a - b) <= slack;
    expect(piece.positions.every((at, n) => near(at, back.positions[n], side / 2 ** 19))).toBe(true);
    expect(
      piece.scalars!.values.every((at, n) => near(at, back.scalars!.values[n], Math.abs(at) / 2 ** 16 + 1e-42)),
    ).toBe(true);
  });
  await fc.assert(property, { seed: 7, numRuns: 150 });
});

test('at a zoom of 300 no point moves by half a pixel, and a refined region keeps its shape', async () => {
  const zigzag = (size: number, count: number, shift: number) =>
    Array.from({ length: count }, (_, at) => [
      shift + at * size,
      shift + (at % 2) * size,
      shift + Math.sin(at) * size,
    ]).flat();
  const worst = async (positions: number[], from = 0) => {
    const piece = strip(positions);
    const back = await through(piece);
    return Math.max(...piece.positions.map((at, n) => Math.abs(at - back.positions[n])).subarray(from));
  };
  const coarse = zigzag(0.01, 100, 0);
  expect(await worst(coarse)).toBeGreaterThan(0);
  expect(await worst(coarse)).toBeLessThan(1 / 300 / 1000 / 2);
  expect(await worst([...coarse, ...zigzag(1e-5, 100, 0.001)], 300)).toBeLessThan(1e-5 / 50);
});

test('categories stay exact, as do pieces whose points are in another order', async () => {
  const piece = strip([0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 1, 0], [0, 3, 16_777_215, 77_777]);
  expect(await through(piece)).toEqual(piece);
  const shuffled = { ...strip([0.1, 0, 0, 1, 0, 0, 0, 1, 0]), indices: Uint32Array.of(2, 0, 1) };
  expect(await through(shuffled)).toEqual(shuffled);
});

test('a volume shrinks and keeps its NaN', async () => {
  const values = new Float32Array(8000).map((_, at) => (at % 20 < 5 ? Number.NaN : 1 + at / 8192));
  const piece: Piece = { kind: 'volume', dimensions: [20, 20, 20], bounds: [0, 1, 0, 1, 0, 1], values };
  expect(await through(piece)).toEqual(piece);
  expect((await packPiece(piece, deflateSync)).length).toBeLessThan(values.byteLength / 3);
});
