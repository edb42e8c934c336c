import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { SourceFeed } from '../../electron/follow/source-feed.ts';
import { StepQueue } from '../../electron/follow/step-queue.ts';
import { Cluster, needsCluster, waitFor } from '../cluster/cluster.ts';
import { Laptop, METADATA_SERVER, signalAll } from '../jobs/laptop.ts';
import { needsPython, runScript } from '../scripting/support.ts';
import { Pixels } from '../specs/support/pixels.ts';
import { farglass, scratchFolder, spawnCli } from '../support/cli.ts';
import { cube, writeCube } from './support.ts';

describe.runIf(needsPython('Following from Python'))('with Python', () => {
  test("watch runs a script once, and saves each cycle's own picture once it is whole", async () => {
    const cwd = scratchFolder();
    writeCube(join(cwd, 'other.vtk'), 100);
    writeFileSync(join(cwd, 'out_0.vtk'), '');
    writeFileSync(
      join(cwd, 'setup.py'),
      `OpenDatabase("other.vtk"); AddPlot("Pseudocolor", "heat")
p = PseudocolorAttributes(); p.minFlag, p.min, p.maxFlag, p.max, p.colorTableName, p.lightingFlag = 1, 5, 1, 6, "difference", 0
SetPlotOptions(p); print("set up")
def on_cycle(cycle):
    Query("MinMax"); print(cycle, GetQueryOutputValue(), flush=True)`,
    );
    const options = ['--script', 'setup.py', '-o', 'img', '--size', '200x200', '--last', '12000', '--json'];
    const { child, output, done } = spawnCli(['watch', 'out_*.vtk', ...options], { cwd });
    onTestFinished(() => void child.kill());
    const said = (text: string) => waitFor(text, () => output.stderr.includes(text) || child.exitCode !== null, 120);
    await said('Waiting.');
    writeCube(join(cwd, 'out_0.vtk'), 0);
    writeFileSync(join(cwd, 'out_1.vtk'), cube(12_000).slice(0, -40));
    await said('image_0000.png');
    expect(readdirSync(join(cwd, 'img'))).toEqual(['image_0000.png']);
    writeCube(join(cwd, 'out_1.vtk'), 12_000);
    const { status, stdout, stderr } = await done;
    expect(status, stderr).toBe(0);
    expect(stderr.match(/^(set up|\d+ \(.*)$/gm)).toEqual(['set up', '0 (-1.0, 1.0)', '12000 (11999.0, 12001.0)']);
    const { steps, images } = JSON.parse(stdout);
    expect(steps).toEqual([
      { cycle: 0, time: 0 },
      { cycle: 12_000, time: 120 },
    ]);
    const [cold, hot] = images.map(({ file }: any) => new Pixels(readFileSync(join(cwd, file))));
    expect(images[1].file).toBe(join('img', 'image_12000.png'));
    expect(Math.min(cold.find([0, 0, 255]).share, hot.find([255, 0, 0]).share)).toBeGreaterThan(0.15);
  });

  test('CheckForNewStates passes over a half-written step, and FollowDatabase yields each new one', async () => {
    const folder = scratchFolder();
    for (const step of [0, 1]) writeCube(join(folder, `s${step}.vtk`), 10 * step);
    const { stdout, stderr } = await runScript(`
os.chdir(${JSON.stringify(folder)})
name, texts = "s*.vtk database", ${JSON.stringify([20, 30].map((cycle) => cube(cycle)))}
def write(step, text):
    with open("s%d.vtk" % step, "w") as file: file.write(text)
OpenDatabase(name); AddPlot("Pseudocolor", "heat"); DrawPlots(); SetTimeSliderState(1)
write(2, texts[0]); write(3, texts[1][:-40])
print(CheckForNewStates(name), TimeSliderGetNStates(), *GetTimeSliders().values())
for cycle in FollowDatabase(name, idle=0):
    Query("MinMax"); print(cycle, GetQueryOutputValue()[1])
    if cycle == 20: write(3, texts[1])`);
    expect(stdout.trim().split('\n'), stderr).toEqual(['1 3 1', '0 1.0', '10 11.0', '20 21.0', '30 31.0']);
    expect(stderr).toMatch(/not complete yet.*s3\.vtk/);
  });

  test('a query over time reads the steps on the slider, also after one that is left out', async () => {
    const folder = scratchFolder();
    for (const step of [0, 1]) writeCube(join(folder, `s${step}.vtk`), 10 * step);
    const { stdout, stderr } = await runScript(`
os.chdir(${JSON.stringify(folder)})
OpenDatabase("s*.vtk database"); AddPlot("Pseudocolor", "heat"); DrawPlots()
for step, text in enumerate(${JSON.stringify([cube(20).slice(0, -40), cube(30)])}, 2):
    with open("s%d.vtk" % step, "w") as file: file.write(text)
CheckForNewStates("s*.vtk database"); QueryOverTime("Max"); SetActiveWindow(2)
print(*GetPlotInformation()["Curve"][1::2])`);
    expect(stdout.trim(), stderr).toBe('1.0 11.0 31.0');
  });
});

test('watch refuses, before any wait, actions that draw nothing', async () => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, 'ran.py'), 'open("ran", "w")');
  writeFileSync(join(cwd, 'a.yaml'), '- {action: add_extracts, extracts: {e: {type: python, params: {file: ran.py}}}}');
  const { status, stderr } = await farglass(['watch', 'none.pvd', '--actions', 'a.yaml'], { cwd });
  expect([status, readdirSync(cwd)]).toEqual([1, ['a.yaml', 'ran.py']]);
  expect(stderr).toMatch(/no scene that Farglass can draw.\nextracts\/e: .*not run/);
});

test.runIf(needsCluster('Following on a cluster'))('following outlives a lost link, but not Disconnect', async () => {
  const cluster = await Cluster.start();
  const { hosts } = await Laptop.open(cluster);
  try {
    const folder = join(cluster.folder, 'run');
    mkdirSync(folder);
    const write = (step: number) => writeCube(join(folder, `s${step}.vtk`), 10 * step);
    [0, 1].forEach(write);
    const queue = new StepQueue(new SourceFeed(hosts, { host: 'site', path: `${folder}/s*.vtk database` }, true));
    const next = async () => (await queue.next(new AbortController().signal))?.cycle;
    expect([await next(), await next()]).toEqual([0, 10]);
    await signalAll(cluster, METADATA_SERVER, 'KILL');
    [2, 3].forEach(write);
    expect([await next(), await next()]).toEqual([20, 30]);
    await hosts.disconnect('site');
    await expect(next()).rejects.toThrow('site was disconnected');
    expect(hosts.status.value.find(({ host }) => host === 'site')?.connection.state).toBe('disconnected');
  } finally {
    await hosts.close();
    await cluster.stop();
  }
});
