import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { _electron, type Browser, type LaunchOptions, type Page } from '@playwright/test';
import { packagePath } from '../../electron/paths.ts';
import { findChromium, QUIET_SOFTWARE_FLAGS } from '../../electron/web/browsers.ts';
import { scratchFolder, spawnCli, userEnvironment } from './cli.ts';

/** For `use.launchOptions` in Playwright's configuration. */
export const CHROMIUM: LaunchOptions = { executablePath: findChromium(), args: QUIET_SOFTWARE_FLAGS };

export interface AppSettings {
  /** The user's home folder. Pass an earlier app's to start again as the same user. */
  home?: string;
  /** A source to open, and `--ssh-config=FILE`. */
  args?: string[];
  cwd?: string;
  env?: Record<string, string>;
  viewport?: { width: number; height: number };
  colorScheme?: 'light' | 'dark';
  deviceScaleFactor?: number;
}

export interface RunningApp {
  page: Page;
  url: string;
  home: string;
  /** Of the main process. */
  pid: number;
  /** Resolves when the main process has ended. */
  ended: Promise<unknown>;
  /** As the user would, which ends the jobs. */
  quit(): Promise<void>;
  kill(): Promise<void>;
}

/** The binary, if it has been downloaded. Asking the package would start a download. */
function electronBinary(): string | undefined {
  const record = packagePath('node_modules/electron/path.txt');
  const binary = existsSync(record) && packagePath('node_modules/electron/dist', readFileSync(record, 'utf8').trim());
  return binary && existsSync(binary) && !process.env.FARGLASS_TEST_IN_BROWSER ? binary : undefined;
}

/** Starts the built app in the Electron window where that exists, and otherwise in the browser. */
export async function launchApp(browser: Browser, settings: AppSettings = {}): Promise<RunningApp> {
  const { home = scratchFolder(), args = [], viewport = { width: 1280, height: 720 } } = settings;
  const { cwd, colorScheme = 'light', deviceScaleFactor } = settings;
  const env = { ...userEnvironment(home), ...settings.env };
  const executablePath = electronBinary();
  if (executablePath) {
    const flags = [...QUIET_SOFTWARE_FLAGS, `--user-data-dir=${join(home, 'electron')}`];
    const app = await _electron.launch({
      executablePath,
      args: [packagePath(), ...flags, ...args],
      env,
      cwd,
      colorScheme,
    });
    const child = app.process();
    const ended = new Promise((resolve) => child.on('exit', resolve));
    const page = await app.firstWindow();
    await page.waitForURL(/^http/);
    await page.setViewportSize(viewport);
    const kill = async () => {
      child.kill('SIGKILL');
      await ended;
    };
    return {
      page,
      url: page.url(),
      home,
      pid: child.pid!,
      ended,
      quit: () => app.close().catch(() => undefined),
      kill,
    };
  }
  const { child, output, done } = spawnCli(['--no-open', ...args], { env, cwd });
  const url = await new Promise<string>((resolve, reject) => {
    child.stdout!.on('data', () => output.stdout.endsWith('\n') && resolve(output.stdout.trim()));
    void done.then(({ stderr }) => reject(new Error(`The app did not start: ${stderr}`)));
  });
  const context = await browser.newContext({ viewport, colorScheme, deviceScaleFactor });
  const page = await context.newPage();
  await page.goto(url);
  const end = async (signal: NodeJS.Signals) => {
    child.kill(signal);
    await done;
    await context.close();
  };
  return { page, url, home, pid: child.pid!, ended: done, quit: () => end('SIGINT'), kill: () => end('SIGKILL') };
}
