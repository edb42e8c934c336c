import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Cluster, needsCluster, needsPrograms } from '../cluster/cluster.ts';
import { ACCOUNTING_CONF, ACCOUNTING_PROGRAMS, startAccounting } from '../jobs/accounting.ts';
import { scratchFolder } from '../support/cli.ts';
import { expect, test } from './support/fixtures.ts';
import { writeSlab } from './support/slab.ts';

const SUITE = 'Banks in the window';
test.skip(!needsCluster(SUITE) || !needsPrograms(SUITE, ACCOUNTING_PROGRAMS), 'It needs Slurm’s accounting.');

const PROFILE = `<Object name="MachineProfile">
  <Field name="host" type="string">cluster</Field>
  <Object name="LaunchProfile">
    <Field name="profileName" type="string">batch</Field>
    <Field name="parallel" type="bool">true</Field>
    <Field name="numProcessors" type="int">1</Field>
    <Field name="launchMethodSet" type="bool">true</Field>
    <Field name="launchMethod" type="string">sbatch/srun</Field>
    <Field name="bankSet" type="bool">true</Field>
    <Field name="bank" type="string">WORKGROUP</Field>
    <Field name="timeLimitSet" type="bool">true</Field>
    <Field name="timeLimit" type="string">0:10:00</Field>
  </Object>
</Object>`;

let cluster: Cluster;
test.beforeAll(async () => {
  cluster = await Cluster.start({ slurmConf: ACCOUNTING_CONF, beforeSlurm: startAccounting });
});
test.afterAll(() => cluster?.stop());

test('a placeholder bank is filled in from the user’s own, and remembered', async ({ start }) => {
  const home = scratchFolder();
  mkdirSync(join(home, '.visit', 'hosts'), { recursive: true });
  writeFileSync(join(home, '.visit', 'hosts', 'host_cluster.xml'), PROFILE);
  const args = [`--ssh-config=${cluster.sshConfig}`, `cluster:${writeSlab(cluster.home('astro'))}`];
  const first = await start({ home, args });
  const bank = first.page.getByRole('combobox', { name: 'Bank' });
  await first.ui.button('Submit job').click();
  await expect(bank).toHaveAttribute('aria-invalid', 'true');
  expect(await cluster.run('squeue -h')).toBe('');

  const offered = first.page.getByRole('listbox').getByRole('option');
  await bank.click();
  await expect(offered.filter({ hasText: 'tiny' })).toContainText('up to 2 h');
  await expect(offered.filter({ hasText: 'chemistry' })).toHaveCount(0);
  await offered.filter({ hasText: 'physics' }).click();
  await first.page.getByRole('combobox', { name: 'QOS' }).click();
  await expect(offered).toHaveText([/^normal/, /^short.*20 min/]);
  await offered.last().click();
  await first.ui.button('Submit job').click();
  await first.ui.drawn('Pseudocolor ramp');
  const record = await cluster.run("squeue -h -o '%i %a %q'");
  expect(record).toMatch(/^\d+ physics short$/);

  await first.kill();
  const { page, ui } = await start({ home, args });
  await expect(page.getByRole('combobox', { name: 'Bank' })).toHaveValue('physics');
  await expect(ui.dialog(/^Start an engine/)).toContainText(/Your job \d+ is running here already/);
  await page.keyboard.press('Escape');
  await ui.button('Discard').click();
  await ui.command('Jobs');
  await ui.button('Attach').click();
  await ui.drawn('Pseudocolor ramp');
  expect(await cluster.run("squeue -h -o '%i %a %q'")).toBe(record);
});
