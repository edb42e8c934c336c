import { defineConfig } from '@playwright/test';
import { CHROMIUM } from './e2e/support/app.ts';

export default defineConfig({
  testDir: 'e2e/specs',
  // One at a time: the software renderer takes every core that there is.
  workers: 1,
  timeout: 180_000,
  expect: { timeout: 45_000 },
  forbidOnly: !!process.env.CI,
  reporter: 'list',
  use: { launchOptions: CHROMIUM, actionTimeout: 45_000 },
});
