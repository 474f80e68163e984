// The debug adapter's process. It speaks DAP on stdin and stdout, and ends with its client.
import { setFlagsFromString } from 'node:v8';
import { Session } from './session';

// Checkpoints die old, and V8 would let the heap grow to four times what is alive before it collected them.
setFlagsFromString('--heap-growing-percent=30');
// V8 refuses bytecode that was kept under other flags than those that the next start has.
process.prependListener('exit', () => setFlagsFromString('--heap-growing-percent=0'));

const session = new Session(() => {
  process.stdout.write('', () => process.exit(0));
  // A client that has stopped reading would keep that write from ending.
  setTimeout(() => process.exit(0), 3000);
});
for (const signal of ['SIGTERM', 'SIGINT', 'SIGHUP'] as const) process.on(signal, () => session.shutdown());
// Stdin gives no `close` when it is a file or a terminal.
process.stdin.on('end', () => session.shutdown());
session.start(process.stdin, process.stdout);
