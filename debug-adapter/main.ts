// The debug adapter's process. It speaks DAP on stdin and stdout, and ends with its client.
import { Session } from './session';

const session = new Session(() => process.stdout.write('', () => process.exit(0)));
for (const signal of ['SIGTERM', 'SIGINT', 'SIGHUP'] as const) process.on(signal, () => session.shutdown());
// Stdin gives no `close` when it is a file or a terminal.
process.stdin.on('end', () => session.shutdown());
session.start(process.stdin, process.stdout);
