import { defineConfig } from '@playwright/test';
import { PATIENCE_MS } from './e2e/specs/support/app-window.ts';
import { CHROMIUM } from './e2e/support/app.ts';

export default defineConfig({
  testDir: 'e2e/specs',
  // One alone leaves a quarter of two cores idle, and the software renderer has no use for more.
  workers: 2,
  timeout: 300_000,
  expect: { timeout: PATIENCE_MS },
  forbidOnly: !!process.env.CI,
  reporter: 'list',
  use: { launchOptions: CHROMIUM, actionTimeout: PATIENCE_MS },
});
