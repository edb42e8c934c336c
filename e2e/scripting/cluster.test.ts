import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { Cluster, needsCluster, waitFor } from '../cluster/cluster.ts';
import { jobsOf, nothingLeft, slurmRecord } from '../jobs/laptop.ts';
import { scratchFolder } from '../support/cli.ts';
import { corpusFolder } from '../support/needs.ts';
import { folderWithData, needsPython, placesOf, readPng, runScript, spawnScript } from './support.ts';

const corpus = corpusFolder('attributes');

/** A horizon and its spin, seen from (0.5, -1, 0) with z up, zoomed 300 times from the spin's grid of side 60. */
const horizonScript = (folder: string): string => `
for name, plot, variable in ("bh1.3d", "Pseudocolor", "bh1"), ("spinvec.vtk", "Vector", "spinvec"):
    OpenDatabase(${JSON.stringify(folder)} + "/" + name)
    AddPlot(plot, variable)
arrow, box, black, view, saving = VectorAttributes(), BoxAttributes(), PseudocolorAttributes(), View3DAttributes(), SaveWindowAttributes()
arrow.glyphLocation, arrow.autoScale, arrow.scale, arrow.colorByMag, arrow.vectorColor = arrow.UniformInSpace, 0, 110, 0, (0, 255, 0)
box.minx = box.miny = box.minz = -0.0005
box.maxx = box.maxy = box.maxz = 0.0005
black.colorTableName = "gray"
SetPlotOptions(arrow); AddOperator("Box"); SetOperatorOptions(box)
SetActivePlots(0); SetPlotOptions(black); AddOperator("Delaunay")
view.viewNormal, view.viewUp, view.imageZoom = (0.5, -1, 0), (0, 0, 1), 300
SetView3D(view)
saving.width = 400
SetSaveWindowAttributes(saving)
DrawPlots(); SaveWindow()`;

describe.runIf(needsCluster('Scripts on a cluster') && needsPython('Scripts on a cluster'))(
  'scripts on a cluster',
  () => {
    let cluster: Cluster;
    let flags: string[];
    beforeAll(async () => {
      cluster = await Cluster.start();
      flags = ['--ssh-config', cluster.sshConfig];
      copyFileSync(join(folderWithData(), 'data', 'cube.vtk'), join(cluster.folder, 'cube.vtk'));
    });
    afterAll(() => cluster?.stop());

    test('OpenComputeEngine submits the job that it describes, which ends when Python is killed', async () => {
      const text = `
OpenComputeEngine("cluster", ("-np", "2", "-nn", "2", "-t", "7", "-l", "sbatch/srun"))
OpenDatabase("cluster:${cluster.folder}/cube.vtk"); AddPlot("Mesh", "mesh"); DrawPlots()
print(Query("Volume"), os.getpid(), flush=True)
import time; time.sleep(600)`;
      const { output, done } = spawnScript(text, { flags });
      const line = await waitFor('the query', () => output.stdout.endsWith('\n') && output.stdout, 150);
      expect(line, output.stderr).toMatch(/^The total Volume is 8 \d+\n$/);
      const [job] = await jobsOf(cluster);
      expect(await slurmRecord(cluster, job)).toMatchObject({ NumNodes: '2', TimeLimit: '00:07:00' });
      process.kill(Number(line.split(' ').at(-1)), 'SIGKILL');
      expect((await done).status).toBe(137);
      await nothingLeft(cluster);
    });

    test('OpenComputeEngine submits the active launch profile of a MachineProfile, with its commands', async () => {
      const text = `
machine, job = GetMachineProfile("cluster"), LaunchProfile()
job.parallel = job.launchMethodSet = job.sublaunchPreCmdSet = 1
job.launchMethod, job.sublaunchPreCmd = "sbatch/srun", "cp ${cluster.folder}/cube.vtk ~/copy.vtk"
machine.AddLaunchProfiles(job)
machine.GetLaunchProfiles(0).numProcessors = 3
print(OpenComputeEngine(machine), GetEngineProperties("cluster").numProcessors, OpenDatabase("cluster:copy.vtk"))`;
      const { stdout, stderr } = await runScript(text, { flags });
      expect(stdout, stderr).toBe('1 3 1\n');
      await nothingLeft(cluster);
    });

    test.runIf(corpus)(
      "a real horizon and its spin are where the camera's rules put them, from either host",
      async () => {
        const folder = join(corpus!, 'guide/sec_5');
        for (const name of ['bh1.3d', 'spinvec.vtk']) copyFileSync(join(folder, name), join(cluster.folder, name));
        const numbers = (name: string) =>
          readFileSync(join(folder, name), 'utf8')
            .trim()
            .split('\n')
            .map((row) => row.trim().split(/\s+/).map(Number));
        const height = (2 * 30 * Math.sqrt(3)) / 300;
        const seen = ([x, y, z]: number[]) => [0.5 + (x + 0.5 * y) / Math.hypot(1, 0.5) / height, 0.5 + z / height];
        const reach = (places: number[][]) =>
          [0, 1].flatMap((axis) => [Math.min, Math.max].map((end) => end(...places.map((place) => place[axis]))));
        const horizon = reach(numbers('bh1.3d').slice(1).map(seen));
        const tip = seen(
          numbers('spinvec.vtk')
            .at(-1)!
            .map((part) => 110 * part),
        );

        for (const source of [folder, `cluster:${cluster.folder}`]) {
          const cwd = scratchFolder();
          const plain =
            'a = AnnotationAttributes(); a.axes3D.visible = a.axes3D.bboxFlag = a.axes3D.triadFlag = a.legendInfoFlag = a.databaseInfoFlag = 0; SetAnnotationAttributes(a)';
          const { status, stderr } = await runScript(plain + horizonScript(source), { cwd, flags });
          expect(status, stderr).toBe(0);
          const image = readPng(join(cwd, 'visit0000.png'));
          const [, right, , top] = reach(placesOf(image, (r, g) => g - r > 60));
          expect(reach(placesOf(image, (r, g, b) => r + g + b < 60))).toEqual(
            horizon.map((edge) => expect.closeTo(edge, 2)),
          );
          expect(Math.hypot(right - tip[0], top - tip[1])).toBeLessThan(0.012);
        }
        await nothingLeft(cluster);
      },
    );
  },
);
