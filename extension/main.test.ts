import path from 'node:path';
import { build } from 'esbuild';
import { expect, test } from 'vitest';

test('activation loads no library, and of the other folders only a few small files', async () => {
  const { metafile } = await build({
    absWorkingDir: path.resolve(__dirname, '..'),
    entryPoints: ['extension/main.ts'],
    bundle: true,
    platform: 'node',
    mainFields: ['module', 'main'],
    external: ['vscode'],
    metafile: true,
    write: false,
  });
  const loaded = new Set(['extension/main.ts']);
  for (const file of loaded) {
    for (const { path: imported, kind, external } of metafile.inputs[file].imports) {
      if (kind !== 'dynamic-import' && !external) loaded.add(imported);
    }
  }
  const outside = [...loaded].filter((file) => !file.startsWith('extension/'));
  expect(outside).toContain('project/problem.ts');
  expect(outside.filter((file) => file.includes('node_modules'))).toEqual([]);
  expect(outside.reduce((bytes, file) => bytes + metafile.inputs[file].bytes, 0)).toBeLessThan(30_000);
});
