import { CommanderError } from 'commander';
import { UserError } from '../project/problem';
import { explainFileError } from '../toolchain/file-errors';
import { printProblems } from './print-problems';

export const ExitStatus = { done: 0, failed: 1, invalid: 2 } as const;

/** Prints what went wrong, never as a stack trace, and gives the exit status. */
export function reportFailure(thrown: unknown): number {
  // Commander has printed its own message, or the help or version that was asked for.
  if (thrown instanceof CommanderError) return thrown.exitCode === 0 ? ExitStatus.done : ExitStatus.invalid;
  const error = explainFileError(thrown);
  if (error instanceof UserError) {
    printProblems(error.problems);
    return ExitStatus[error.kind];
  }
  const reason = error instanceof Error ? error.message : String(error);
  printProblems([{ severity: 'error', message: `Scanline met a fault of its own: ${reason}` }]);
  return ExitStatus.failed;
}
