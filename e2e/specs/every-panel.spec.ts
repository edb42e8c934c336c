import { join } from 'node:path';
import { ACTIONS } from '../../shared/actions.ts';
import { scratchFolder } from '../support/cli.ts';
import type { AppWindow } from './support/app-window.ts';
import { expect, test } from './support/fixtures.ts';
import { writeSlab } from './support/slab.ts';

/** Names a folder that gets a picture of each state in each theme, to be looked at. */
const PICTURES = process.env.FARGLASS_SCREENSHOTS;

/** These end in the system's own file chooser. */
const NATIVE = ['open-session'];
const DIALOGS = ACTIONS.filter(({ id, label }) => (label.endsWith('…') || id === 'about') && !NATIVE.includes(id));

async function inspect(ui: AppWindow, name: string) {
  const { page } = ui;
  for (const colorScheme of ['dark', 'light'] as const) {
    await page.emulateMedia({ colorScheme });
    await expect(page.locator('html')).toHaveAttribute('data-mantine-color-scheme', colorScheme);
    await page.evaluate(() =>
      Promise.allSettled(
        document
          .getAnimations()
          .filter(({ effect }) => effect?.getTiming().iterations !== Infinity)
          .map(({ finished }) => finished),
      ),
    );
    if (PICTURES) await page.screenshot({ path: join(PICTURES, `${name}-${colorScheme}.png`) });
    // A theme changes nothing but colours.
    await ui.expectAccessible({ coloursOnly: colorScheme === 'dark' });
  }
  const overflowing = await page.evaluate(() =>
    [...document.querySelectorAll('html, [role=dialog]')]
      .filter((box) => box.scrollWidth > box.clientWidth + 1 || box.getBoundingClientRect().bottom > innerHeight + 1)
      .map((box) => box.textContent?.slice(0, 60)),
  );
  expect(overflowing).toEqual([]);
}

test('every dialog and panel fits 1280x720 and passes axe, in both themes', async ({ start }) => {
  const home = scratchFolder();
  const slab = writeSlab(join(home, 'run'));
  const { page, ui } = await start({ home });
  await expect(page.getByRole('button', { name: 'Try the sample' })).toBeVisible();
  await inspect(ui, 'welcome');
  await ui.open('This computer', slab);
  await ui.drawn('Pseudocolor ramp');

  for (const { id, label } of DIALOGS) {
    await test.step(label, async () => {
      await (id === 'palette' ? page.keyboard.press('ControlOrMeta+K') : ui.command(label));
      await expect(page.getByRole('dialog')).toBeVisible();
      await inspect(ui, id);
      await page.keyboard.press('Escape');
    });
  }
  for (const label of ['Annotations and Camera', 'Queries', 'Python Commands']) {
    await test.step(label, async () => {
      await ui.command(label);
      await inspect(ui, label);
    });
  }
});
