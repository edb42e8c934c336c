import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from '../support/cli.ts';
import { installExamplePlugins, writeSlope } from '../support/plugins.ts';
import { expect, test } from './support/fixtures.ts';

test('saved defaults, tables and widths come back, and plugins are managed from the window', async ({ start }) => {
  const home = scratchFolder();
  const plugins = installExamplePlugins(home);
  const data = writeSlope(home);
  writeFileSync(join(plugins, 'plots/draft.js'), '\nthrow new Error("not finished")');
  const config = join(home, 'my config');
  writeFileSync(config, readFileSync('electron/settings/fixtures/config-1', 'utf8'));

  const first = await start({ home, cwd: home, args: ['-config', config, '-o', data, '-debug', '4'] });
  let { ui, page } = first;
  await expect(page.getByText(/draft.js is not used: not finished \(line 2\)/)).toBeVisible();
  await ui.drawn('Pseudocolor height');
  await ui.button('Dismiss').click();
  await expect(ui.inspector).toContainText('sea ice');
  await ui.choose(ui.button('Add operator'), 'Lift');
  await ui.type(ui.field('Factor'), '0.5');
  await ui.drawn('Pseudocolor height');
  await ui.button('Make default').click();
  await page.getByRole('separator', { name: 'Width of the plot list' }).press('Shift+ArrowRight');
  const width = (await ui.plot('Pseudocolor height').boundingBox())!.width;
  await ui.choose(ui.button('Add plot'), 'Spikes');
  await ui.drawn('Spikes height');

  await ui.command('Plugins…');
  await expect(page.getByRole('listitem', { name: 'draft.js' })).toContainText('not finished');
  await ui.expectAccessible();
  await page.getByRole('switch', { name: 'Use Spikes' }).click({ force: true });
  await expect(ui.plot('Spikes height')).toHaveAttribute('data-state', 'failed');
  await page.getByRole('switch', { name: 'Use Spikes' }).click({ force: true });
  await ui.drawn('Spikes height');
  const spikes = join(plugins, 'plots/spikes.js');
  writeFileSync(spikes, readFileSync(spikes, 'utf8').replace('Length per unit', 'Reach'));
  await ui.button('Read Again').click();
  await page.keyboard.press('Escape');
  await expect(ui.field('Reach')).toHaveValue('1');

  await ui.command('Debug Logs…');
  await page.getByLabel('Lines with').fill('engine.draw');
  await expect(page.getByRole('log')).toContainText('"type":"Lift"');
  await page.keyboard.press('Escape');
  await ui.command('Settings…');
  await expect(page.getByRole('listitem', { name: 'Lift', exact: true }).last()).toContainText('Not saved');
  await ui.button('Save Settings', ui.dialog('Settings')).click();
  await expect(page.getByText(`Saved the settings in ${config}`)).toBeVisible();
  const session = join(home, 'kept');
  writeFileSync(session, (await ui.download(() => ui.command('Save Session'))).buffer);
  await first.quit();

  ({ ui, page } = await start({ home, args: ['-config', config, '-sessionfile', session] }));
  await ui.drawn('Spikes height');
  expect((await ui.plot('Pseudocolor height').boundingBox())!.width).toBeCloseTo(width, 0);
  await ui.choose(ui.button('Add operator'), 'Lift');
  await expect(ui.field('Factor')).toHaveValue('0.5');
  const { version } = JSON.parse(readFileSync('package.json', 'utf8'));
  expect(readFileSync(join(home, `.farglass/state${version}.txt`), 'utf8')).toBe('2\n');
});
