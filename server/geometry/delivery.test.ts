import { expect, test, vi } from 'vitest';
import type { SurfacePiece } from '../../shared/protocol/geometry.ts';
import { unpackPiece } from '../../shared/protocol/piece-codec.ts';
import { nodeValues } from '../mesh/points.ts';
import { box } from '../mesh/testing/boxes.ts';
import { enclosedVolume, openEdges } from '../mesh/testing/checks.ts';
import type { Block, RectilinearMesh } from '../mesh/types.ts';
import { operator, Rig } from '../pipeline/testing/in-process.ts';

// These pictures are large, so they are made as the built engine makes them.
vi.mock('../mesh/kernels/built.ts', async () => {
  const { compileKernels } = await import('../mesh/kernels/compile.ts');
  return { builtKernels: new WebAssembly.Module(await compileKernels()) };
});

function cube(nodes: number, formula: (x: number, y: number, z: number) => number): Block[] {
  const axis = new Float64Array(nodes).map((_, at) => (2 * at) / (nodes - 1) - 1);
  const mesh: RectilinearMesh = { kind: 'rectilinear', axes: [axis, axis, axis] };
  const field = (values: Float64Array) => ({ centering: 'node' as const, components: 1, values });
  const fields = new Map([
    ['f', field(nodeValues(mesh, formula))],
    ['colour', field(nodeValues(mesh, (x, y, z) => x * y + z))],
  ]);
  return [{ domain: 0, mesh, fields }];
}

const { sin, cos } = Math;
const gyroid = cube(
  150,
  (x, y, z) => sin(25 * x) * cos(25 * y) + sin(25 * y) * cos(25 * z) + sin(25 * z) * cos(25 * x),
);
const at = (level: number) => ({
  variable: 'colour',
  operators: [operator('Isosurface', { variable: 'f', contourMethod: 'Value', contourValue: [level] })],
});
const triangles = (pieces: SurfacePiece[]) => pieces.reduce((sum, { indices }) => sum + indices.length / 3, 0);
const placed = ({ positions, origin, indices }: SurfacePiece) => ({
  points: Float64Array.from(positions, (x, n) => x + origin[n % 3]),
  indices,
});

test('a surface over the budget is reduced to nearly fill it, stays closed, and says so', async () => {
  const rig = new Rig(
    cube(90, (x, y, z) => -Math.hypot(x, y, z)),
    { members: 2 },
  );
  const full = await rig.draw<SurfacePiece>('Pseudocolor', at(-0.9));
  const snug = await rig.draw<SurfacePiece>('Pseudocolor', at(-0.9), {}, { triangleBudget: full.summary.triangles });
  expect([snug.summary.reduced, triangles(snug.pieces)]).toEqual([false, full.summary.triangles]);
  const { summary, pieces } = await rig.draw<SurfacePiece>('Pseudocolor', at(-0.9), {}, { triangleBudget: 10_000 });
  expect(summary).toMatchObject({ reduced: true, triangles: triangles(pieces), bounds: full.summary.bounds });
  expect(summary.triangles).toBeLessThanOrEqual(10_000);
  expect(summary.triangles).toBeGreaterThan(6000);
  expect(openEdges(pieces.map(placed))).toBe(0);
  expect(enclosedVolume(pieces.map(placed))).toBeCloseTo((4 / 3) * Math.PI * 0.729, 1);
});

test('a large picture comes as small drafts, each replaced once, nearest the focus first', async () => {
  const options = { triangleBudget: 1e6, drafts: true, focus: [0, 0, 1] as [number, number, number] };
  const { summary, items, pieces } = await new Rig(gyroid, { slabNodes: 6e5 }).draw<SurfacePiece>(
    'Pseudocolor',
    at(0),
    {},
    options,
  );
  const sent = items.filter((item) => item.kind === 'piece');
  const drafts = sent.filter(({ draft }) => draft !== undefined);
  expect(items[0]).toEqual({ kind: 'begin', spatialDimension: 3 });
  expect(sent.slice(0, drafts.length)).toEqual(drafts);
  expect(
    sent
      .slice(drafts.length)
      .map(({ replaces }) => replaces)
      .sort(),
  ).toEqual(drafts.map(({ draft }) => draft).sort());
  expect(
    triangles((await Promise.all(drafts.map(({ packed }) => unpackPiece(packed)))) as SurfacePiece[]),
  ).toBeLessThan(300_000);
  expect(summary.triangles).toBeGreaterThan(600_000);
  expect(summary.triangles).toBeLessThanOrEqual(1e6);
  expect(placed(pieces[0]).points[2]).toBeGreaterThan(0.5);
});

test.each([
  ['parallel', [10, 0, 0, 0, 0, 10, 0, 0, 0, 0, 1, 0, -2, 0, 0, 1]],
  ['perspective', [20, 0, 0, 0, 0, 20, 0, 0, 0, 0, 1, -1, -4, 0, 0, 2]],
])('a %s close-up spends the budget on what it sees, and keeps the ranges of the whole', async (_, within) => {
  const rig = new Rig(box({ zones: [100, 100, 0], bounds: [0, 1, 0, 1, 0, 0], nodal: { x: (x) => x } }));
  const draw = (options: object) =>
    rig.draw<SurfacePiece>('Pseudocolor', { variable: 'x' }, {}, { triangleBudget: 2000, ...options });
  const [whole, { summary, pieces }] = [await draw({}), await draw({ within })];
  expect([whole.summary.reduced, summary.reduced]).toEqual([true, false]);
  expect([summary.bounds, summary.range]).toEqual([whole.summary.bounds, [0, 1]]);
  // It sees x from 0.1 to 0.3 and y up to 0.1: 200 zones, and at most a ring of zones that touch those.
  expect(summary.triangles).toBeGreaterThanOrEqual(400);
  expect(summary.triangles).toBeLessThanOrEqual(2 * 22 * 11);
  const xs = pieces.flatMap((piece) => [...placed(piece).points].filter((_, at) => at % 3 === 0));
  expect([Math.min(...xs), Math.max(...xs)]).toEqual([expect.closeTo(0.095, 1), expect.closeTo(0.305, 1)]);
});

test('a coloured isosurface takes under 5 bytes a triangle', async () => {
  const { summary, items } = await new Rig(gyroid).draw('Pseudocolor', at(0), {}, { lossless: false });
  const bytes = items.reduce((sum, item) => sum + (item.kind === 'piece' ? item.packed.length : 0), 0);
  expect(bytes / summary.triangles).toBeLessThan(5);
});

test('a small picture is one piece, however many members made it', async () => {
  const rig = new Rig(box({ zones: [4, 3, 0], domains: [4, 3, 1], nodal: { x: (x) => x } }), { members: 12 });
  // The clock stands still, since a slow member sends what it has.
  const clock = vi.spyOn(performance, 'now').mockReturnValue(0);
  const { pieces } = await rig.draw<SurfacePiece>('Pseudocolor', { variable: 'x' }).finally(() => clock.mockRestore());
  expect(pieces.map(({ positions, indices }) => [positions.length / 3, indices.length / 3])).toEqual([[20, 24]]);
});

test('two thousand small domains become a few pieces', async () => {
  const rig = new Rig(box({ zones: [50, 40, 0], domains: [50, 40, 1], nodal: { x: (x) => x } }), { members: 4 });
  const { pieces } = await rig.draw<SurfacePiece>('Pseudocolor', { variable: 'x' });
  expect(triangles(pieces)).toBe(4000);
  expect(pieces.length).toBeLessThan(40);
});

test.each([true, false])(
  'another variable on a shape that the client holds sends only values (lossless: %s)',
  async (lossless) => {
    const rig = new Rig(box({ kind: 'hexahedra', zones: [9, 9, 9], nodal: { a: (x) => x, b: (_, y) => y } }));
    const piece = async (variable: string, knownShapes: string[]) => {
      const items: any[] = [];
      const plot = { type: 'Pseudocolor', attributes: {} };
      const request = { pipeline: rig.pipeline({ variable }), plot, triangleBudget: 1e6, lossless, knownShapes };
      await rig.run({ method: 'draw', request }, (item) => items.push(item));
      return items[1];
    };
    const first = await piece('a', []);
    const [whole, second] = [await piece('b', ['another']), await piece('b', [first.shape])];
    expect([whole.shapeless, second.shapeless, second.shape]).toEqual([undefined, true, first.shape]);
    expect(second.packed.length).toBeLessThan(whole.packed.length / 2);
    expect(await unpackPiece(second.packed, first.packed)).toEqual(await unpackPiece(whole.packed));
  },
);
