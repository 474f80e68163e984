import { execFileSync } from 'node:child_process';
import path from 'node:path';

const cli = path.resolve(__dirname, '../dist/cli.js');

export const workloadFolder = (name: string): string => path.join(__dirname, 'workloads', name);

export interface HeadlessRun {
  readonly cycles: number;
  readonly wallSeconds: number;
}

/** `scanline run` in a process of its own, so that each run pays for warming up as a user's does. */
export function runHeadless(folder: string, seconds: number, ...flags: string[]): HeadlessRun {
  const args = [cli, 'run', folder, '--for', `${seconds}s`, '--json', ...flags];
  return JSON.parse(execFileSync(process.execPath, args, { encoding: 'utf8', stdio: 'pipe' })) as HeadlessRun;
}

export const megahertzOf = ({ cycles, wallSeconds }: HeadlessRun): number => cycles / wallSeconds / 1e6;
