import { join } from 'node:path';
import { needsCluster, PASSWORD } from '../cluster/cluster.ts';
import { expect, test } from './support/fixtures.ts';
import { Pixels, VIRIDIS } from './support/pixels.ts';
import { SLAB, writeSlab } from './support/slab.ts';

test.skip(!needsCluster('The path through the window'), 'It needs the test cluster.');

test('six clicks lead from first start to a picture of a remote file', async ({ start, cluster }) => {
  writeSlab(join(cluster.home('astro'), 'first'));
  const { page, ui } = await start({ args: [`--ssh-config=${cluster.sshConfig}`] });
  const option = (name: string) => page.getByRole('option').filter({ has: page.getByText(name, { exact: true }) });
  const open = ui.button('Open', ui.dialog('Open a file'));
  await page.getByRole('button', { name: 'Open on a cluster' }).click();
  await option('cluster').click();
  await option('first').dblclick();
  await option('slab.pvd').click();
  await open.click();
  await ui.button('Submit job').click();
  await ui.drawn('Pseudocolor ramp');
  await expect(ui.statusBar).toContainText(/Job \d+/);
});

test('from first start to a picture made by four ranks on two nodes', async ({ start, cluster }) => {
  const folder = `run '1' $(touch pwned)`;
  const bank = 'astro "lab" $(id)';
  writeSlab(join(cluster.home('astro'), folder));
  const sshd = await cluster.startSshd({ unknown: true, server: ['PubkeyAuthentication no'] });
  const { page, ui, quit } = await start({ args: [`--ssh-config=${cluster.sshConfig}`] });
  const files = ui.dialog('Open a file');

  await test.step('log in', async () => {
    await ui.expectAccessible();
    await ui.choose(page.getByRole('button', { name: 'Open on a cluster' }), `astro@${sshd.alias}`);
    const fingerprint = /SHA256:\S+/.exec(await cluster.run(`ssh-keygen -lf ${cluster.hostKey}`))![0];
    await expect(ui.dialog(/^Trust/)).toContainText(fingerprint);
    await ui.button('Trust and connect').click();
    const login = ui.dialog(/^Log in/);
    await ui.type(login.getByLabel(/password/i).first(), 'wrong');
    await expect(login.getByRole('alert')).toContainText('not accepted');
    await ui.expectAccessible();
    await ui.type(login.getByLabel(/password/i).first(), PASSWORD);
    await expect(files.getByLabel('Path')).toHaveValue(cluster.home('astro'));
  });

  await test.step('see what a file holds, with no job', async () => {
    await files.getByRole('option', { name: folder }).dblclick();
    await files.getByRole('option', { name: 'slab.pvd' }).click();
    const contents = files.getByRole('region', { name: 'Contents' });
    await expect(contents).toContainText(/Time steps\s*3.*ramp\s*nodal scalar\s*stripe\s*zonal scalar.*4 domains/);
    expect(await cluster.run('squeue -h')).toBe('');
    await ui.expectAccessible();
    await ui.button('Open', files).click();
  });

  await test.step('choose the engine', async () => {
    const chooser = ui.dialog(/^Start an engine/);
    await chooser.getByRole('combobox', { name: 'Bank' }).fill(bank);
    await chooser.getByRole('combobox', { name: 'Partition' }).click();
    await page.getByRole('option', { name: /^debug 2 nodes × 16 CPUs · up to 30 min/ }).click();
    await chooser.getByLabel('Nodes').fill('2');
    await chooser.getByLabel('Ranks').fill('4');
    await chooser.getByLabel('Threads per rank').fill('2');
    await ui.type(chooser.getByLabel('Time limit'), '2:00:00');
    await expect(chooser.getByLabel('Time limit')).toHaveAttribute('aria-invalid', 'true');
    expect(await cluster.run('squeue -h')).toBe('');
    await chooser.getByLabel('Time limit').fill('0:20:00');
    await ui.button('Show job script').click();
    await expect(chooser.getByRole('region', { name: 'Job script' })).toContainText(/0?0:20:00.*srun/s);
    await ui.expectAccessible();
    await ui.button('Submit job').click();
    await ui.drawn('Pseudocolor ramp');
    const [jobId, ...record] = (await cluster.run("squeue -h -o '%i|%a|%P|%l|%D|%C'")).trim().split('|');
    expect(record).toEqual([bank, 'debug', '20:00', '2', '8']);
    await expect(ui.statusBar).toContainText(RegExp(`Job ${jobId}\\s*4 ranks × 2 threads on 2 nodes\\s*1\\d min left`));
    expect((await ui.pixels()).colored).toBeGreaterThan(0.08);
  });

  await test.step('query it', async () => {
    expect(await ui.query('NumZones')).toEqual([SLAB.zones]);
    expect((await ui.query('Volume'))[0]).toBeCloseTo(SLAB.volume, 12);
    expect(await ui.query('MinMax')).toEqual([0, 4]);
    await ui.button('Next step').click();
    await expect(page.getByTestId('time')).toHaveText('t = 0.5');
    expect(await ui.query('MinMax')).toEqual([10, 14]);
    await ui.expectAccessible();
    await ui.button('Close queries').click();
  });

  await test.step('slice it, and save the picture', async () => {
    await ui.choose(ui.button('Add operator'), 'Slice');
    await ui.field('Normal along').selectOption('Z axis');
    await ui.field('Project to 2D').check();
    await ui.drawn('Pseudocolor ramp');
    const runsFromLeftToRight = (pixels: Pixels) => {
      const [low, middle, high] = Object.values(VIRIDIS).map((color) => pixels.find(color));
      expect(Math.min(low.share, middle.share, high.share)).toBeGreaterThan(0.004);
      expect(middle.x - low.x).toBeGreaterThan(0.15);
      expect(high.x - middle.x).toBeGreaterThan(0.15);
    };
    await expect(async () => runsFromLeftToRight(await ui.pixels())).toPass();
    await ui.button('Save Window').click();
    const saved = await ui.download(() => ui.button('Save', ui.dialog(/^Save/)).click());
    expect(saved.name).toMatch(/\.png$/);
    runsFromLeftToRight(new Pixels(saved.buffer));
  });

  await test.step('quit, which ends the job', async () => {
    await quit();
    await expect.poll(() => cluster.run('squeue -h')).toBe('');
    await expect.poll(() => cluster.processes('astro')).toEqual([]);
    expect(await cluster.run(`find ${cluster.home('astro')} -name pwned`)).toBe('');
  });
});
