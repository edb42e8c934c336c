import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { corpusFolder } from '../../e2e/support/needs.ts';
import { describeSource, openDatabase } from './open.ts';
import { expectedCases, expectSummary, SURFACE_FILE } from './testing/expected.ts';
import { pointsOf, readAll, scratch, valuesOf } from './testing/read.ts';

const meshes = corpusFolder('meshes');

function rangeOf(values: number[]): [number, number] {
  const numbers = values.filter((value) => !Number.isNaN(value));
  return [numbers.reduce((a, b) => Math.min(a, b), Infinity), numbers.reduce((a, b) => Math.max(a, b), -Infinity)];
}

async function summarize(path: string) {
  const info = await describeSource(path);
  const blocks = await readAll(path);
  const points = blocks.flatMap((block) => pointsOf(block.mesh));
  const cells = blocks.map(({ mesh }) => {
    if (mesh.kind === 'unstructured') return mesh.cellTypes.length;
    const dimensions = mesh.kind === 'curvilinear' ? mesh.dimensions : mesh.axes.map((axis) => axis.length);
    return dimensions.reduce((product, nodes) => product * Math.max(1, nodes - 1), 1);
  });
  const variables = info.variables.map((variable) => {
    const width = variable.components;
    const [min, max] = rangeOf(
      blocks.flatMap((block) => {
        const values = block.fields.get(variable.name)?.values ?? new Float64Array();
        const magnitude = (_: unknown, i: number) => Math.hypot(...values.subarray(i * width, (i + 1) * width));
        return width === 1 ? Array.from(values) : Array.from({ length: values.length / width }, magnitude);
      }),
    );
    return { ...variable, name: variable.storedName ?? variable.name, min, max };
  });
  const bounds = [0, 1, 2].flatMap((axis) => rangeOf(points.filter((_, i) => i % 3 === axis)));
  return { ...info, points: points.length / 3, cells: cells.reduce((a, b) => a + b), bounds, variables };
}

describe.skipIf(!meshes)('the mesh corpus', () => {
  it.each(expectedCases(meshes))('%s', async (name, expected) => {
    expectSummary(await summarize(join(meshes!, name)), expected, !SURFACE_FILE.test(name));
  });
});

const simulations = corpusFolder('simulations');

describe.skipIf(!simulations)('the simulation corpus', () => {
  const cases: any[] = simulations ? JSON.parse(readFileSync(join(simulations, 'expected.json'), 'utf8')).cases : [];
  const { write } = scratch();

  it.each(cases.filter(({ format }) => format === 'curve'))('$entry', async ({ entry, computed }) => {
    const info = await describeSource(join(simulations!, entry));
    expect([info.time, info.cycle]).toEqual([computed.time, computed.cycle]);
    expect(info.variables.map(({ name }) => name)).toEqual(computed.curves.map(({ name }) => name));
    for (const [i, block] of (await readAll(join(simulations!, entry))).entries()) {
      const { name, dataLines, values, consecutiveRepeats = 0, zoneCentred, xRange, yRange } = computed.curves[i];
      const y = valuesOf(block)[name];
      expect(y).toHaveLength(values ?? dataLines - consecutiveRepeats);
      expect(rangeOf(y)).toEqual(yRange);
      const x = rangeOf(pointsOf(block.mesh).filter((_, k) => k % 3 === 0));
      expect(x).toEqual(zoneCentred ? [0.5, (9 + xRange[1]) / 2] : xRange);
    }
  });

  it('reads a horizon made into Point3D', async () => {
    const rows = readFileSync(join(simulations!, 'kuibit/horizons/h.t0.ah1.gp'), 'utf8').match(/^[-\d].*/gm)!;
    const text = rows.map((row) => `${row.trim().split(/\s+/).slice(3, 6).join('\t')}\t1`).join('\n');
    const { points, bounds } = cases.map(({ computed }) => computed?.shapes?.['h.t0.ah1.gp']).find(Boolean);
    const summary = await summarize(write('horizon.3d', `x y z bh\n#coordflag xyzm\n${text}\n`));
    expect(summary).toMatchObject({ points, bounds: bounds.map((bound: number) => expect.closeTo(bound, 7)) });
    expect(summary.variables[0]).toMatchObject({ name: 'bh', mesh: 'points', min: 1, max: 1 });
  });

  it('names the columns of Cactus tables from their comments', async () => {
    const names = async (file: string) =>
      (await describeSource(join(simulations!, 'kuibit', file))).variables.map(({ name }) => name);
    expect(await names('horizons/diagnostics/BH_diagnostics.ah1.gp')).toContain('centroid_x_vs_cctk_time');
    expect(await names('tov/output-0000/static_tov/hydrobase-rho.maximum.asc')).toContain('rho_vs_time');
    expect(await names('horizons/quasilocalmeasuresem-qlm_scalars..asc')).toContain('qlm_mass[0]_vs_time');
  });

  it('names the missing file of an index without its data', async () => {
    const database = await openDatabase(join(simulations!, 'ascent/examples/proxies/cloverleaf3d-ref/clover.visit'));
    expect(database.timeline.timeSteps).toBe(9);
    await expect(database.step(0)).rejects.toThrow(/clover.*\.vtk: there is no such file/);
  });
});
