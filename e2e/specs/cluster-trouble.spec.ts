import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';
import { join } from 'node:path';
import { type Cluster, needsCluster } from '../cluster/cluster.ts';
import { scratchFolder } from '../support/cli.ts';
import type { AppWindow } from './support/app-window.ts';
import { expect, test } from './support/fixtures.ts';
import { writeSlab } from './support/slab.ts';

test.skip(!needsCluster('Trouble on a cluster'), 'It needs the test cluster.');

const PLOT = 'Pseudocolor ramp';

const withSlab = (cluster: Cluster) => ({
  args: [`--ssh-config=${cluster.sshConfig}`, `cluster:${writeSlab(join(cluster.home('astro'), 'trouble'))}`],
});
const jobIds = async (cluster: Cluster) => (await cluster.run('squeue -h -t PD,R -o %i')).split('\n').filter(Boolean);

async function submit(ui: AppWindow, fields: Record<string, string> = {}) {
  const chooser = ui.dialog(/^Start an engine/);
  await chooser.getByLabel('Threads per rank').fill('1');
  for (const [label, text] of Object.entries(fields)) await chooser.getByLabel(label).first().fill(text);
  await chooser.getByLabel('Threads per rank').press('Enter');
}

test('a host that cannot be reached, or that refuses the password, says so', async ({ start, cluster }) => {
  const vacated = createServer().listen(0, '127.0.0.1');
  await once(vacated, 'listening');
  await cluster.addAlias('closed', ['HostName 127.0.0.1', `Port ${(vacated.address() as AddressInfo).port}`]);
  vacated.close();
  const strict = await cluster.startSshd({ server: ['PubkeyAuthentication no', 'MaxAuthTries 1'] });
  const { page, ui } = await start({ args: [`--ssh-config=${cluster.sshConfig}`] });

  const files = await ui.browse('closed');
  await expect(files.getByRole('alert')).toContainText(/refused/i);

  await ui.choose(ui.button(/^Host:/), strict.alias);
  const password = ui
    .dialog(/^Log in/)
    .getByLabel(/password/i)
    .first();
  await expect(async () => {
    if (await password.isVisible()) await ui.type(password, 'wrong');
    await expect(files.getByRole('alert')).toContainText(/password/i, { timeout: 500 });
  }).toPass();
  await ui.button('Try again').click();
  await expect(password).toBeFocused();
  await page.keyboard.press('Escape');
  await expect(password).toBeHidden();
  await expect(files).toBeVisible();
});

test('every wait and every end of a job is explained, and the plots stay', async ({ start, cluster }) => {
  const { page, ui } = await start(withSlab(cluster));
  const progress = page.getByRole('status', { name: 'Launch progress' });
  const ended = page.getByRole('alert', { name: 'Engine ended' });

  await test.step('refused', async () => {
    await cluster.run('scontrol update PartitionName=idle AllocNodes=login2');
    await submit(ui, { Partition: 'idle' });
    await expect(ended).toContainText(/permission denied/i);
    await cluster.run('scontrol update PartitionName=idle AllocNodes=ALL');
    await expect(ui.plot(PLOT)).toBeVisible();
  });

  await test.step('queued, and cancelled by the user', async () => {
    await cluster.run("sbatch -N2 --exclusive -t 30 -J filler -o /dev/null --wrap 'sleep 1800'", { user: 'other' });
    await ui.button('Change settings…').click();
    await submit(ui, { Partition: 'standard' });
    await expect(progress).toContainText(/Job \d+ on cluster/);
    await ui.button('Cancel', progress).click();
    await expect.poll(() => cluster.run('squeue -h -u astro')).toBe('');
  });

  await test.step('queued, while the user goes on', async () => {
    await ui.command('Start Engine');
    await submit(ui, { 'Time limit': '0:01:00' });
    await expect(progress).toContainText('waits for nodes to come free');
    await ui.choose(ui.button('Add plot'), 'Mesh');
    await ui.expectAccessible();
    await cluster.run('scancel -n filler');
    await ui.drawn(PLOT);
    await ui.drawn('Mesh mesh');
  });

  await test.step('near its time limit', async () => {
    const [old] = await jobIds(cluster);
    const warning = page.getByRole('status', { name: 'Time limit' });
    await expect(warning).toContainText(`Job ${old} on cluster ends in`);
    await ui.button('Resubmit', warning).click();
    await expect(ui.statusBar).toContainText(`Job ${Number(old) + 1}`);
    await expect.poll(() => jobIds(cluster)).toEqual([String(Number(old) + 1)]);
  });

  await test.step('cancelled by someone else', async () => {
    await cluster.run('scancel -u astro');
    await expect(ended).toContainText(/cancelled/i);
    expect((await ui.pixels()).colored).toBeGreaterThan(0.03);
    await ui.button('Resubmit', ended).click();
    await expect(ui.statusBar).toContainText('1 rank');
  });

  await test.step('the engine dies', async () => {
    for (const on of ['node1', 'node2'] as const) {
      await cluster.run(
        "ps -u astro -o pid=,args= | awk '/server.mjs engine/ && !/srun/ {print $1}' | xargs -r kill -9",
        { on },
      );
    }
    await expect(ended).toContainText(/killed|died/i);
    await ui.button('Resubmit', ended).click();
    await ui.button(PLOT).click();
    await ui.button('Next step').click();
    await expect(ui.inspector).toContainText('10 to 14');
  });
});

test('a cut link and a killed app both find the same job again', async ({ start, cluster }) => {
  const settings = withSlab(cluster);
  const first = await start(settings);
  await submit(first.ui);
  await first.ui.drawn(PLOT);
  const [jobId] = await jobIds(cluster);

  await test.step('the link', async () => {
    const { page, ui } = first;
    cluster.link.cut();
    await expect(page.getByRole('status', { name: 'Reconnecting' })).toBeVisible();
    await ui.type(page.getByLabel('Step', { exact: true }), '2');
    expect((await ui.pixels()).colored).toBeGreaterThan(0.03);
    cluster.link.restore();
    await expect(ui.inspector).toContainText('20 to 24');
    expect(await jobIds(cluster)).toEqual([jobId]);
  });

  await first.kill();
  const { ui } = await start({ home: first.home, args: settings.args.slice(0, 1) });
  await test.step('the app', async () => {
    await ui.button('Restore').click();
    await ui.drawn(PLOT);
    await expect(ui.statusBar).toContainText(`Job ${jobId}`);
  });

  await test.step('a second host in the same view', async () => {
    await ui.open('This computer', writeSlab(scratchFolder(), 'near.pvd'));
    await expect(ui.plot(PLOT).and(ui.page.locator('[data-state=shown]'))).toHaveCount(2);
    await expect(ui.statusBar).toContainText('This computer');
  });

  await test.step('the jobs panel', async () => {
    await ui.command('Jobs');
    const row = ui.dialog('Jobs').getByRole('row', { name: RegExp(`^${jobId} Running`) });
    await expect(row).toContainText('In use');
    await ui.expectAccessible();
    await ui.button('Cancel job', row).click();
    await expect(ui.dialog('Jobs')).toContainText('You have no engines');
    expect(await jobIds(cluster)).toEqual([]);
  });
});
