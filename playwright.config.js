import { defineConfig } from '@playwright/test';

// The tests drive what is in `dist`: build first. `test/support/app/launch.ts` picks Electron or Chromium.
export default defineConfig({
  testDir: 'test/e2e',
  workers: 1,
  timeout: 180_000,
  expect: { timeout: 60_000 },
  reporter: 'list',
});
