import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import type { SurfacePiece } from '../../../shared/protocol/geometry.ts';
import { meshOn, uniformTopology } from '../../mesh/cells/cells.ts';
import { TRIANGLE } from '../../mesh/cells/shapes.ts';
import { originalZone } from '../../mesh/derive.ts';
import { nodeCount, zoneCount } from '../../mesh/grid.ts';
import { joinBlocks } from '../../mesh/join.ts';
import { sequence } from '../../mesh/lists.ts';
import { box, type MeshKind } from '../../mesh/testing/boxes.ts';
import { enclosedVolume, noise, openEdges, trianglesOf } from '../../mesh/testing/checks.ts';
import { shuffled } from '../../mesh/testing/shuffled.ts';
import { type Block, GHOST_PADDING, type UnstructuredMesh } from '../../mesh/types.ts';
import { openDatabase } from '../../readers/open.ts';
import { scratch } from '../../readers/testing/read.ts';
import { withMaterials } from '../../subsets/testing/materials.ts';
import { writeVtkXml } from '../../writers/vtk-xml.ts';
import { madeUpDatabase, operator, Rig } from '../testing/in-process.ts';
import { agreement, chunked } from './testing/agreement.ts';

const { folder, write } = scratch();
const AREA = '3D surface area';
const bump = (x, y, z) => Math.exp(-3 * (x * x + y * y + z * z)) + 0.01 * noise(1)(x, y, z);
const FIELDS = {
  nodal: {
    n: bump,
    tilt: (x, y, z) => x + 0.37 * y + 0.113 * z,
    steps: (x) => Math.round(x),
    v: (x, y) => [-y, x, 0.2],
  },
  zonal: { z: bump },
};
const iso = operator('Isosurface', { contourMethod: 'Value', contourValue: [0.35] });
const oblique = operator('Slice', { axisType: 'Arbitrary', normal: [1, 2, 3], originIntercept: 0.1, project2d: false });
const above = operator('Threshold', { lowerBounds: [0.1], listedVarNames: ['z'], zonePortions: [1], upperBounds: [9] });
const clip = operator('Clip', { plane1Origin: [0.13, 0, 0], plane1Normal: [1, 1, 2] });
const COUNTS = ['NumZones', 'NumNodes', 'MinMax', 'SpatialExtents', 'Variable Sum', 'Population Statistics'];

const solid = (kind: MeshKind, zones = [4, 4, 5]) => box({ kind, zones, ...FIELDS } as never)[0];
const ORDERS = { 'in order': (block: Block) => block, shuffled };

describe.each(Object.entries(ORDERS))('cells %s', (order, arranged) => {
  // A long bar stays in the runs that it is stored in, and anything else is sorted by place.
  const bar = (kind: MeshKind) => arranged(solid(kind, order === 'in order' ? [3, 3, 26] : [5, 5, 6]));

  test.each(['tetrahedra', 'pyramids', 'polyhedra', 'quadratic'] as const)(
    'of %s give the answers of the whole',
    async (kind) => {
      const block = bar(kind);
      const { same, cut } = await agreement([block], zoneCount(block.mesh));
      expect([await cut.value('Volume', { variable: 'n' }), await cut.value(AREA, { variable: 'n' })]).toEqual([
        expect.closeTo(8, 11),
        expect.closeTo(24, 11),
      ]);
      for (const name of ['NumZones', 'NumNodes', 'MinMax', 'Variable Sum', 'Grid Information'])
        await same(name, { variable: 'n' });
      for (const name of [AREA, 'NumNodes']) await same(name, { variable: 'z', operators: [iso] });
    },
  );

  test('give the answers of the whole after every operator', async () => {
    const block = bar('hexahedra');
    const { same } = await agreement([block], zoneCount(block.mesh));
    const points = operator('Threshold', { outputMeshType: 1, lowerBounds: [0.1] });
    const flat = operator('Slice', { axisType: 'XAxis', originIntercept: 0.1 });
    const ofN = { ...iso, attributes: { ...iso.attributes, variable: 'n' } };
    const chains = [
      ...[ofN, oblique, above, clip, points].map((stage) => [stage]),
      [above, ofN],
      [ofN, oblique],
      [clip, operator('ExternalSurface')],
      [flat, operator('ExternalSurface')],
      [flat, operator('Extrude', { steps: 2 }), operator('ExternalSurface')],
      [operator('Slice', { axisType: 'ZAxis', originIntercept: 0 })],
      [operator('Slice', { originType: 'Zone', originZone: 77, axisType: 'XAxis' })],
      [operator('Slice', { originType: 'Node', originNode: 91, axisType: 'ZAxis' })],
      [operator('Isovolume', { lbound: 0.3, variable: 'n' })],
      [operator('Box', { minx: -0.41, miny: -1, minz: -0.5, maxz: 0.7 })],
      [operator('Reflect')],
      [clip, operator('Edge')],
      [operator('Displace', { variable: 'v', factor: 0.1 })],
      [operator('Resample', { samplesX: 5, samplesY: 4, samplesZ: 7 })],
      [operator('DataBinning', { dim1NumBins: 5, reductionOperator: 'Count' })],
      [ofN, operator('Smooth')],
    ];
    for (const operators of chains) for (const name of COUNTS) await same(name, { variable: 'tilt', operators });
    for (const operators of [[above], [clip], [operator('Reflect')]]) await same(AREA, { variable: 'z', operators });
    await same('Weighted Variable Sum', { variable: 'z', operators: [operator('Edge')] });
    await same('Number of Connected Components', { variable: 'z', operators: [iso, operator('Edge')] });
    const upright = operator('Slice', { axisType: 'ZAxis', originIntercept: 0 });
    await same(AREA, { variable: 'z', operators: [upright, operator('Extrude', { steps: 2 }), iso] });
  });

  test('give the expressions, picks and plots of the whole', async () => {
    const block = bar('tetrahedra');
    const { same, sameBy } = await agreement([block], zoneCount(block.mesh));
    for (const definition of [
      'magnitude(gradient(z)) + laplacian(n)',
      'recenter(recenter(z)) + global_zoneid(mesh)',
      'conn_cmfe(<[0]i:n>, mesh) * nodeid(mesh)',
      'conn_cmfe(<[0]i:z>, mesh) * zoneid(mesh)',
      'magnitude(conn_cmfe(<[0]i:v>, mesh))',
    ]) {
      for (const name of ['Variable Sum', 'MinMax'])
        await same(name, { variable: 'e', expressions: [{ name: 'e', definition }] });
    }
    await same('MinMax', { variable: 'steps' });
    for (const element of [0, 57, 133, 250]) {
      for (const name of ['PickByNode', 'PickByZone']) await same(name, { variable: 'z' }, { element });
    }
    for (const name of ['NodePick', 'ZonePick']) await same(name, { variable: 'n' }, { coord: [0.31, -0.23, 0.47] });
    await same('Lineout', { variable: 'n' }, { start_point: [-0.9, -0.8, -0.95], end_point: [0.8, 0.7, 0.9] });
    const apart = operator('Threshold', {
      listedVarNames: ['steps'],
      boundsInputType: 1,
      boundsRange: ['-1:-1,1:1'],
      zonePortions: [0],
    });
    await same('Connected Components Summary', { variable: 'n', operators: [apart] });
    await sameBy('a histogram', async (rig) => (await rig.draw('Histogram', { variable: 'n' })).pieces);
    await sameBy('arrows', async (rig) => {
      const { pieces } = await rig.draw<any>('Vector', { variable: 'v' }, { useStride: true, stride: 1 });
      return pieces.reduce((count, { vectors }) => count + vectors.length / 3, 0);
    });
    await sameBy(
      'subsets',
      async (rig) => (await rig.draw('Subset', { variable: 'mesh' }, { drawInternal: true })).summary.triangles,
    );
    await sameBy('a picture', async (rig) => {
      const { triangles, bounds, range } = (await rig.draw('Pseudocolor', { variable: 'n' })).summary;
      return { triangles, bounds, range };
    });
  });

  test('keep their materials', async () => {
    const block = withMaterials([bar('hexahedra')], (x, _y, z) => [0.5 + 0.3 * x * z, 0.5 - 0.3 * x * z])[0];
    const { same, sameBy } = await agreement([block], zoneCount(block.mesh));
    const subsets = { domainsOff: [], levelsOff: [], materialsOff: ['1'] };
    for (const name of ['Volume', 'Weighted Variable Sum']) await same(name, { variable: 'den', subsets });
    await same('Variable Sum', { variable: 'n', subsets });
    await same('PickByZone', { variable: 'z' }, { element: 101, vars: ['mat'] });
    await same('PickByNode', { variable: 'z' }, { element: 101, vars: ['mat'] });
    await sameBy('the boundary', async (rig) => (await rig.draw('Boundary', { variable: 'mat' })).summary.triangles);
  });

  test('have closed surfaces, and no cracks in a zonal contour', async () => {
    const block = bar('tetrahedra');
    const rig = chunked([block], zoneCount(block.mesh), { members: 3 });
    const contour = trianglesOf(await rig.blocks({ variable: 'z', operators: [iso] }));
    expect([openEdges(contour), enclosedVolume(contour) > 0.01]).toEqual([0, true]);
    const { pieces } = await rig.draw<SurfacePiece>('Pseudocolor', { variable: 'n' });
    const outside = pieces.map(({ positions, origin, indices }) => ({
      points: positions.map((at, n) => at + origin[n % 3]),
      indices,
    }));
    expect(enclosedVolume(outside)).toBeCloseTo(8, 5);
  });
});

test('each zone is in one chunk, and a node is on a seam just where another chunk has it, whatever the team', async () => {
  const side = fc.integer({ min: 2, max: 7 });
  const property = fc.asyncProperty(
    fc.tuple(side, side, side),
    fc.nat(1000),
    fc.constantFrom(4, 8, 12),
    fc.integer({ min: 2, max: 15 }),
    async (zones, seed, chunks, members) => {
      const plain = solid('tetrahedra', zones);
      const block = seed % 3 ? shuffled(plain, seed) : plain;
      const { connectivity, cellTypes } = block.mesh as UnstructuredMesh;
      const nodesOf = (zone: number) => [...connectivity.subarray(zone * 4, zone * 4 + 4)];
      const blocks = await chunked([block], cellTypes.length, { chunks }).blocks({ variable: 'z' });
      expect(blocks).toHaveLength(chunks);
      const owned = blocks.map((chunk) => sequence(zoneCount(chunk.mesh)).map((zone) => originalZone(chunk, zone)));
      expect(owned.flat().sort((a, b) => a - b)).toEqual(sequence(cellTypes.length));
      for (const [at, { mesh, fields, originalNodes, seamNodes }] of blocks.entries()) {
        const others = new Set(owned.toSpliced(at, 1).flat().flatMap(nodesOf));
        expect([...seamNodes!]).toEqual(Array.from(originalNodes!, (node) => Number(others.has(node))));
        expect(Array.from((mesh as UnstructuredMesh).connectivity, (node) => originalNodes![node])).toEqual(
          owned[at].flatMap(nodesOf),
        );
        expect([...fields.get('z')!.values]).toEqual(owned[at].map((zone) => block.fields.get('z')!.values[zone]));
      }
      expect(await chunked([block], cellTypes.length, { chunks, members }).blocks({ variable: 'z' })).toEqual(blocks);
    },
  );
  await fc.assert(property, { seed: 6, numRuns: 12 });
});

test('chunks of shuffled cells are compact and even', async () => {
  const block = shuffled(solid('hexahedra', [20, 20, 20]));
  for (const { mesh } of await chunked([block], 9261, { chunks: 8 }).blocks({ variable: 'n' })) {
    // An octant has 10^3 zones on 11^3 nodes. As many zones taken at random would have 5,000 nodes.
    expect(zoneCount(mesh)).toBeGreaterThan(700);
    expect(nodeCount(mesh)).toBeLessThan(1800);
  }
});

test('elements that share no nodes stay apart, as they are in the file', async () => {
  const block = shuffled(joinBlocks(box({ kind: 'hexahedra', zones: [6, 6, 6], domains: [3, 3, 3], ...FIELDS })));
  const { same, cut } = await agreement([block], nodeCount(block.mesh));
  const moved = operator('Transform', { doTranslate: true, translateX: 1 });
  expect(await cut.value(AREA, { variable: 'n', operators: [moved] })).toBeCloseTo(27 * 6 * (2 / 3) ** 2, 10);
  await same(AREA, { variable: 'z', operators: [moved, iso] });
  await same('NumNodes', { variable: 'n' });
});

test('ghosts, and nodes that no cell uses, count as in the whole', async () => {
  const [withGhosts] = box({ kind: 'tetrahedra', zones: [8, 4, 4], domains: [2, 1, 1], ghosts: true, ...FIELDS });
  const full = solid('tetrahedra');
  const { points, connectivity } = full.mesh as UnstructuredMesh;
  const fewer = {
    ...full,
    mesh: meshOn(points, uniformTopology(10, connectivity.subarray(0, 4 * 300))),
    fields: new Map([['n', full.fields.get('n')!]]),
  };
  for (const block of [shuffled(withGhosts), fewer]) {
    const { same } = await agreement([block], zoneCount(block.mesh));
    for (const name of [...COUNTS, AREA]) await same(name, { variable: 'n' });
  }
  const { same } = await agreement([shuffled(withGhosts)], zoneCount(withGhosts.mesh));
  await same(AREA, { variable: 'z', operators: [iso] });
  await same('Total Length', {
    variable: 'z',
    operators: [operator('Slice', { axisType: 'ZAxis', originIntercept: 0.1 }), operator('ExternalSurface')],
  });
  const [flat] = box({ kind: 'hexahedra', zones: [16, 8, 0], domains: [2, 1, 1], ghosts: true });
  const outline = { variable: 'mesh', operators: [operator('ExternalSurface')] };
  expect(await (await agreement([shuffled(flat)], 90)).cut.value('Total Length', outline)).toBe(4);
});

test('a few big domains are each cut, and still meet', async () => {
  const blocks = box({ kind: 'tetrahedra', zones: [8, 4, 4], domains: [2, 1, 1], ...FIELDS }).map((block) =>
    shuffled(block),
  );
  const { same, cut } = await agreement(blocks, 384, 8);
  expect(await cut.value(AREA, { variable: 'n' })).toBeCloseTo(24, 11);
  for (const name of COUNTS) await same(name, { variable: 'n' });
  await same(AREA, { variable: 'z', operators: [iso] });
});

test('cells that all share one node are cut like any others', async () => {
  const count = 20_000;
  const points = Float64Array.from([
    0,
    0,
    0,
    ...sequence(count).flatMap((at) => [Math.cos((2 * Math.PI * at) / count), Math.sin((2 * Math.PI * at) / count), 0]),
  ]);
  const corners = Uint32Array.from(sequence(count).flatMap((at) => [0, 1 + at, 1 + ((at + 1) % count)]));
  const fan = { domain: 0, mesh: meshOn(points, uniformTopology(TRIANGLE, corners)), fields: new Map() };
  const rig = chunked([fan], count, { chunks: 32, members: 3 });
  expect(await rig.blocks({ variable: 'mesh' })).toHaveLength(32);
  expect(await rig.value('2D area', { variable: 'mesh' })).toBeCloseTo(
    (count / 2) * Math.sin((2 * Math.PI) / count),
    10,
  );
});

describe('from a file', () => {
  const written = async (name: string, block = shuffled(solid('tetrahedra', [6, 6, 6]))) => {
    await writeVtkXml(join(folder, name), block);
    return join(folder, name);
  };

  test('each zone and node is read once, by one member, and a further variable reads no cells', async () => {
    const real = await openDatabase(await written('once.vtu'));
    const reads: string[] = [];
    const step = await real.step(0);
    const domain = await step.domain('mesh', 0);
    const watched = {
      ...domain,
      read: (request) =>
        reads.push(`${request.variables} ${request.run.nodes} ${request.run.withPoints}`) && domain.read(request),
      readCells: (zones) => reads.push(`cells ${zones}`) && domain.readCells!(zones),
    };
    const rig = chunked({ ...real, step: async () => ({ ...step, domain: async () => watched }) } as never, 1296, {
      members: 3,
    });
    const nodes = ['0,86', '86,172', '172,257', '257,343'];
    await rig.value(AREA, { variable: 'n', operators: [iso] });
    expect(reads.splice(0).sort()).toEqual(
      [
        ...['0,324', '324,648', '648,972', '972,1296'].map((zones) => `cells ${zones}`),
        ...nodes.map((run) => `n ${run} true`),
      ].sort(),
    );
    await rig.value('MinMax', { variable: 'n' });
    await rig.value('MinMax', { variable: 'z' });
    expect(reads.sort()).toEqual(nodes.map((run) => `z ${run} false`).sort());
  });

  test('members whose caches differ still agree, and a rewritten file is read again', async () => {
    const path = await written('again.vtu');
    const rig = chunked(path, 1296, { members: 3 });
    const before = await rig.query('MinMax', { variable: 'n' });
    rig.sources[1] = chunked(path, 1296).sources[0];
    expect(await rig.query('MinMax', { variable: 'n' })).toEqual(before);
    await written('again.vtu', box({ kind: 'tetrahedra', zones: [6, 6, 6], nodal: { n: (x) => 5 * x } })[0]);
    expect((await rig.draw('Pseudocolor', { variable: 'n' })).summary.originalRange).toEqual([-5, 5]);
  });

  test('the time is told without reading the mesh', async () => {
    const database = madeUpDatabase([[solid('tetrahedra')]], () => expect.unreachable());
    expect(await chunked(database, 480).value('Time', { variable: 'n' })).toBe(0);
  });

  test('an export is still one file, and parts are written where an index is asked for', async () => {
    const rig = chunked(await written('in.vtu'), 1296, { members: 2 });
    const exported = (name: string) =>
      rig.run({
        method: 'export',
        request: { pipeline: rig.pipeline({ variable: 'n' }), path: join(folder, name), variables: [] },
      });
    expect(await exported('out.vtu')).toEqual({ files: [join(folder, 'out.vtu')] });
    expect((await exported('out.vtm')).files).toHaveLength(5);
    const parts = new Rig(join(folder, 'out.vtm'));
    expect([await parts.value('NumZones', { variable: 'n' }), await parts.value(AREA, { variable: 'n' })]).toEqual([
      1296,
      expect.closeTo(24, 11),
    ]);
    expect(
      (await parts.blocks({ variable: 'n' })).some(({ ghostNodes }) =>
        ghostNodes?.some((flags) => flags & GHOST_PADDING),
      ),
    ).toBe(false);
  });

  const legacy = (name: string, points: number, rest: string) =>
    write(
      name,
      `# vtk DataFile Version 3.0\nt\nASCII\nDATASET UNSTRUCTURED_GRID\nPOINTS ${points} float\n${sequence(points)
        .map((at) => `${at >> 1} ${at & 1} 0`)
        .join('\n')}\n${rest}`,
    );
  const strip = sequence(16).map((at) => `4 ${2 * at} ${2 * at + 2} ${2 * at + 3} ${2 * at + 1}`);
  const zoneNumbers = (count: number) =>
    `CELL_DATA ${count}\nSCALARS z int\nLOOKUP_TABLE default\n${sequence(count).join(' ')}\n`;

  test('an old list whose cells only average one length is not taken for even', async () => {
    // The first five are a word short and the last five a word long, so the runs between start on a cell, but the wrong one.
    const cells = sequence(40).map((at) => (at < 5 ? '3 0 2 3' : at < 35 ? strip[at % 16] : '5 0 2 4 3 1'));
    const types = sequence(40).map(() => 7);
    const path = legacy(
      'uneven.vtk',
      34,
      `CELLS 40 200\n${cells.join('\n')}\nCELL_TYPES 40\n${types.join(' ')}\n${zoneNumbers(40)}`,
    );
    const { same } = await agreement(path, 40);
    for (const element of [3, 12, 27, 39]) await same('PickByZone', { variable: 'z' }, { element });
  });

  test('an old list of mixed cells, as Gmsh writes, is read in runs by their types', async () => {
    const cells = [...sequence(7).map((at) => `1 ${at}`), ...sequence(6).map((at) => `2 ${at} ${at + 2}`), ...strip];
    const types = `${'1 '.repeat(7)}${'3 '.repeat(6)}${'9 '.repeat(16)}`;
    const path = legacy(
      'mixed.vtk',
      34,
      `CELLS 29 112\n${cells.join('\n')}\nCELL_TYPES 29\n${types}\n${zoneNumbers(29)}`,
    );
    const domain = await (await (await openDatabase(path)).step(0)).domain('mesh', 0);
    expect([...(await domain.readCells!([12, 14]))!.connectivity]).toEqual([5, 7, 0, 2, 3, 1]);
    const { same } = await agreement(path, 34);
    for (const element of [3, 12, 13, 28]) await same('PickByZone', { variable: 'z' }, { element });
  });

  test('points with no cells are cut too', async () => {
    const path = legacy(
      'points.vtk',
      64,
      `POINT_DATA 64\nSCALARS n int\nLOOKUP_TABLE default\n${sequence(64).join(' ')}\n`,
    );
    const { same, cut } = await agreement(path, 64);
    expect(await cut.value('Variable Sum', { variable: 'n' })).toBe((63 * 64) / 2);
    await same('NumZones', { variable: 'n' });
  });

  test('a hidden node hides its zones in every chunk', async () => {
    const flags = sequence(34).map((node) => (node === 16 ? 2 : 0));
    const path = legacy(
      'hidden.vtk',
      34,
      `CELLS 16 80\n${strip.join('\n')}\nCELL_TYPES 16\n${'9 '.repeat(16)}\nPOINT_DATA 34\nSCALARS vtkGhostType unsigned_char\nLOOKUP_TABLE default\n${flags.join(' ')}\n`,
    );
    expect(await (await agreement(path, 34)).cut.value('2D area', { variable: 'mesh' })).toBe(14);
  });

  test('a bad cell is refused by its number in the file', async () => {
    const path = legacy('bad.vtk', 34, `CELLS 16 80\n${strip.join('\n')}\nCELL_TYPES 16\n${'9 '.repeat(13)} 5 9 9\n`);
    const rig = chunked(path, 34, { members: 2 });
    const refusal = /bad\.vtk.*cell 13 has 4 nodes where its type, 5, has 3/;
    await expect(rig.value('NumZones', { variable: 'mesh' })).rejects.toThrow(refusal);
    await expect(rig.run({ method: 'statistics', request: { path, state: 0 } })).rejects.toThrow(refusal);
  });
});
