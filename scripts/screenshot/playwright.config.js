import { defineConfig } from '@playwright/test';

// `npm run screenshot` takes the picture at the top of the README, by driving the built app.
export default defineConfig({ testMatch: 'inspect.js', timeout: 900_000, reporter: 'list' });
