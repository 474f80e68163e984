import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { repositoryRoot } from './firmware';

export const STEP_BYTES = 39;

/** The state of simavr's ATmega328P after each instruction of each program, as test/oracles/simavr-steps.c writes it. */
export function stepsInSimavr(programs: Uint8Array[]) {
  const folder = mkdtempSync(path.join(tmpdir(), 'scanline-simavr-'));
  try {
    const oracle = path.join(folder, 'simavr-steps');
    const source = path.join(repositoryRoot, 'test/oracles/simavr-steps.c');
    execFileSync('cc', [source, '-o', oracle, '-lsimavr', '-lelf']);
    const input = Buffer.concat(programs.flatMap((bytes) => [Uint8Array.of(bytes.length, bytes.length >> 8), bytes]));
    return execFileSync(oracle, { input, maxBuffer: 2 ** 28 });
  } finally {
    rmSync(folder, { recursive: true });
  }
}
