import { defineConfig } from '@playwright/test';
import { PATIENCE_MS } from './e2e/specs/support/app-window.ts';
import { CHROMIUM } from './e2e/support/app.ts';

export default defineConfig({
  testDir: 'e2e/specs',
  // One at a time: the software renderer takes every core that there is.
  workers: 1,
  timeout: 300_000,
  expect: { timeout: PATIENCE_MS },
  forbidOnly: !!process.env.CI,
  reporter: 'list',
  use: { launchOptions: CHROMIUM, actionTimeout: PATIENCE_MS },
});
