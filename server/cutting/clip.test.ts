import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Cells } from '../mesh/cells/cells.ts';
import { linearized } from '../mesh/cells/linear.ts';
import { contour } from '../mesh/contour/contour.ts';
import { nodeCount } from '../mesh/grid.ts';
import { zoneSizes } from '../mesh/measures/sizes.ts';
import { nodeValues } from '../mesh/points.ts';
import { blockSurface } from '../mesh/surface.ts';
import { box, MESH_KINDS } from '../mesh/testing/boxes.ts';
import { totalSize } from '../queries/sizes.ts';
import { cutByFraction } from './by-fraction.ts';
import { clip, OVER, UNDER } from './clip.ts';
import { separateZones } from './separate.ts';

const area = (block) => totalSize(blockSurface(block).block, 2);

test('every case of a hexahedron gives closed pieces that fill it', () => {
  const [cube] = box({ zones: [1, 1, 1] });
  for (let corners = 1; corners < 255; corners++) {
    const values = new Float64Array(8).map((_, at) => ((corners >> at) & 1 ? 1 + at : -2));
    const { block } = clip(cube, values, 0, UNDER | OVER);
    expect(totalSize(block, 3), `case ${corners}`).toBeCloseTo(8, 10);
    expect(area(block), `case ${corners}`).toBeCloseTo(24, 10);
    const cells = new Cells(block.mesh);
    for (let zone = 0; zone < cells.count; zone++) {
      const edges = cells
        .select(zone)
        .shape()
        .facets.flatMap((face) => face.map((from, at) => [from, face[(at + 1) % face.length]]));
      expect(edges.map(String).sort()).toEqual(edges.map((edge) => String(edge.toReversed())).sort());
    }
  }
});

test.each(MESH_KINDS)('%s: the two sides of any cut fill the mesh, and their faces match', (kind) => {
  const [block] = box({ kind, zones: [3, 2, 2] });
  const count = nodeCount(block.mesh);
  const noise = fc.array(fc.integer({ min: -50, max: 50 }), { minLength: count, maxLength: count });
  fc.assert(
    fc.property(noise, (numbers) => {
      const values = Float64Array.from(numbers);
      const [below, above, both] = [UNDER, OVER, UNDER | OVER].map((side) => clip(block, values, 0.123, side).block);
      expect(totalSize(below, 3) + totalSize(above, 3)).toBeCloseTo(8, 9);
      expect(area(both)).toBeCloseTo(24, 9);
    }),
    { seed: 11, numRuns: 8 },
  );
});

test.each(MESH_KINDS)('%s: a plane through nodes leaves no sliver and no inner face', (kind) => {
  const [block] = box({ kind, zones: [2, 2, 2] });
  const cut = (of) => clip(block, nodeValues(block.mesh, of), 0, UNDER).block;
  const half = cut((x, y) => x + y);
  expect([totalSize(half, 3), area(half)]).toEqual([expect.closeTo(4, 12), expect.closeTo(12 + 4 * Math.SQRT2, 12)]);
  const corner = cut((x, y, z) => x + y + z + 1);
  expect([totalSize(corner, 3), area(corner)]).toEqual([
    expect.closeTo(4 / 3, 12),
    expect.closeTo(6 + 2 * Math.sqrt(3), 12),
  ]);
  expect(Math.min(...zoneSizes(corner.mesh))).toBeGreaterThan(1e-4);
});

test('lines are cut, and a zone with a NaN is dropped', () => {
  const [square] = box({ zones: [4, 4, 0] });
  const line = contour(
    square,
    nodeValues(square.mesh, (_, y) => y),
    0.1,
  );
  expect(
    totalSize(
      clip(
        line,
        nodeValues(line.mesh, (x) => x),
        0.3,
        OVER,
      ).block,
      1,
    ),
  ).toBeCloseTo(0.7, 12);
  const values = nodeValues(square.mesh, (x, y) => (x === 0 && y === 0 ? Number.NaN : 1));
  expect(totalSize(clip(square, values, 0, OVER).block, 2)).toBeCloseTo(3, 12);
});

test.each(['rectilinear', 'tetrahedra', 'wedges', 'pyramids', 'polyhedra'])(
  '%s: a plane is found for any share of a zone',
  (kind) => {
    const whole = linearized(box({ kind, zones: [3, 2, 2] })[0]);
    const sizes = zoneSizes(whole.mesh);
    const block = separateZones(whole, Uint32Array.from(sizes.keys()));
    const shares = sizes.map((_, zone) => [1e-7, 0.5, 0.999999, 1, 0, 0.2][zone % 6]);
    const directions = new Float64Array(sizes.length * 3).map((_, at) => Math.round(Math.sin(at * at) * 1.4));
    const { block: cut, zones, sides } = cutByFraction(block, directions, shares);
    const found = new Float64Array(sizes.length);
    zoneSizes(cut.mesh).forEach((size, piece) => {
      if (sides[piece] === UNDER) found[zones[piece]] += size / sizes[zones[piece]];
    });
    expect([...found]).toEqual([...shares].map((share) => expect.closeTo(share, 9)));
  },
);
