import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { writeMerger } from '../../server/readers/cactus/testing/merger.ts';
import { needsH5py, writeWithPython } from '../../server/readers/hdf5/testing/python.ts';
import { Cluster, needsCluster } from '../cluster/cluster.ts';
import { needsPython, runScript } from '../scripting/support.ts';
import { farglass, farglassJson } from '../support/cli.ts';

const SUITE = 'A Cactus run on a cluster';
const MASS = Math.hypot(0.8, 0.375);

describe.runIf(needsCluster(SUITE) && needsH5py(SUITE) && needsPython(SUITE))(SUITE, () => {
  let cluster: Cluster;
  let run: string;
  let flags: string[];
  beforeAll(async () => {
    cluster = await Cluster.start();
    run = `cluster:${writeMerger(cluster.folder)}`;
    flags = ['--ssh-config', cluster.sshConfig];
  });
  afterAll(() => cluster?.stop());

  test('farglass horizons gives final values and curves', async () => {
    const { horizons, largest } = await farglassJson(['horizons', run, ...flags]);
    const final = {
      irreducibleMass: 0.8,
      mass: expect.closeTo(MASS, 9),
      dimensionlessSpin: expect.closeTo(0.6 / MASS ** 2, 9),
    };
    expect([horizons.length, largest]).toEqual([3, 3]);
    expect(horizons[2]).toMatchObject({ index: 3, formationTime: 2.062, rows: 10, final });
    const { stdout } = await farglass(['horizons', run, '--horizon', '1', '--quantity', 'iteration', ...flags]);
    expect(stdout).toMatch(/^# time iteration\n0 0\n0.188 3\n/);
  });

  test('a script reads its horizons, and two ranks measure their surfaces', async () => {
    const text = `
import math
OpenDatabase(${JSON.stringify(run)})
assert GetHorizons()["horizons"][0]["formationTime"].is_integer()
times, spins = GetHorizonSeries("ah3", "spinZ")
assert len(times) == 10 and set(spins) == {0.6}
shape = GetHorizonShape(2, 0.05)
assert shape["time"] == 0 and len(shape["faces"]) == 600
assert all(abs(math.dist(point, (-3, 0, 0)) - 0.5) < 1e-8 for point in shape["points"])
assert GetHorizonShape(3, 0, tolerance=1) is None
assert all(abs(math.hypot(x - 3, z) - 0.6) < 1e-8 for x, z in zip(*GetHorizonCut(1, 0, "y")))
assert GetHorizonSeries(1, "mas") is None
OpenComputeEngine("cluster", ("-np", "2", "-nn", "2", "-l", "sbatch/srun"))
AddPlot("Pseudocolor", "horizons/surface/radius"); DrawPlots()
Query("3D surface area")
print(GetQueryOutputValue() / (4 * math.pi))`;
    const { status, stdout, stderr } = await runScript(text, { flags });
    expect(status, stderr).toBe(0);
    expect(stderr).toContain('Did you mean "mass"?');
    expect(Number(stdout)).toBeCloseTo(0.6 ** 2 + 0.5 ** 2, 2);
  });

  test('two nodes export a SpEC run, which is joined across its segments', async () => {
    writeWithPython(cluster.folder, new URL('../../server/readers/spec/testing/write_files.py', import.meta.url));
    const engine = ['--np', '2', '--nodes', '2', ...flags];
    const { series } = await farglassJson(['export', `cluster:${cluster.folder}/spec`, '-o', 'holes', ...engine]);
    expect(series.map(({ steps }) => steps)).toEqual([5, 5, 5, 5, 5, 5, 3, 3, 3]);
    expect((await farglassJson(['info', 'cluster:holes/AhC.pvd', ...flags])).times).toEqual([4, 5, 6]);
  });
});
