import { defineConfig } from '@playwright/test';
import { usesElectron } from './test/support/app/launch.ts';

// The tests drive what is in `dist`: build first. `test/support/app/launch.ts` picks Electron or Chromium.
export default defineConfig({
  testDir: 'test/e2e',
  // A browser has no native menu, and is told no dropped paths.
  testIgnore: usesElectron ? [] : 'use-the-desktop.spec.ts',
  workers: 1,
  timeout: 180_000,
  expect: { timeout: 60_000 },
  reporter: 'list',
});
