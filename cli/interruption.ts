import { constants } from 'node:os';

/**
 * Gives the signal that Ctrl-C aborts. A command then ends its tools and removes half-written files before it exits.
 * A second Ctrl-C finds no listener, and ends the process at once.
 */
export function watchForInterruption(): AbortSignal {
  const controller = new AbortController();
  for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    process.once(name, () => {
      process.exitCode = 128 + constants.signals[name];
      controller.abort();
    });
  }
  // A reader that has seen enough, such as `head`, closes its pipe. That is no failure of the command.
  for (const stream of [process.stdout, process.stderr]) {
    stream.on('error', (error: NodeJS.ErrnoException) => {
      if (error.code !== 'EPIPE') throw error;
    });
  }
  return controller.signal;
}
