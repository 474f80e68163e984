import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdtempSync, readdirSync, rmSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { root } from './bundles';

function install() {
  const folder = mkdtempSync(path.join(tmpdir(), 'scanline-start-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const [start, program] = ['debug-adapter.js', 'debug-adapter.program.js'].map((name) => {
    copyFileSync(path.join(root, 'dist', name), path.join(folder, name));
    return path.join(folder, name);
  });
  const run = () => execFileSync(process.execPath, [start], { input: '', encoding: 'utf8' });
  const cache = () =>
    path.join(
      folder,
      readdirSync(folder).find((name) => name.endsWith('.cache'))!,
    );
  return { program, run, cache };
}

test('the adapter accepts the bytecode that it kept, and replaces a damaged file', () => {
  const { run, cache } = install();
  run();
  const { mtimeMs } = statSync(cache());
  run();
  expect(statSync(cache()).mtimeMs).toBe(mtimeMs);
  truncateSync(cache(), 1000);
  run();
  expect(statSync(cache()).size).toBeGreaterThan(1000);
});

test('a changed program of the same length does not run as the old one', () => {
  const { program, run } = install();
  for (const word of ['old', 'new']) {
    writeFileSync(program, `process.stdout.write('${word}')`);
    expect(run()).toBe(word);
  }
});
