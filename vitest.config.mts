import { configDefaults, defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    projects: [
      {
        test: {
          name: 'unit',
          include: ['**/*.test.{ts,tsx}'],
          exclude: [...configDefaults.exclude, '.vscode-test/**', 'dist/**', 'test/editor/**'],
          globalSetup: 'test/support/unit-setup.ts',
          // Loading the simulator afresh for each file would take a fifth of the time.
          isolate: false,
          // Many tests start a compiler. The limit is for catching hangs, not for measuring.
          testTimeout: 120_000,
          hookTimeout: 120_000,
        },
      },
      {
        test: {
          name: 'editor',
          include: ['test/editor/*.test.ts'],
          globalSetup: 'test/editor/harness/global-setup.ts',
          // One worker runs every file, so that they share a browser and its cache of the editor's code.
          isolate: false,
          maxWorkers: 1,
          sequence: { groupOrder: 1 },
          testTimeout: 240_000,
          hookTimeout: 120_000,
          expect: { poll: { timeout: 60_000, interval: 100 } },
        },
      },
    ],
  },
});
