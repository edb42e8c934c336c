import { test as base, expect } from '@playwright/test';
import { Cluster } from '../../cluster/cluster.ts';
import { type AppSettings, launchApp, type RunningApp } from '../../support/app.ts';
import { AppWindow } from './app-window.ts';

interface Fixtures {
  /** Starts the app. It is quit after the test, which fails if the page threw an error. */
  start(settings?: AppSettings): Promise<RunningApp & { ui: AppWindow }>;
}

export const test = base.extend<Fixtures, { cluster: Cluster }>({
  start: async ({ browser }, use, info) => {
    const apps: RunningApp[] = [];
    const errors: string[] = [];
    await use(async (settings) => {
      const app = await launchApp(browser, settings);
      apps.push(app);
      app.page.on('pageerror', (error) => errors.push(String(error.stack)));
      return { ...app, ui: new AppWindow(app.page) };
    });
    for (const app of apps) {
      if (info.status !== info.expectedStatus && !app.page.isClosed()) {
        await app.page.screenshot({ path: info.outputPath('window.png') });
      }
      await app.quit();
    }
    expect(errors).toEqual([]);
  },
  cluster: [
    // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern
    async ({}, use) => {
      const cluster = await Cluster.start();
      await use(cluster);
      await cluster.stop();
    },
    { scope: 'worker' },
  ],
});

export { expect };
