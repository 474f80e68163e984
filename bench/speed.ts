// Our speed with the board attached, against native simavr's with none.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { median, type Figure } from './figure';
import { megahertzOf, runHeadless, workloadFolder } from './headless';

const targets = { idle: 3, bitbang: 3, busy: 1.5 };
const ROUNDS = 9;
const SIMULATED_SECONDS = 10;

export async function measureSpeed(): Promise<Figure[]> {
  const scratch = mkdtempSync(path.join(tmpdir(), 'scanline-bench-'));
  try {
    const simavr = path.join(scratch, 'simavr-speed');
    execFileSync('cc', ['-O2', workloadFolder('simavr-speed.c'), '-o', simavr, '-lsimavr', '-lelf']);
    return Object.entries(targets).flatMap(([name, target]) => compare(simavr, name, target));
  } finally {
    rmSync(scratch, { recursive: true });
  }
}

/** The two take turns, so that a machine that slows down for a while slows both. */
function compare(simavr: string, name: string, target: number): Figure[] {
  const folder = workloadFolder(name);
  const rounds = Array.from({ length: ROUNDS }, () => {
    const run = runHeadless(folder, SIMULATED_SECONDS);
    const args = [path.join(folder, '.scanline/firmware.elf'), 'atmega328p', String(run.cycles)];
    const lines = execFileSync(simavr, args, { encoding: 'utf8', stdio: 'pipe' }).trim().split('\n');
    return { ours: megahertzOf(run), theirs: Number(lines.at(-1)) };
  });
  const unit = 'Mcycles/s';
  return [
    { name: `${name}: Scanline`, value: median(rounds.map(({ ours }) => ours)), unit },
    {
      name: `${name}: Scanline's interpreter`,
      value: megahertzOf(runHeadless(folder, 2, '--engine', 'interpreter')),
      unit,
    },
    { name: `${name}: simavr`, value: median(rounds.map(({ theirs }) => theirs)), unit },
    {
      name: `${name}: ratio`,
      value: median(rounds.map(({ ours, theirs }) => ours / theirs)),
      unit: 'x',
      atLeast: target,
    },
  ];
}
