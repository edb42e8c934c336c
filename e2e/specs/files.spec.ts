import { mkdirSync, renameSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from '../support/cli.ts';
import { expect, test } from './support/fixtures.ts';
import { slabPart, writeSlab } from './support/slab.ts';

test('the file dialog filters, sorts, groups and pages', async ({ start }) => {
  const home = scratchFolder();
  mkdirSync(join(home, 'many'));
  for (let i = 0; i < 1200; i++) writeFileSync(join(home, 'many', `log${i}.out`), '');
  for (const step of [8, 9, 10]) writeFileSync(join(home, `wave${step}.vti`), slabPart(0, step));
  writeFileSync(join(home, '.secret'), '');
  writeFileSync(join(home, 'a.txt'), 'x'.repeat(1500));
  writeFileSync(join(home, 'b.txt'), 'x'.repeat(2500));
  utimesSync(join(home, 'b.txt'), 1e9, 1e9);
  const { page, ui } = await start({ home });
  await page.getByRole('button', { name: 'Open on this computer' }).click();
  const files = ui.dialog('Open a file');
  const rows = files.getByRole('option');

  await expect(rows).toHaveText([/^many/, /^a\.txt1\.5 kB/, /^b\.txt2\.5 kB.*2001/, /^wave\*\.vti database3 files/]);
  await files.getByLabel('Hidden files').check();
  await expect(files.getByRole('option', { name: '.secret' })).toBeVisible();
  await files.getByLabel('Hidden files').uncheck();
  await files.getByLabel('Filter').fill('*.txt');
  await ui.button('Sort by size').click();
  await expect(rows).toHaveText([/^many/, /^b\.txt/, /^a\.txt/]);
  await ui.button('Sort by modified').click();
  await expect(rows).toHaveText([/^many/, /^a\.txt/, /^b\.txt/]);
  await ui.button('Sort by name').click();

  await files.getByLabel('Group numbered files').uncheck();
  await ui.type(files.getByLabel('Path'), '~/many');
  await expect(files).toContainText('1,200 items');
  await files.getByRole('listbox').press('End');
  await expect(files.getByRole('option', { selected: true })).toContainText('log1199.out');
  expect(await rows.count()).toBeLessThan(60);

  await files.getByLabel('Group numbered files').check();
  await ui.button('Parent folder').click();
  await files.getByRole('option', { name: 'wave*.vti database' }).dblclick();
  await expect(ui.inspector).toContainText('80 to 81');
  await ui.command('Last Step');
  await expect(ui.inspector).toContainText('100 to 101');
  await ui.button('Open a file').click();
  await expect(files.getByRole('navigation', { name: 'Places' }).getByTitle(home)).toBeVisible();
});

test('a file that is missing, cut short or unknown gives its cause, and the plots stay', async ({ start }) => {
  const folder = scratchFolder();
  const slab = writeSlab(folder);
  writeFileSync(join(folder, 'notes.bin'), Buffer.from([0, 1, 2, 3, 255, 254, 0, 0, 7]));
  writeFileSync(join(folder, 'parts', 'part2_1.vti'), slabPart(2, 1).slice(0, 600));
  const { page, ui } = await start({ args: [slab] });
  await ui.drawn('Pseudocolor ramp');

  const files = await ui.browse('This computer');
  await ui.type(files.getByLabel('Path'), join(folder, 'gone.vtk'));
  await expect(files.getByRole('alert')).toContainText(/gone\.vtk.*(not exist|no such)|no file.*gone\.vtk/i);
  await ui.type(files.getByLabel('Path'), join(folder, 'notes.bin'));
  await expect(files.getByRole('alert')).toContainText(/notes\.bin.*format/i);
  await ui.button('Cancel', files).click();

  await ui.button('Next step').click();
  await expect(ui.inspector.getByRole('alert')).toContainText('part2_1.vti');
  await expect(ui.statusBar).toContainText('1 plot failed');
  await ui.expectAccessible();
  await ui.button('Next step').click();
  await expect(ui.inspector).toContainText('20 to 24');

  await test.step('a session whose data has moved', async () => {
    const session = await ui.download(() => ui.command('Save Session'));
    await ui.button('slab.pvd').click();
    await page.keyboard.press('Delete');
    await expect(page.getByRole('button', { name: 'Try the sample' })).toBeVisible();
    const moved = join(scratchFolder(), 'moved');
    renameSync(folder, moved);
    await ui.upload(() => ui.command('Open Session'), session);
    await ui.button('Find slab.pvd…').click();
    await ui.type(ui.dialog('Find slab.pvd').getByLabel('Path'), join(moved, 'slab.pvd'));
    await ui.drawn('Pseudocolor ramp');
    expect(await ui.query('MinMax')).toEqual([20, 24]);
  });
});

test('dropped files are taken for what they are', async ({ start }) => {
  const { page, ui } = await start();
  const drop = async (name: string, text: string) => {
    const dataTransfer = await page.evaluateHandle(
      ([fileName, content]) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([content], fileName));
        return transfer;
      },
      [name, text],
    );
    await page.getByRole('main').dispatchEvent('drop', { dataTransfer });
  };
  await drop('parts.visit', 'part0.vtk\npart1.vtk\n');
  await expect(page.getByRole('alert')).toContainText(/^Cannot read part0.vtk.*Use File > Open/);
  await ui.button('Dismiss').click();
  await drop('piece.vti', slabPart(1, 0));
  await expect(ui.inspector).toContainText('1 to 2');
  // The copy goes when the app ends, so it is no recent file.
  await page.keyboard.press('ControlOrMeta+K');
  await page.getByLabel('Search commands').fill('piece.vti');
  await expect(page.getByRole('option', { name: /piece\.vti/ })).toHaveCount(0);
  await page.keyboard.press('Escape');
  await drop(
    'look.xml',
    `<Object name="PseudocolorAttributes"><Field name="scaling" type="string">Log</Field>
     <Field name="smoothingLevel" type="int">2</Field></Object>`,
  );
  await expect(ui.field('Scale')).toHaveValue('Log');
  await expect(ui.inspector).toContainText(/no effect in Farglass: smoothingLevel/);
  await drop(
    'host_far.xml',
    '<Object name="MachineProfile"><Field name="host" type="string">far.invalid</Field></Object>',
  );
  await ui.button('Open a file').click();
  await ui.button(/^Host:/).click();
  await expect(page.getByRole('option', { name: /far\.invalid/ })).toBeVisible();
});
