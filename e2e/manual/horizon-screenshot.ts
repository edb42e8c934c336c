/** Remakes docs/images/horizons.png. After `npm run build`: `npx tsx e2e/manual/horizon-screenshot.ts`. */
import { chromium } from '@playwright/test';
import { packagePath } from '../../electron/paths.ts';
import { writeMerger } from '../../server/readers/cactus/testing/merger.ts';
import { AppWindow, PATIENCE_MS } from '../specs/support/app-window.ts';
import { CHROMIUM, launchApp } from '../support/app.ts';
import { scratchFolder } from '../support/cli.ts';

const browser = await chromium.launch(CHROMIUM);
const args = [writeMerger(scratchFolder())];
const app = await launchApp(browser, { args, viewport: { width: 1440, height: 860 } });
const { page } = app;
const ui = new AppWindow(page);
page.setDefaultTimeout(2 * PATIENCE_MS);
try {
  await ui.button('Spin arrows').click();
  await ui.drawn('Vector horizons/center/spinArrow');
  await ui.button('Trajectories').click();
  await ui.type(page.getByLabel('Step', { exact: true }), '6');
  await ui.drawn('Pseudocolor horizons/trajectory/time');
  await page.waitForFunction(() => !document.querySelector('[data-settled=false], [data-state=computing]'));
  // The scratch folder's name would differ in every picture.
  await ui.inspector.getByText(args[0]).evaluate((path) => path.replaceChildren('~/runs/merger'));
  await page.mouse.move(720, 850);
  await page.screenshot({ path: packagePath('docs/images/horizons.png') });
} finally {
  await app.quit();
  await browser.close();
}
