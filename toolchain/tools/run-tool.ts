import type { ChildProcess, ChildProcessByStdio, SpawnOptions } from 'node:child_process';
import type { Readable } from 'node:stream';
import spawn from 'cross-spawn';
import { UserError } from '../../project/problem';

export interface RunOptions {
  readonly cwd?: string;
  /** Added to this process's environment. */
  readonly env?: Readonly<Record<string, string>>;
  /** Hands `program` to the user's shell as a line. Only for a line that the user wrote. */
  readonly shell?: boolean;
  readonly onLine?: (line: string) => void;
  /** Output as it arrives, for a tool that shows progress within a line. */
  readonly onText?: (text: string) => void;
  /** Aborting ends the tool and all that it started, and rejects with the signal's reason. */
  readonly signal?: AbortSignal;
}

export interface ToolRun {
  readonly succeeded: boolean;
  /** `exit status 2`, or the signal that ended it. */
  readonly ending: string;
  /** Both streams, in the order of their arrival. */
  readonly lines: readonly string[];
}

const MAX_LINES_KEPT = 20_000;
const MAX_LINE_LENGTH = 8192;
const GRACE_MS = 2000;

/** Runs a program to its end, with nothing on its standard input. */
export function runTool(program: string, args: readonly string[], options: RunOptions = {}): Promise<ToolRun> {
  const { cwd, env, shell, onLine, onText, signal } = options;
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted();
    const child = start(program, args, {
      cwd,
      // Messages are parsed, so they must be in English. gcc records PWD, which keeps a linked folder's own name.
      env: { ...process.env, LANGUAGE: 'en', LC_MESSAGES: 'C', ...(cwd && { PWD: cwd }), ...env },
      shell,
      // In a process group of its own, what it starts can be ended with it.
      detached: process.platform !== 'win32',
      windowsHide: true,
    });
    const lines: string[] = [];
    const take = (line: string): void => {
      if (lines.length < MAX_LINES_KEPT) lines.push(line);
      onLine?.(line);
    };
    readLines(child.stdout, take);
    readLines(child.stderr, take);
    if (onText) for (const stream of [child.stdout, child.stderr]) stream.on('data', onText);

    const timers: NodeJS.Timeout[] = [];
    const end = (): void => {
      // SIGTERM first, so that make and gcc delete the file that they were writing.
      endWithDescendants(child, 'SIGTERM');
      timers.push(setTimeout(() => endWithDescendants(child, 'SIGKILL'), GRACE_MS));
    };
    signal?.addEventListener('abort', end);
    child.on('error', (error) => reject(cannotRun(program, error)));
    // A server that the tool left running would hold its output open for ever.
    child.on('exit', () => timers.push(setTimeout(() => child.stdio.forEach((pipe) => pipe?.destroy()), GRACE_MS)));
    child.on('close', (status, endedBy) => {
      timers.forEach(clearTimeout);
      signal?.removeEventListener('abort', end);
      if (signal?.aborted) reject(signal.reason);
      else resolve({ succeeded: status === 0, ending: endedBy ?? `exit status ${status}`, lines });
    });
  });
}

type Tool = ChildProcessByStdio<null, Readable, Readable>;

/** Node's own `spawn` refuses Windows' batch files, such as `build.bat` and `npm`. */
function start(program: string, args: readonly string[], options: SpawnOptions): Tool {
  try {
    return spawn(program, args, { ...options, stdio: ['ignore', 'pipe', 'pipe'] }) as Tool;
  } catch (error) {
    throw cannotRun(program, error as NodeJS.ErrnoException);
  }
}

function cannotRun(program: string, { code, message }: NodeJS.ErrnoException): UserError {
  const cause = code === 'ENOENT' || code === 'ENOTDIR' ? 'there is no such program' : message;
  return new UserError('failed', `Cannot run "${program}": ${cause}. Check its name, and that it is installed.`);
}

function readLines(stream: NodeJS.ReadableStream, take: (line: string) => void): void {
  let unfinished = '';
  stream.setEncoding('utf8');
  stream.on('data', (text: string) => {
    const parts = (unfinished + text).split('\n').map((line) => line.slice(0, MAX_LINE_LENGTH));
    unfinished = parts.pop() ?? '';
    for (const line of parts) take(line.replace(/\r$/, ''));
  });
  stream.on('end', () => {
    if (unfinished !== '') take(unfinished);
  });
}

function endWithDescendants(child: ChildProcess, signal: NodeJS.Signals): void {
  if (child.pid === undefined) return;
  if (process.platform === 'win32') {
    spawn('taskkill', ['/pid', String(child.pid), '/t', '/f'], { windowsHide: true }).on('error', () => child.kill());
    return;
  }
  try {
    process.kill(-child.pid, signal);
  } catch {
    // It has ended already.
  }
}
