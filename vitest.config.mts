import { configDefaults, defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    projects: [
      {
        test: {
          name: 'unit',
          include: ['**/*.test.{ts,tsx}'],
          exclude: [...configDefaults.exclude, '.vscode-test/**', 'dist/**', 'test/editor/**'],
          // Many tests start a compiler. The limit is for catching hangs, not for measuring.
          testTimeout: 120_000,
          hookTimeout: 120_000,
        },
      },
    ],
  },
});
