import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Browser, chromium } from '@playwright/test';
import { SceneDriver } from '../specs/support/scene-driver.ts';
import { CHROMIUM, launchApp, type RunningApp } from '../support/app.ts';

interface Window {
  browser: Browser;
  app: RunningApp;
  driver: SceneDriver;
}

/** The real app in Chromium, in a small window, since it is drawn in software. */
export async function withWindow<Result>(work: (window: Window) => Promise<Result>): Promise<Result> {
  process.env.FARGLASS_TEST_IN_BROWSER = '1';
  const browser = await chromium.launch(CHROMIUM);
  try {
    const app = await launchApp(browser, { viewport: { width: 1000, height: 500 } });
    const driver = await SceneDriver.attach(app);
    return await work({ browser, app, driver }).finally(() => {
      driver.peer.close();
      return app.quit();
    });
  } finally {
    await browser.close();
  }
}

export function enginePid({ home }: RunningApp): number {
  const engines = join(home, '.farglass', 'state', 'engines');
  const [only, ...others] = readdirSync(engines);
  if (others.length > 0) throw new Error('The engine was started more than once.');
  return JSON.parse(readFileSync(join(engines, only, 'address.json'), 'utf8')).pid;
}

/** The busiest of Chromium's processes of a type. It keeps idle renderers beside the page's. */
export async function browserPid(browser: Browser, wanted: 'renderer' | 'GPU'): Promise<number> {
  const session = await browser.newBrowserCDPSession();
  const { processInfo } = await session.send('SystemInfo.getProcessInfo');
  await session.detach();
  return processInfo.filter(({ type }) => type === wanted).sort((a, b) => b.cpuTime - a.cpuTime)[0].id;
}
