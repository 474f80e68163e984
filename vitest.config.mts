import { configDefaults, defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    projects: [
      {
        test: {
          name: 'unit',
          include: ['**/*.test.{ts,tsx}'],
          exclude: [...configDefaults.exclude, '.vscode-test/**', 'dist/**', 'test/editor/**', 'test/package/**'],
          globalSetup: 'test/support/unit-setup.ts',
          // Loading the simulator afresh for each file would take a fifth of the time.
          isolate: false,
          // Each simulation reserves 32 MB and touches little of it, but glibc would learn to clear it all.
          env: { MALLOC_MMAP_THRESHOLD_: '1048576' },
          execArgv: ['--max-semi-space-size=64'],
          // Many tests start a compiler. The limit is for catching hangs, not for measuring.
          testTimeout: 120_000,
          hookTimeout: 120_000,
        },
      },
      {
        test: {
          name: 'install',
          include: ['test/package/*.test.ts'],
          sequence: { groupOrder: 2 },
          testTimeout: 400_000,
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
