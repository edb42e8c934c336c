import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeCube } from '../in-situ/support.ts';
import { scratchFolder } from '../support/cli.ts';
import { PATIENCE_MS } from './support/app-window.ts';
import { expect as expectBriefly, test } from './support/fixtures.ts';
import { Pixels } from './support/pixels.ts';

const expect = expectBriefly.configure({ timeout: PATIENCE_MS });

const ACTIONS = `
- action: add_pipelines
  pipelines: {cut: {f: {type: 3slice}}}
- action: add_scenes
  scenes: {s: {plots: {p: {type: pseudocolor, field: x, pipeline: cut}}, renders: {r: {bg_color: [0, 1, 0], camera: {azimuth: 30}}}}}
- action: add_triggers`;

test("a run is followed from its first file, drawn by Ascent's actions, and saved cycle by cycle", async ({
  start,
}) => {
  const folder = scratchFolder();
  const write = (step: number) => writeCube(join(folder, `out_${step}.vtk`), 10 * step);
  writeFileSync(join(folder, 'ascent_actions.yaml'), ACTIONS);
  const { page, ui } = await start({ args: [write(0)] });
  const following = page.getByRole('region', { name: 'Following' });
  const newest = following.getByLabel('Stay on the newest');
  const time = page.getByTestId('time');
  await ui.drawn('Pseudocolor layer');

  await ui.button('Follow').click();
  await expect(following).toContainText('Following out_*.vtk: 1 step.');
  await ui.open('This computer', join(folder, 'ascent_actions.yaml'));
  await expect(page.getByText('add_triggers: Farglass lacks this action.')).toBeVisible();
  await ui.drawn('Pseudocolor x');
  [1, 2].forEach(write);
  await expect(time).toHaveText('t = 0.2');

  await ui.button('Previous step').click();
  await expect(newest).not.toBeChecked();
  write(3);
  await expect(following).toContainText('4 steps');
  await expect(time).toHaveText('t = 0.1');
  await ui.command('Undo');
  await ui.drawn('Pseudocolor layer');
  await expect(following).toContainText('4 steps');
  await expect(time).toHaveText('t = 0.1');
  await ui.command('Redo');
  await newest.check();
  await expect(time).toHaveText('t = 0.3');

  const images = join(folder, 'images');
  await ui.button('Save Images…').click();
  const dialog = ui.dialog('Save an Image per Cycle');
  await dialog.getByLabel('Folder on this computer').fill(images);
  for (const side of ['Width', 'Height']) await dialog.getByLabel(side).fill('240');
  await dialog.getByLabel('Also the 3 steps before').uncheck();
  await ui.button('Start', dialog).click();
  await expect.poll(() => existsSync(join(images, 'image_0030.png'))).toBe(true);
  write(4);
  await expect(page.getByRole('region', { name: 'Saving images' })).toContainText('2 images saved');
  expect(readdirSync(images)).toEqual(['image_0030.png', 'image_0040.png']);
  const saved = new Pixels(readFileSync(join(images, 'image_0040.png')));
  expect([saved.image.width, saved.find([0, 255, 0]).share > 0.3]).toEqual([240, true]);
});
