import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { folderWithData, needsPython } from '../scripting/support.ts';
import { expect, test } from './support/fixtures.ts';

test.skip(!needsPython('Rings in the window'));

test('rings follow a horizon from the form, and their lines and the horizon are exported', async ({ start }) => {
  const folder = join(folderWithData(), 'data', 'orbit');
  const { page, ui } = await start({ args: [join(folder, 'field.visit')] });
  await ui.drawn('Mesh mesh');
  await ui.choose(ui.button('Add plot'), 'Field lines');
  await page.getByText('IntegralCurve', { exact: true }).click();
  await ui.field('Start from').selectOption('Rings');
  await ui.type(ui.field('Follow horizons'), '1');
  await ui.type(ui.field('Radii'), '0.5 2');
  await expect(ui.field('Direction')).toHaveValue('Outward');
  await ui.drawn('Field lines B');
  expect(await ui.query('SpatialExtents')).toEqual([-3, 1, -2, 2, -5, 5].map((bound) => expect.closeTo(bound, 1)));

  await ui.command('Export Database');
  const dialog = ui.dialog('Export Database');
  await dialog.getByLabel('Steps', { exact: true }).selectOption('series');
  await ui.type(dialog.getByRole('textbox', { name: 'Name' }), 'Lines');
  await expect(page.getByRole('status').filter({ hasText: 'Wrote 1 series' })).toBeVisible();
  expect(readdirSync(join(folder, 'Lines'))).toEqual(['data0.vtu', 'data1.vtu', 'data2.vtu']);

  await ui.command('Open…');
  await ui.type(ui.dialog('Open a file').getByLabel('Path'), join(folder, 'Trajectory_AhA.dat'));
  await ui.button('Export…').click();
  await ui.type(ui.dialog('Export Horizons').getByLabel('Folder'), join(folder, 'holes'));
  await expect(page.getByRole('status').filter({ hasText: 'Wrote 2 series' })).toBeVisible();
});
