// The command, installed outside the checkout as a user would install it.
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { npm, root, run } from '../../scripts/setup/programs.mjs';

const scratch = mkdtempSync(path.join(tmpdir(), 'scanline-install-'));
const clone = path.join(scratch, 'clone');
const inClone = { cwd: clone, quiet: true };

// A repository of the files as they are now, committed or not, with nothing built.
beforeAll(async () => {
  const listed = await run(['git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard'], { quiet: true });
  for (const file of listed.split('\0')) {
    if (file && existsSync(path.join(root, file))) cpSync(path.join(root, file), path.join(clone, file));
  }
  const git = ['git', '-c', 'user.name=test', '-c', 'user.email=test@localhost', '-c', 'commit.gpgsign=false'];
  for (const args of [['init'], ['add', '.'], ['commit', '-m', 'Everything']]) await run([...git, ...args], inClone);
});

afterAll(() => rmSync(scratch, { recursive: true, force: true }));

async function expectToInstallAndRun(source: string, name: string) {
  const prefix = path.join(scratch, name);
  mkdirSync(prefix);
  // npm puts the checkout's own tools on PATH, which a user would not have.
  const folders = process.env.PATH!.split(path.delimiter).filter((folder) => !folder.includes('node_modules'));
  const there = { cwd: prefix, quiet: true, env: { ...process.env, PATH: folders.join(path.delimiter) } };
  await run(
    npm('install', '--global', '--prefix', prefix, '--prefer-offline', '--no-audit', '--no-fund', source),
    there,
  );

  const scanline = path.join(prefix, 'bin', 'scanline');
  await run([scanline, 'new', 'spi-595-bicolor', 'my board'], there);
  await run([scanline, 'build', 'my board'], there);
  const output = await run([scanline, 'run', 'my board', '--json'], there);
  const { display } = JSON.parse(output.slice(output.indexOf('{'), output.lastIndexOf('}') + 1)).displays;
  expect(display.refreshHz).toBeCloseTo(61, 0);
  expect(display.duty.red[0].map((duty) => Number(duty > 0.05)).join('')).toBe('00000111');
}

test('the command installs from `npm pack` and runs a template', async () => {
  symlinkSync(path.join(root, 'node_modules'), path.join(clone, 'node_modules'), 'junction');
  await run(npm('pack', '--pack-destination', scratch), inClone);
  const tarball = readdirSync(scratch).find((file) => file.endsWith('.tgz'))!;
  await expectToInstallAndRun(path.join(scratch, tarball), 'from-tarball');
});

test('the command installs from a git URL and runs a template', async () => {
  await expectToInstallAndRun(`git+${pathToFileURL(clone).href}`, 'from-git');
});
