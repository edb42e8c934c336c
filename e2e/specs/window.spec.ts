import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { farglassJson, scratchFolder } from '../support/cli.ts';
import { expect, test } from './support/fixtures.ts';
import { VIRIDIS } from './support/pixels.ts';
import { writeSlab } from './support/slab.ts';

const PLOT = 'Pseudocolor ramp';

test('the sample is one click away, and plays', async ({ start }) => {
  const { page, ui } = await start({ colorScheme: 'dark' });
  await page.getByRole('button', { name: 'Try the sample' }).click();
  await ui.drawn('Pseudocolor density');
  const before = await ui.pixels();
  expect(before.colored).toBeGreaterThan(0.08);
  await ui.expectAccessible();
  await ui.type(page.getByLabel('Step', { exact: true }), '8');
  await ui.button('Loop').click();
  await ui.button('Play').click();
  await expect(page.getByLabel('Step', { exact: true })).toHaveValue('11');
  await expect(ui.button('Play')).toBeVisible();
  expect((await ui.pixels()).image.data.equals(before.image.data)).toBe(false);
});

test('a file is opened, sliced and queried by keyboard alone', async ({ start }) => {
  const home = scratchFolder();
  writeSlab(join(home, 'run'));
  const { page, ui } = await start({ home });
  const { keyboard } = page;
  await expect(page.getByRole('main')).toBeVisible();
  await keyboard.press('ControlOrMeta+O');
  for (const name of ['run', 'slab.pvd']) {
    await expect(page.getByLabel('Filter')).toBeFocused();
    await keyboard.type(name);
    await expect(page.getByRole('option', { name, selected: true })).toBeVisible();
    await keyboard.press('Enter');
  }
  await ui.drawn(PLOT);
  await keyboard.press('.');
  await expect(ui.inspector).toContainText('10 to 14');
  for (const command of ['add slice', 'query numzones']) {
    await keyboard.press('ControlOrMeta+K');
    await expect(page.getByLabel('Search commands')).toBeFocused();
    await keyboard.type(command);
    await ui.expectAccessible();
    await keyboard.press('Enter');
    await expect(ui.button('Slice')).toBeVisible();
  }
  await expect(ui.queries.getByTestId('query-text')).toContainText('number of zones');
  await keyboard.press('ControlOrMeta+Z');
  await expect(ui.button('Slice')).toBeHidden();
  await keyboard.press('ControlOrMeta+Shift+Z');
  await expect(ui.button('Slice')).toBeVisible();
});

test('the inspector edits, refuses, saves and loads', async ({ start }) => {
  const { page, ui } = await start({ args: [writeSlab(scratchFolder())] });
  await ui.drawn(PLOT);
  await ui.field('Lighting').uncheck();

  await test.step('a field keeps the focus and its text while the plot follows it', async () => {
    await ui.field('Fix maximum').check();
    await expect(ui.field('Maximum')).toHaveValue('4');
    await ui.field('Maximum').fill('1.');
    await expect.poll(async () => (await ui.pixels()).find(VIRIDIS.high).share).toBeGreaterThan(0.07);
    await page.keyboard.type('5');
    await expect(ui.field('Maximum')).toHaveValue('1.5');
    await page.keyboard.type('x');
    await page.keyboard.press('Enter');
    await expect(ui.inspector.getByRole('alert')).toHaveText('"1.5x" is not a number.');
    await ui.type(ui.field('Maximum'), '2');
  });

  await test.step('attribute files', async () => {
    const saved = await ui.download(() => ui.button('Save attributes').click());
    expect(saved.buffer.toString()).toMatch(/<Field name="max" type="double">2<\/Field>/);
    await ui.button('Reset to defaults').click();
    await expect(ui.field('Fix maximum')).not.toBeChecked();
    await ui.upload(() => ui.button('Load attributes').click(), saved);
    await expect(ui.field('Maximum')).toHaveValue('2');
  });

  await test.step('colour table, variable and domains', async () => {
    await ui.choose(ui.field('Colour table'), 'gray');
    await expect.poll(async () => (await ui.pixels()).colored).toBeLessThan(0.002);
    await ui.choose(ui.field('Variable'), 'stripe');
    await ui.inspector.getByRole('group', { name: 'Domains' }).getByLabel('3').uncheck();
    expect(await ui.query('MinMax')).toEqual([0, 2]);
  });

  await test.step('a second view, with its own background', async () => {
    await ui.button('New View').click();
    await ui.button('Copy the plots of view 1').click();
    await ui.drawn('Pseudocolor stripe', 1);
    await ui.button('Annotations and Camera').click();
    await ui.field('Background').fill('#204080');
    await expect.poll(async () => (await ui.pixels(1)).find([32, 64, 128]).share).toBeGreaterThan(0.2);
    expect((await ui.pixels(0)).find([32, 64, 128]).share).toBe(0);
    await ui.expectAccessible();
  });
});

test('an expression is written, plotted, followed over time and exported', async ({ start }) => {
  const slab = writeSlab(scratchFolder());
  const { page, ui } = await start({ args: [slab] });
  await ui.drawn(PLOT);

  await ui.button('Expressions').click();
  const editor = ui.dialog('Expressions');
  await editor.getByLabel('Name').fill('twice');
  await editor.getByLabel('Definition').fill('2 * rump + 1');
  await expect(editor.locator('.expression-fault')).toHaveText('rump');
  await expect(editor.getByRole('status')).toContainText('Did you mean "ramp"?');
  await ui.expectAccessible();
  await editor.getByLabel('Definition').fill('2 * ');
  await page.keyboard.type('ram');
  await editor.getByRole('option', { name: /^ramp/ }).click();
  await ui.button('Save and plot').click();
  await ui.drawn('Pseudocolor twice');
  expect(await ui.query('MinMax')).toEqual([0, 8]);

  await ui.button('Over time').click();
  expect(await ui.chartRows()).toEqual([
    [0, 0, 8],
    [0.5, 20, 28],
    [1, 40, 48],
  ]);

  await ui.command('Export Database');
  const name = ui.dialog('Export Database').getByRole('textbox', { name: 'Name' });
  await ui.type(name, 'parts');
  await expect(ui.dialog('Export Database').getByRole('alert')).toContainText('is there already');
  await ui.type(name, 'doubled');
  await expect(page.getByRole('status').filter({ hasText: 'Wrote' })).toBeVisible();
  const index = join(dirname(slab), 'doubled.vtm');
  expect(existsSync(index)).toBe(true);
  expect((await farglassJson(['query', index, 'MinMax', '--var', 'twice'])).value).toEqual([0, 8]);

  await expect(ui.button('Use a log scale')).toBeHidden();
  await ui.button('Expressions').click();
  await editor.getByText('New expression').click();
  await editor.getByLabel('Name').fill('steep');
  await editor.getByLabel('Definition').fill('10^(1.1 * ramp)');
  await ui.button('Save and plot').click();
  await expect(ui.inspector).toContainText('The values span 4 decades');
  await ui.button('Use a log scale').click();
  await expect(ui.field('Scale')).toHaveValue('Log');
});

test('a pick, a lineout and a threshold give the numbers of the data', async ({ start }) => {
  const { ui } = await start({ args: [writeSlab(scratchFolder())] });
  await ui.choose(ui.button('Add operator'), 'Slice');
  await ui.field('Normal along').selectOption('Z axis');
  await ui.field('Project to 2D').check();
  await ui.button('Pick').click();
  await ui.page.getByRole('toolbar').getByText('Node').click();
  await ui.drawn(PLOT);
  const { width, height } = (await ui.view().boundingBox())!;
  const middle = (await ui.pixels()).find(VIRIDIS.middle, 4);
  const at = (offset: number) => ({ x: middle.x * width + offset, y: middle.y * height });

  await ui.view().click({ position: at(0) });
  await expect(ui.queries.getByTestId('query-value')).toHaveText('2');
  await ui.button('Follow over time').click();
  expect((await ui.chartRows()).map(([, value]) => value)).toEqual([2, 12, 22]);

  await ui.button('Lineout').click();
  await ui.view().dragTo(ui.view(), { sourcePosition: at(-80), targetPosition: at(80) });
  await expect(ui.queries.getByLabel('Result', { exact: true }).getByRole('option', { selected: true })).toContainText(
    'Lineout',
  );
  const rows = (await ui.chartRows()).filter(([, value]) => Number.isFinite(value));
  expect(rows.length).toBeGreaterThan(3);
  for (const [distance, value] of rows) expect(value - rows[0][1]).toBeCloseTo(distance - rows[0][0], 4);

  await ui.button('Bypass Slice').click();
  await ui.choose(ui.button('Add operator'), 'Threshold');
  await ui.type(ui.field('From'), '2.9');
  expect((await ui.query('Volume'))[0]).toBeCloseTo(2.5, 12);
  await ui.field('In range at').selectOption('All nodes');
  expect((await ui.query('Volume'))[0]).toBeCloseTo(2, 12);
});
