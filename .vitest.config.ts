import { defineConfig } from 'vitest/config';

const UNIT = 'test/**/*.unit.test.ts';
const COMPAT = 'test/**/*.compat.test.ts';
const TOOLS = 'test/tools/**';

const withBuild = {
  globalSetup: ['test/support/build-first.ts', 'test/support/registry-starter.ts'],
  testTimeout: 120_000,
  hookTimeout: 120_000,
};

export default defineConfig({
  test: {
    maxWorkers: '100%',
    coverage: { include: ['src/**/*.ts'], reporter: ['text-summary', 'html'] },
    projects: [
      { test: { name: 'unit', include: [UNIT], exclude: [TOOLS], testTimeout: 60_000 } },
      { test: { name: 'integration', include: ['test/**/*.test.ts'], exclude: [UNIT, COMPAT, TOOLS], ...withBuild } },
      { test: { name: 'compat', include: [COMPAT], exclude: [TOOLS], ...withBuild } },
    ],
  },
});
