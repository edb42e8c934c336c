import { join } from 'node:path';
import { expect, test } from 'vitest';
import type { SurfacePiece } from '../../shared/protocol/geometry.ts';
import { box } from '../mesh/testing/boxes.ts';
import { scratch } from '../readers/testing/read.ts';
import { writeVtkXml } from '../writers/vtk-xml.ts';
import { operator, Rig } from './testing/in-process.ts';

const { folder } = scratch();
const bump = (x, y) => Math.hypot(x - 0.13, y - 2.07) + 0.1 * Math.sin(5 * x * y);
const FIELDS = { nodal: { n: bump, v: (x, y) => [2 - y, x, 0] }, zonal: { z: bump } };
const expressions = [{ name: 'e', definition: 'magnitude(gradient(z)) + laplacian(n) + nodeid(mesh)' }];
const QUERIES = ['NumZones', 'MinMax', 'SpatialExtents', 'Variable Sum', 'Weighted Variable Sum', 'Centroid'];
const OPERATORS = [
  operator('Isosurface', { contourMethod: 'Value', contourValue: [0.6] }),
  operator('Slice', { axisType: 'Arbitrary', normal: [3, 1, 0], originIntercept: 0.7 }),
  operator('Clip', { plane1Origin: [0, 2.31, 0], plane1Normal: [0, 1, 0] }),
  operator('Isovolume', { ubound: 0.83 }),
  operator('Box', { minx: -0.61, miny: 1.33, maxy: 2.6, minz: -1 }),
  operator('Elevate'),
  operator('Reflect'),
  operator('Revolve', { steps: 5 }),
  operator('Resample', { samplesX: 7 }),
  operator('ExternalSurface'),
  operator('IndexSelect', { dim: 'TwoD', yMin: 3, yIncr: 4 }),
  operator('Smooth'),
  operator('Delaunay'),
];

/** The same file read whole, and in five slabs by three members. */
async function rigs(kind: 'rectilinear' | 'curvilinear'): Promise<Rig[]> {
  const warp =
    kind === 'curvilinear' ? (x, y) => [x + 0.02 * Math.sin(7 * y), y + 0.02 * Math.sin(4 * x), 0] : undefined;
  const [block] = box({ kind, zones: [5, 21, 0], bounds: [-1, 1, 1, 3, 0, 0], warp, ...FIELDS });
  const path = join(folder, kind === 'curvilinear' ? 'flat.vts' : 'flat.vtr');
  await writeVtkXml(path, block);
  return [new Rig(path), new Rig(path, { slabNodes: 20, members: 3 })];
}

const rounded = (value: unknown): unknown =>
  JSON.parse(JSON.stringify(value, (_, part) => (typeof part === 'number' ? Number(part.toFixed(7)) : part)));

test.each(['rectilinear', 'curvilinear'] as const)('a flat %s grid gives the same answers in slabs', async (kind) => {
  const [whole, cut] = await rigs(kind);
  expect(await cut.blocks({ variable: 'n' })).toHaveLength(5);
  const same = async (label: string, ask: (rig: Rig) => Promise<unknown>) =>
    expect.soft(rounded(await ask(cut)), label).toEqual(rounded(await ask(whole)));
  for (const variable of ['n', 'z', 'e']) {
    for (const name of [...QUERIES, 'NumNodes', '2D area', 'Grid Information', 'Number of Connected Components']) {
      await same(`${name} of ${variable}`, (rig) => rig.value(name, { variable, expressions }));
    }
  }
  for (const stage of OPERATORS) {
    for (const name of QUERIES) {
      await same(`${name} after ${stage.type}`, (rig) => rig.value(name, { variable: 'z', operators: [stage] }));
    }
  }
  const line = { start_point: [-0.9, 1.1, 0], end_point: [0.8, 2.9, 0] };
  await same('Lineout', (rig) => rig.value('Lineout', { variable: 'z' }, line));
  await same('a pick', (rig) => rig.query('PickByNode', { variable: 'z' }, { element: 6 * 8 + 2 }));
  await same('statistics', (rig) =>
    rig.run({ method: 'statistics', request: { path: rig.pipeline({ variable: 'n' }).path, state: 0 } }),
  );
  for (const variable of ['n', 'z']) {
    await same(`a picture of ${variable}`, async (rig) => {
      const { pieces } = await rig.draw<SurfacePiece>('Pseudocolor', { variable });
      const corners = pieces.flatMap(({ indices, positions, origin, scalars }) =>
        Array.from(indices, (node, at) => {
          const value = scalars!.values[scalars!.centering === 'node' ? node : Math.floor(at / 3)];
          return [0, 1]
            .map((axis) => Math.round((origin[axis] + positions[3 * node + axis]) * 1e3 + 0.123))
            .concat(value)
            .join();
        }),
      );
      return corners.sort();
    });
  }
});

test('what is known of its first slab is not taken for the whole', async () => {
  const [, cut] = await rigs('curvilinear');
  await cut.draw('Pseudocolor', { variable: 'n' });
  const { summary } = await cut.draw('Pseudocolor', { variable: 'n', operators: [operator('Smooth')] });
  expect(summary.originalBounds![3]).toBeCloseTo(3, 1);
});

test('its export is still one file', async () => {
  const [, cut] = await rigs('rectilinear');
  const request = { pipeline: cut.pipeline({ variable: 'n' }), path: join(folder, 'out.vtr'), variables: [] };
  expect(await cut.run({ method: 'export', request })).toEqual({ files: [request.path] });
});
