import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { packagePath } from '../../electron/paths.ts';
import { needsCluster, WORKGROUPS } from '../cluster/cluster.ts';
import { farglassJson, userEnvironment } from '../support/cli.ts';
import type { AppWindow } from './support/app-window.ts';
import { expect, test } from './support/fixtures.ts';

const TERN = readFileSync(packagePath('electron/profiles/fixtures/v1/hosts/host_tern.xml'), 'utf8');

async function openEditor(ui: AppWindow) {
  await ui.command('Host Profiles…');
  const dialog = ui.dialog('Host Profiles');
  return {
    dialog,
    hosts: dialog.getByRole('navigation', { name: 'Hosts' }),
    field: (name: string) => dialog.getByRole('textbox', { name, exact: true }),
    tab: (name: string) => dialog.getByRole('tab', { name }).click(),
    press: (name: string) => ui.button(name, dialog).click(),
    pick: (name: RegExp) => ui.page.getByRole('menuitem', { name }).click(),
  };
}

test('a host is made, edited, exported, imported and deleted', async ({ start }) => {
  const { ui, page, home } = await start();
  const { dialog, hosts, field, tab, press, pick } = await openEditor(ui);

  await ui.type(field('New host'), 'ada@gull.example.org');
  await expect(field('User name')).toHaveValue('ada');
  await field('Nickname').fill('Gull');
  await field('SSH port').fill('many');
  await press('Save');
  await expect(dialog.getByText('Correct the field marked in red.')).toBeVisible();
  await field('SSH port').fill('2222');

  await tab('Launch profiles');
  await press('Delete launch profile');
  await press('New launch profile');
  await press('Duplicate launch profile');
  await press('Make it the default');
  await field('Threads per rank').fill('8');
  await field('Bank').fill('my lab');
  await expect(dialog.getByText('4 ranks × 8 threads on 1 node, charged to my lab')).toBeVisible();
  await ui.expectAccessible();
  await press('Close');
  await expect(dialog.getByText('Save or discard your changes first.')).toBeVisible();
  await press('Save');
  await expect(hosts.getByRole('button', { name: /^Gull/ })).toBeVisible();
  expect(await farglassJson(['hosts', 'show', 'Gull'], { env: userEnvironment(home) })).toMatchObject({
    sshPortSpecified: true,
    sshPort: 2222,
    activeProfile: 2,
    launchProfiles: [
      { profileName: 'login node' },
      { numThreads: 0 },
      { numThreads: 8, bankSet: true, bank: 'my lab' },
    ],
  });

  await press('Export Host');
  const file = await ui.download(() => pick(/^Save as/));
  await press('Export Host');
  await pick(/VisIt's folder/);
  await expect(dialog.getByText("From VisIt's folder")).toBeVisible();
  expect(readFileSync(join(home, '.visit/hosts', file.name), 'utf8')).toBe(file.buffer.toString());

  await press('Delete');
  await pick(/^Delete this host/);
  await expect(hosts).not.toContainText('Gull');
  await ui.upload(() => press('Import VisIt profiles…'), file);
  await expect(dialog.getByRole('heading', { name: 'Gull' })).toBeVisible();
  await press('Duplicate');
  await expect(dialog.getByRole('heading', { name: 'Gull copy' })).toBeVisible();

  const dataTransfer = await page.evaluateHandle((text) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([text.slice(0, 200)], 'host_cut.xml'));
    transfer.items.add(new File([text], 'host_tern.xml'));
    return transfer;
  }, TERN);
  await hosts.dispatchEvent('drop', { dataTransfer });
  await expect(dialog.getByRole('heading', { name: 'Tern' })).toBeVisible();
  await expect(page.getByText(/host_cut\.xml, line \d/)).toBeVisible();
});

test.describe(() => {
  test.skip(!needsCluster('Checking a host'));

  test("checking a host asks before an imported profile's wrapper runs", async ({ start, cluster }) => {
    const { ui } = await start({ args: [`--ssh-config=${cluster.sshConfig}`] });
    const { dialog, field, tab, press } = await openEditor(ui);
    const caviness = readFileSync(packagePath('host-profiles/host_udel_caviness.xml'), 'utf8');
    const standIn = caviness
      .replace('"UDel IT-RCI - Caviness"', 'Stand-in')
      .replace(/>caviness[^<]*/g, '>cluster')
      .replace(/>16G</g, '><');
    await ui.upload(() => press('Import VisIt profiles…'), { name: 'host_x.xml', buffer: Buffer.from(standIn) });
    await expect(field('Host name')).toHaveValue('cluster');

    await tab('Check');
    await field('Bank').fill(WORKGROUPS[0]);
    await dialog.getByRole('checkbox', { name: /^Also start/ }).check();
    await press('Check this host');
    const question = ui.page.getByRole('dialog').filter({ hasText: 'workgroup -q workgroups' }).last();
    await expect(ui.page.getByRole('dialog')).toHaveCount(2);
    await ui.button(/^Allow/, question).click();
    const last = dialog
      .getByRole('list', { name: 'Steps' })
      .getByRole('listitem')
      .filter({ hasText: /^(Passed)?Engine/ });
    await expect(last).toHaveAttribute('data-state', 'passed');
    expect(await cluster.run('scontrol show job')).toContain(`Account=${WORKGROUPS[0]}`);
  });
});
