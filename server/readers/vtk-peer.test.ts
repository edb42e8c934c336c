import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { isDeepStrictEqual } from 'node:util';
import { beforeAll, describe, expect, it } from 'vitest';
import { needsPythonModule, SYSTEM_PYTHON } from '../../e2e/support/needs.ts';
import { type Block, GHOST_DUPLICATE, GHOST_HIDDEN, GHOST_REFINED, type UnstructuredMesh } from '../mesh/types.ts';
import { writeIndex, writePart, writeSingleBlock } from '../writers/export.ts';
import { describeSource, openDatabase } from './open.ts';
import { expectSurvivesDamage } from './testing/damage.ts';
import { pointsOf, readAll, scratch } from './testing/read.ts';

const KINDS = ['vti', 'vtr', 'vts', 'vtp', 'vtu'];

function peer(...args: string[]): any {
  const script = fileURLToPath(new URL('testing/vtk_peer.py', import.meta.url));
  return JSON.parse(execFileSync(SYSTEM_PYTHON, [script, ...args], { maxBuffer: 2 ** 28 }).toString());
}

function cellsOf({ cellTypes, offsets, connectivity, polyhedra }: UnstructuredMesh): number[][] {
  return Array.from(cellTypes, (type, cell) => {
    if (type !== 42) return [type, ...connectivity.subarray(offsets[cell], offsets[cell + 1])];
    // The peer's polyhedra are four triangles.
    return [type, ...polyhedra!.faces.subarray(polyhedra!.starts[cell], polyhedra!.starts[cell] + 17)];
  });
}

function described({ mesh, fields }: Block, suffix = /_zonal$/) {
  const arrays = (centering: string) =>
    Object.fromEntries(
      [...fields]
        .filter(([, f]) => f.centering === centering)
        .map(([name, f]) => [name.replace(suffix, ''), [...f.values]]),
    );
  return {
    points: pointsOf(mesh),
    cells: mesh.kind === 'unstructured' ? cellsOf(mesh) : null,
    node: arrays('node'),
    zone: arrays('zone'),
  };
}

describe.runIf(needsPythonModule('The comparison with VTK', 'vtkmodules', 'python3-vtk9'))('against VTK', () => {
  const { folder, write } = scratch();
  let made: Record<string, { files: string[]; data: any }>;
  beforeAll(() => {
    made = peer('write', folder);
  }, 120_000);

  it.each(KINDS)('reads what VTK writes of a %s in every encoding', async (kind) => {
    expect(made[kind].files).toHaveLength(53);
    for (const file of made[kind].files) {
      const [block] = await readAll(file);
      expect(isDeepStrictEqual(described(block), made[kind].data), file).toBe(true);
      expect((await describeSource(file)).time, file).toBe(2.5);
    }
  });

  it.each(['vti', 'vtr', 'vts'])('reads a slab of a %s as that part of the whole', async (kind) => {
    for (const file of made[kind].files.filter((name) => !/64|Big|LZMA/.test(name.slice(folder.length)))) {
      const domain = await (await (await openDatabase(file)).step(0)).domain('mesh', 0);
      const [nx, ny] = domain.dimensions!;
      const slab = described(await domain.read({ variables: ['uint8 é', 'int64 é_zonal'], slab: [1, 3] }));
      const { points, node, zone } = made[kind].data;
      const layer = 2 * (nx - 1) * (ny - 1);
      expect(slab, file).toEqual({
        points: points.slice(3 * nx * ny, 12 * nx * ny),
        cells: null,
        node: { 'uint8 é': node['uint8 é'].slice(3 * nx * ny, 12 * nx * ny) },
        zone: { 'int64 é': zone['int64 é'].slice(layer, 3 * layer) },
      });
    }
  });

  it.each(['vtp', 'vtu'])('reads any run of a %s as that part of the whole', async (kind) => {
    const { cells, points, node, zone } = made[kind].data;
    const runs: [number, number][] = [
      [5, cells.length],
      [0, 3],
      [3, 5],
      [2, 7],
      [6, 6],
    ];
    for (const file of made[kind].files.filter((name) => !/LZMA/.test(name.slice(folder.length)))) {
      const domain = await (await (await openDatabase(file)).step(0)).domain('mesh', 0);
      for (const zones of runs) {
        const run = { zones, nodes: zones.map((end) => end + 20) as typeof zones, withPoints: true };
        const block = await domain.read({ variables: ['uint8 é', 'int64 é_zonal'], run });
        const read = await domain.readCells!(zones);
        // Before version 5, a list of uneven cells has no offsets to go by.
        if (!read && file.includes('-42-')) continue;
        expect({ ...described(block), cells: cellsOf(read as UnstructuredMesh) }, `${file} ${zones}`).toEqual({
          points: points.slice(3 * run.nodes[0], 3 * run.nodes[1]),
          cells: cells.slice(...zones),
          node: { 'uint8 é': node['uint8 é'].slice(3 * run.nodes[0], 3 * run.nodes[1]) },
          zone: { 'int64 é': zone['int64 é'].slice(2 * zones[0], 2 * zones[1]) },
        });
      }
    }
  });

  it('writes what VTK reads, alone and under an index', async () => {
    const blocks = await Promise.all(KINDS.map(async (kind) => (await readAll(made[kind].files[0]))[0]));
    blocks[0].fields.set('<a & "b">', blocks[0].fields.get('int8 é')!);
    const index = join(folder, 'out & "about".vtm');
    const parts = await Promise.all(blocks.map((block, i) => writePart(index, i, block, { time: 3, cycle: 4 })));
    const [all] = peer('read', await writeIndex(index, parts));
    expect(all).toEqual(blocks.map((block) => described(block, /^$/)));
    expect(await describeSource(index)).toMatchObject({ time: 3, cycle: 4, meshes: [{ domains: 5 }] });
    expect(await readAll(await writeIndex(join(folder, 'out.visit'), parts))).toHaveLength(5);
  });

  it('writes ghost zones with the bits that VTK uses', async () => {
    const ghostZones = Uint8Array.of(0, GHOST_DUPLICATE, GHOST_REFINED, GHOST_HIDDEN);
    const axes = [Float64Array.of(0, 1, 2, 3, 4), Float64Array.of(0), Float64Array.of(0)] as const;
    const block: Block = { domain: 0, mesh: { kind: 'rectilinear', axes: [...axes] }, fields: new Map(), ghostZones };
    const file = await writeSingleBlock(join(folder, 'ghosts.vtk'), block);
    expect(peer('read', file)[0][0].zone).toEqual({ vtkGhostType: [0, 1, 8, 32] });
    expect(await readAll(file)).toEqual([block]);
  });

  it('numbers the Lagrange hexahedra of older files as VTK does', async () => {
    const xml = readFileSync(join(folder, 'ascii-None-32-Little.vtu'), 'utf8');
    const old = [
      ...['0.1', '1.0', '2.0', '2.1'].map((v) =>
        write(`v${v}.vtu`, xml.replace(/(<VTKFile[^>]*version=")[^"]*/, `$1${v}`)),
      ),
      join(folder, 'vtu-42-ascii.vtk'),
    ];
    const theirs = peer('read', ...old).map(([{ cells }]) => cells);
    expect(theirs[0]).not.toEqual(made.vtu.data.cells);
    for (const [i, file] of old.entries()) expect(described((await readAll(file))[0]).cells, file).toEqual(theirs[i]);
  });

  it.each([
    'ascii-None-32-Little.vtu',
    'raw-None-64-Big.vtu',
    'raw-LZ4-32-Little.vtp',
    'raw-LZMA-32-Little.vtr',
    'base64-ZLib-64-Little.vts',
    'inline-None-32-Little.vti',
    'vtu-42-ascii.vtk',
    'vtu-42-binary.vtk',
    'vtp-51-binary.vtk',
    'vtr-51-ascii.vtk',
  ])('survives damage to %s', (name) =>
    expectSurvivesDamage(write(`damaged-${name}`, readFileSync(join(folder, name)))),
  );
});
