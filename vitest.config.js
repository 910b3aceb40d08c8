import { defineConfig } from 'vitest/config';

// `test/unit` needs only this repository. `test/peers` needs the test data in ../shared, and Debian's imaging programs.
export default defineConfig({
  test: { include: ['**/*.test.ts'], dir: 'test/unit', maxWorkers: '100%', testTimeout: 120_000, hookTimeout: 120_000 },
});
