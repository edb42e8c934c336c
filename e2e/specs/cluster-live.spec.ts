import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { packagePath } from '../../electron/paths.ts';
import { MODULE_FOLDER, MPIRUN } from '../../server/live/testing/puppet.ts';
import { needsCluster } from '../cluster/cluster.ts';
import { farglassJson, scratchFolder, userEnvironment } from '../support/cli.ts';
import { needsPythonModule, SYSTEM_PYTHON } from '../support/needs.ts';
import { expect, test } from './support/fixtures.ts';
import { Pixels } from './support/pixels.ts';

const SUITE = 'A live simulation under Slurm';
test.skip(!needsCluster(SUITE) || !needsPythonModule(SUITE, 'mpi4py', 'python3-mpi4py'), 'It needs the test cluster.');

const SOLVER = packagePath('docs/examples/heat.py');
const SIZE = 16;

/** The solver's own sum at each cycle. */
const sumsIn = (output: string): number[] => [...output.matchAll(/^cycle .* sum (\S+)\n/gm)].map(([, sum]) => +sum);

test('four ranks on two nodes are watched while they run, and outlive their viewer', async ({ start, cluster }) => {
  const home = cluster.home('astro');
  const ssh = `--ssh-config=${cluster.sshConfig}`;
  const listed = async () => (await farglassJson(['ls', 'cluster:', ssh])).entries;
  const output = () => readFileSync(join(home, 'heat.out'), 'utf8');
  const entry = join(home, '.farglass/state/simulations/heat.live');

  const jobId = await test.step('a connection brings the module, and the solver is submitted', async () => {
    await listed();
    await expect.poll(() => existsSync(join(home, '.farglass/live/farglass_live.py'))).toBe(true);
    await cluster.run('cat >heat.py', { user: 'astro', input: readFileSync(SOLVER, 'utf8') });
    const input = `#!/bin/sh
export PYTHONPATH=$HOME/.farglass/live OMPI_MCA_mpi_yield_when_idle=1 OPENBLAS_NUM_THREADS=1
mpirun --bind-to none ${SYSTEM_PYTHON} heat.py --size ${SIZE} --pause 0.1 --wait 300`;
    const submit = 'sbatch --parsable -N2 --ntasks-per-node=2 -o heat.out';
    return (await cluster.run(submit, { user: 'astro', input })).trim();
  });

  await test.step('a command saves one image per cycle, from the first', async () => {
    const folder = scratchFolder();
    const plot = ['--plot', 'Pseudocolor:temperature', '--size', '320x240'];
    const { steps } = await farglassJson(['watch', 'cluster:heat.live', ...plot, '--last', '3', '-o', folder, ssh]);
    expect(steps).toEqual([0, 1, 2, 3].map((cycle) => ({ cycle, time: (cycle + 1) / SIZE ** 2 / 8 })));
    expect(readdirSync(folder)).toEqual([0, 1, 2, 3].map((cycle) => `image_000${cycle}.png`));
    const images = readdirSync(folder).map((name) => readFileSync(join(folder, name)));
    for (const image of images) expect(new Pixels(image).colored).toBeGreaterThan(0.08);
    expect(new Set(images.map((image) => image.toString('base64'))).size).toBe(4);
    const { ranks, secret } = JSON.parse(readFileSync(entry, 'utf8'));
    expect(ranks.map(({ hosts }: any) => hosts[0])).toEqual(['node1', 'node1', 'node2', 'node2']);
    expect(output() + JSON.stringify(await cluster.processes('astro'))).not.toContain(secret);
  });

  const { page, ui, kill } = await start({ args: [ssh] });
  const following = page.getByRole('region', { name: 'Following' });
  const shownCycle = async () => Number(/cycle (\d+)/.exec(await following.getByRole('status').innerText())?.[1]);

  await test.step('the window finds it in the file dialog, and follows it', async () => {
    const files = await ui.browse('cluster');
    await files.getByRole('option', { name: 'heat.live' }).click();
    await expect(files.getByRole('region', { name: 'Contents' })).toContainText(/temperature\s*zonal.*4 domains/);
    await ui.expectAccessible();
    await ui.button('Open', files).click();
    const chooser = ui.dialog(/^Start an engine/);
    await chooser.getByLabel('Threads per rank').fill('1');
    await ui.type(chooser.getByLabel('Ranks'), '2');
    await expect(following).toContainText(/at cycle \d+/);
    const first = await shownCycle();
    await expect.poll(shownCycle).toBeGreaterThan(first);
  });

  await test.step("while it waits, the sum, zones and extents are the solver's own", async () => {
    await following.getByLabel('Make it wait for each cycle').click();
    const skipped = await shownCycle();
    await expect.poll(shownCycle).toBeGreaterThan(skipped);
    await following.getByLabel('Stay on the newest').click();
    await expect(async () => {
      await ui.drawn('Pseudocolor temperature');
      const [sum] = await ui.query('Variable Sum');
      const own = sumsIn(output());
      expect(await shownCycle()).toBe(own.length - 1);
      expect(sum / own[own.length - 1]).toBeCloseTo(1, 12);
    }).toPass();
    expect(await ui.query('SpatialExtents')).toEqual([0, 1, 0, 1, 0, 1]);
    expect((await ui.query('Volume'))[0]).toBeCloseTo(1, 12);
  });

  await test.step('the viewer is killed, and the solver goes on as if nobody had looked', async () => {
    const held = sumsIn(output()).length;
    await kill();
    await expect.poll(() => sumsIn(output()).length).toBeGreaterThan(held + 5);
    const watched = sumsIn(output());
    const [mpirun, ...flags] = MPIRUN;
    const solver = [SYSTEM_PYTHON, '-B', SOLVER, `--size=${SIZE}`, '--pause=0', `--cycles=${watched.length}`];
    const env = { ...userEnvironment(), PYTHONPATH: MODULE_FOLDER };
    const alone = sumsIn(execFileSync(mpirun, [...flags, '-n', '1', ...solver], { env, stdio: 'pipe' }).toString());
    for (const [cycle, sum] of watched.entries()) expect(sum / alone[cycle]).toBeCloseTo(1, 12);
    expect(output().replace(/^cycle .*\n?/gm, '')).toBe('farglass_live: watch this run as heat.live\n');
  });

  await test.step('a cancelled run leaves no entry', async () => {
    await cluster.run(`scancel ${jobId}`);
    await expect.poll(listed).not.toContainEqual({ name: 'heat.live', kind: 'simulation' });
    expect(existsSync(entry)).toBe(false);
  });

  // The killed app's engine would wait out its grace period.
  await cluster.run('scancel -u astro');
  await expect.poll(() => cluster.processes('astro')).toEqual([]);
});
