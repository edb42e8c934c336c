import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { needsPython, readPng, runScript } from '../scripting/support.ts';
import { scratchFolder } from '../support/cli.ts';
import { expect, test } from './support/fixtures.ts';
import { writeSlab } from './support/slab.ts';

const saveAs = (path: string): string =>
  `s = SaveWindowAttributes(); s.family = 0; s.width = 300; s.fileName = ${JSON.stringify(path)}; SetSaveWindowAttributes(s); print(SaveWindow())`;

test('the command window records clicks, runs scripts and macros, and keeps its tabs', async ({ start }, info) => {
  test.skip(!needsPython('The command window'));
  const home = scratchFolder();
  mkdirSync(join(home, '.farglass'));
  writeFileSync(
    join(home, '.farglass', 'visitrc'),
    'RegisterMacro("Add the mesh", lambda: (AddPlot("Mesh", "mesh"), DrawPlots()))',
  );
  const { page, ui } = await start({ home, args: [writeSlab(home)] });
  await ui.drawn('Pseudocolor ramp');
  await ui.command('Python Commands');
  const panel = page.getByRole('region', { name: 'Commands' });
  const output = panel.getByRole('log');
  const run = async (tab: number, text: string): Promise<void> => {
    await panel.getByRole('tab', { name: `Script ${tab}` }).click();
    await panel.getByRole('textbox').fill(text);
    await ui.button('Run', panel).click();
  };

  await ui.button('Record', panel).click();
  await ui.choose(ui.button('Add operator'), 'Clip');
  await ui.command('Last Step');
  const { x, y } = (await ui.view().boundingBox())!;
  await page.mouse.move(x + 300, y + 100);
  await page.mouse.down();
  await page.mouse.move(x + 360, y + 130, { steps: 2 });
  await page.mouse.up();
  await ui.drawn('Pseudocolor ramp');
  await ui.button('Stop recording', panel).click();
  await page.screenshot({ path: info.outputPath('recorded.png') });

  await run(2, saveAs(join(home, 'clicked.png')));
  await expect(output).toContainText('clicked.png');
  const recorded = readFileSync(join(home, '.farglass', 'script1.py'), 'utf8');
  expect(recorded).toMatch(/AddOperator\("Clip"\).*SetTimeSliderState\(2\).*viewNormal/s);
  const { stderr } = await runScript(recorded + saveAs(join(home, 'replayed.png')));
  expect(stderr).toBe('');
  expect(readPng(join(home, 'replayed.png')).data.equals(readPng(join(home, 'clicked.png')).data)).toBe(true);

  await ui.button('Add the mesh', panel).click();
  await ui.drawn('Mesh mesh');
  await run(3, 'kept = 42; print("looping")\nwhile True: pass');
  await expect(output).toContainText('looping');
  await ui.button('Stop', panel).click();
  await run(3, 'print(kept, GetNumPlots(), "plots"); 1 / 0');
  await expect(output).toContainText(/KeyboardInterrupt.*42 2 plots.*script3.py", line 1.*ZeroDivisionError/s);
  await ui.expectAccessible();
  await page.screenshot({ path: info.outputPath('ran.png') });
  await ui.command('Undo');
  await expect(ui.plot('Mesh mesh')).toBeHidden();

  await page.reload();
  await ui.command('Python Commands');
  await expect(panel.getByRole('textbox')).toContainText('AddPlot("Pseudocolor", "ramp", 0, 0)');
});
