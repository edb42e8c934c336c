import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { packagePath } from '../../electron/paths.ts';
import { folderWithData, needsPython } from '../scripting/support.ts';
import { CLI, userEnvironment } from '../support/cli.ts';
import { AppWindow, PATIENCE_MS } from './support/app-window.ts';
import { expect, test } from './support/fixtures.ts';

test("-cli shows a window that the prompt and the user share, which opens VisIt's sessions", async ({ page }, info) => {
  test.skip(!needsPython('The prompt with a window'));
  const cwd = folderWithData();
  const [browser, asked, session] = ['browser', 'asked', 'saved.session'].map((name) => join(cwd, name));
  copyFileSync(packagePath('electron/sessions/fixtures/two-windows.session'), session);
  writeFileSync(browser, `#!/bin/sh\necho "$1" > ${asked}.new && mv ${asked}.new ${asked}\n`, { mode: 0o755 });
  const env = { ...userEnvironment(), WAYLAND_DISPLAY: 'staged', BROWSER: browser, PYTHONUNBUFFERED: '1' };
  const prompt = spawn(process.execPath, [CLI, '-cli', '-forceinteractivecli'], { cwd, env });
  const ended = once(prompt, 'exit');
  let printed = '';
  prompt.stdout.on('data', (text) => {
    printed += text;
  });
  const answers = async (line: string, answer: string): Promise<void> => {
    prompt.stdin.write(`${line}\n`);
    await expect.poll(() => printed, { timeout: PATIENCE_MS }).toContain(answer);
  };
  try {
    await expect.poll(() => existsSync(asked), { timeout: PATIENCE_MS }).toBe(true);
    await page.goto(readFileSync(asked, 'utf8').trim());
    const ui = new AppWindow(page);
    await answers('OpenDatabase("data/cube.vtk"), AddPlot("Pseudocolor", "temp"), DrawPlots()', '(1, 1, 1)');
    await ui.drawn('Pseudocolor temp');

    await ui.open('localhost', session);
    await expect(page.getByText(/passed over: the Spreadsheet plot of alpha/)).toBeVisible();
    await ui.drawn('Pseudocolor doubled');
    await page.screenshot({ path: info.outputPath('session.png') });
    await answers('SetActivePlots(0), Query("Max"), GetQueryOutputValue()', ', 6.0)');
    await answers(
      'RestoreSessionWithDifferentSources("saved.session", 0, "data/wave03.vtk"), GetPlotList().GetPlots(2).activeFlag',
      '(1, 1)',
    );
    await answers(
      'SetActiveWindow(1), Query("Max"), GetQueryOutputValue(), GetWindowInformation().windowSize',
      '8.0, (400, 300))',
    );
  } finally {
    prompt.stdin.end();
  }
  expect(await ended).toEqual([0, null]);
});
