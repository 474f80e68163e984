import { spawn } from 'node:child_process';
import path from 'node:path';
import { expect } from 'vitest';
import { repositoryRoot } from '../support/firmware';
import { folderWith } from '../support/projects';

export const cliPath = path.join(repositoryRoot, 'dist/cli.js');

export interface Ended {
  status: number | null;
  stdout: string;
  stderr: string;
}

/** Starts the real command line in a folder. */
export function start(cwd: string, args: string[], env: Record<string, string> = {}) {
  const child = spawn(process.execPath, [cliPath, ...args], { cwd, env: { ...process.env, NO_COLOR: '1', ...env } });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'] as const) {
    child[name].setEncoding('utf8').on('data', (text: string) => (output[name] += text));
  }
  const ended = new Promise<Ended>((resolve) => child.on('close', (status) => resolve({ status, ...output })));
  const says = (text: string) =>
    new Promise<void>((resolve) => child.stderr.on('data', () => output.stderr.includes(text) && resolve()));
  return { child, ended, says };
}

export async function scanline(cwd: string, args: string[], env?: Record<string, string>) {
  const ended = await start(cwd, args, env).ended;
  expect(ended.stderr).not.toMatch(/^\s+at .*:\d+:\d+|a fault of its own/m);
  return ended;
}

/** `scanline run --json`, which must succeed. */
export async function runJson(cwd: string, args: string[] = [], env?: Record<string, string>) {
  const { status, stdout, stderr } = await scanline(cwd, ['run', '--json', ...args], env);
  expect(status, stderr).toBe(0);
  return { ...JSON.parse(stdout), stderr };
}

/** The environment of a machine with no tools. */
export function bareMachine() {
  const empty = folderWith();
  return { PATH: empty, HOME: empty };
}
