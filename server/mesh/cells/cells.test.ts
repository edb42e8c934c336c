import { execFileSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { needsPythonModule, SYSTEM_PYTHON } from '../../../e2e/support/needs.ts';
import { contour } from '../contour/contour.ts';
import { originalNode, originalZone } from '../derive.ts';
import { extractZones } from '../extract.ts';
import { zoneCount } from '../grid.ts';
import { sequence } from '../lists.ts';
import { zoneCentroids, zoneSizes } from '../measures/sizes.ts';
import { nodeValues } from '../points.ts';
import { blockSurface } from '../surface.ts';
import { box, MESH_KINDS } from '../testing/boxes.ts';
import { noise } from '../testing/checks.ts';
import type { Block } from '../types.ts';
import { CellWriter, meshOn } from './cells.ts';
import { linearized } from './linear.ts';
import { POLY_LINE, POLYGON, TETRA, TRIANGLE_STRIP } from './shapes.ts';
import { simplices } from './simplices.ts';

const size = (block: Block) => zoneSizes(block.mesh).reduce((a, b) => a + b, 0);

function oneCell(type: number, points: number[], degrees?: number[]): Block {
  const writer = new CellWriter();
  writer.add(type, 0, sequence(points.length / 3));
  const mesh = meshOn(Float64Array.from(points), {
    ...writer.topology(),
    degrees: degrees && Uint8Array.from(degrees),
  });
  return { domain: 0, mesh, fields: new Map() };
}

describe.runIf(needsPythonModule('Cell node orders', 'vtk', 'python3-vtk9'))("cells with nodes where VTK's are", () => {
  const REFERENCE_SIZES: [number, number[]][] = [
    [1 / 2, [5, 13, 22, 26, 31, 32, 34, 69, 73]],
    [1 / 6, [10, 24, 71]],
    [1 / 3, [14, 27]],
    [(5 / 8) * Math.sin((2 * Math.PI) / 5), [15]],
    [(6 / 8) * Math.sin((2 * Math.PI) / 6), [16]],
  ];

  test('split into parts that fill the cell once, and added nodes follow a quadratic field', () => {
    const script = new URL('../testing/vtk_cells.py', import.meta.url).pathname;
    const cells = JSON.parse(execFileSync(SYSTEM_PYTHON, [script], { encoding: 'utf8' }));
    expect(cells).toHaveLength(47);
    const quadratic = (x, y, z) => x * x + 2 * y * z - x * y + z * z;
    for (const { type, points, degrees, dimension } of cells) {
      const name = `type ${type} with ${points.length / 3} nodes`;
      const cell = oneCell(type, points, degrees.length > 0 ? degrees : undefined);
      const wanted = type === 35 ? 2 : (REFERENCE_SIZES.find(([, types]) => types.includes(type))?.[0] ?? 1);
      expect.soft(size(cell), name).toBeCloseTo(wanted, 4);
      expect.soft(size(simplices(cell)), name).toBeCloseTo(wanted, 4);
      if (dimension === 3) {
        const outline = { ...cell, mesh: simplices(cell).mesh };
        expect.soft(size(blockSurface(cell).block), name).toBeCloseTo(size(blockSurface(outline).block), 9);
      }
      cell.fields.set('q', { centering: 'node', components: 1, values: nodeValues(cell.mesh, quadratic) });
      const linear = linearized(cell);
      const errors = nodeValues(linear.mesh, quadratic).map((value, at) => value - linear.fields.get('q')!.values[at]);
      expect.soft(Math.hypot(...errors), name).toBeLessThan(1e-12);
    }
  });
});

test('a warped hexahedron has the volume under its bilinear face', () => {
  const [cell] = box({
    kind: 'hexahedra',
    zones: [1, 1, 1],
    bounds: [0, 1, 0, 1, 0, 1],
    warp: (x, y, z) => [x, y, z + x * y * z],
  });
  expect(size(cell)).toBeCloseTo(1.25, 14);
});

const L_SHAPE = [2, 0, 2, 1, 1, 1, 1, 2, 0, 2, 0, 0];
const lAt = (z: number) => sequence(6).flatMap((at) => [L_SHAPE[at * 2], L_SHAPE[at * 2 + 1], z]);

test('a concave polygon has its area and centroid, and its triangles stay inside it', () => {
  const cell = oneCell(POLYGON, lAt(0));
  expect([size(cell), size(simplices(cell))]).toEqual([3, 3]);
  expect([...zoneCentroids(cell.mesh)]).toEqual([expect.closeTo(5 / 6, 12), expect.closeTo(5 / 6, 12), 0]);
});

test('a concave polyhedron with faces wound anyhow has its volume, centroid, surface and section', () => {
  const writer = new CellWriter();
  const walls = sequence(6).map((at) => [at, (at + 1) % 6, 6 + ((at + 1) % 6), 6 + at]);
  writer.addPolyhedron(0, [sequence(6), sequence(6).map((at) => at + 6), ...walls.with(2, walls[2].toReversed())]);
  const mesh = meshOn(Float64Array.from([...lAt(0), ...lAt(2)]), writer.topology());
  const cell = { domain: 0, mesh, fields: new Map() };
  expect(size(cell)).toBeCloseTo(6, 12);
  expect([...zoneCentroids(mesh)]).toEqual([5 / 6, 5 / 6, 1].map((at) => expect.closeTo(at, 12)));
  expect(size(blockSurface(cell).block)).toBeCloseTo(22, 12);
  expect(
    size(
      contour(
        cell,
        nodeValues(mesh, (_x, _y, z) => z),
        0.5,
      ),
    ),
  ).toBeCloseTo(3, 12);
});

test('strips and poly-lines are measured whole', () => {
  const zigzag = [0, 0, 0, 0, 4, 0, 3, 0, 0, 3, 4, 0];
  expect(size(oneCell(TRIANGLE_STRIP, zigzag))).toBe(12);
  expect(size(oneCell(POLY_LINE, zigzag))).toBe(13);
});

test('cells that cannot be split are refused by name', () => {
  expect(() => linearized(oneCell(79, new Array(24).fill(0)))).toThrow('Bezier cells (VTK type 79) are not supported.');
  expect(() => linearized(oneCell(TETRA, new Array(9).fill(0)))).toThrow('type 10 cannot have 3 nodes');
  expect(() => linearized(oneCell(72, new Array(30).fill(0)))).toThrow('type 72 cannot have 10 nodes');
});

test('wedges stored as hexahedra with repeated nodes share their faces', () => {
  const writer = new CellWriter();
  writer.add(12, 0, [0, 1, 2, 2, 3, 4, 5, 5]);
  writer.add(12, 1, [3, 3, 4, 5, 6, 6, 7, 8]);
  const points = sequence(3).flatMap((z) => [0, 0, z, 3, 0, z, 0, 4, z]);
  const { block } = blockSurface({
    domain: 0,
    mesh: meshOn(Float64Array.from(points), writer.topology()),
    fields: new Map(),
  });
  expect([zoneCount(block.mesh), size(block)]).toEqual([8, 36]);
});

describe.each(MESH_KINDS)('%s', (kind) => {
  test('simplices of a jittered box fill it, and leave no faces inside', () => {
    const jitter = (...point: number[]) =>
      point.map((at, axis) => (Math.abs(at) > 0.99 ? at : at + 0.02 * noise(axis)(point[0], point[1], point[2])));
    const [block] = box({ kind, zones: [3, 2, 2], warp: jitter });
    expect(size(block)).toBeCloseTo(8, 11);
    expect(size(simplices(block))).toBeCloseTo(8, 11);
    expect(size(blockSurface(simplices(block)).block)).toBeCloseTo(24, 11);
  });

  test('extracted zones keep their size, values and original numbers', () => {
    const [block] = box({ kind, nodal: { n: noise(1) }, zonal: { z: noise(2) } });
    const part = extractZones(extractZones(block, Uint32Array.of(40, 7, 22)), Uint32Array.of(2, 1));
    expect([...zoneSizes(part.mesh)]).toEqual([22, 7].map((zone) => zoneSizes(block.mesh)[zone]));
    for (const [name, numberOf] of [
      ['n', originalNode],
      ['z', originalZone],
    ] as const) {
      const { values } = part.fields.get(name)!;
      expect(values).toEqual(values.map((_, at) => block.fields.get(name)!.values[numberOf(part, at)]));
    }
  });
});
