import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { folderWithData, needsPython, runScript } from '../scripting/support.ts';
import { farglassJson } from '../support/cli.ts';

describe.runIf(needsPython('Exporting series'))('exporting series', () => {
  test('from the command line, with seeds that follow a horizon', async () => {
    const cwd = folderWithData();
    const rings = 'IntegralCurve:sourceType=Rings,ringHorizons=1,ringRadius=0.5 1,terminateByTime=1,termTime=3';
    const lines = ['--var', 'operators/IntegralCurve/B', '--operator', rings];
    const { series } = await farglassJson(['export', 'data/orbit/field.visit', '-o', 'Lines.pvd', ...lines], { cwd });
    expect(series).toEqual([{ pvd: join(cwd, 'Lines.pvd'), visit: join(cwd, 'Lines.visit'), steps: 3 }]);
    const { value } = await farglassJson(['query', 'Lines.visit', 'SpatialExtents', '--state', '2'], { cwd });
    expect(value).toEqual([0, 2, -1, 1, -4, 4].map((bound) => expect.closeTo(bound, 2)));
    const run = await farglassJson(['export', 'data/orbit', '-o', 'holes'], { cwd });
    expect(run.series.map(({ pvd }) => pvd)).toEqual(
      ['Traj', 'Spin'].map((kind) => join(cwd, `holes/AhA_${kind}.pvd`)),
    );
  });

  test('from Python', async () => {
    const script = `
OpenDatabase("data/orbit/Trajectory_AhA.dat")
AddPlot("Vector", "AhA/center/spin"); DrawPlots()
paths = [ExportSeries("Arrow"), *ExportHorizons("holes")]
assert not ExportSeries("Arrow") and ExportSeries("Arrow", replace=True)
for path in paths[0], paths[2]:
    OpenDatabase(path, 2); DeleteAllPlots(); AddPlot("Vector", "spin"); DrawPlots(); Query("SpatialExtents")
    print(os.path.relpath(path), GetQueryOutputValue()[0])
exit()`;
    const { stdout, stderr } = await runScript(script, { cwd: folderWithData() });
    expect(stdout, stderr).toBe('Arrow.pvd 1.0\nholes/AhA_Spin.pvd 1.0\n');
  });
});
