import { spawn } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import type { Readable, Writable } from 'node:stream';
import { DebugClient } from '@vscode/debugadapter-testsupport';
import type { DebugProtocol } from '@vscode/debugprotocol';
import { CUSTOM_PREFIX, type AdapterEvents, type LaunchOptions } from '../../protocol/adapter-messages';
import type { SimulationRequests } from '../../protocol/requests';
import type { Snapshot } from '../../protocol/snapshot';

export type Stopped = DebugProtocol.StoppedEvent['body'];
export type Motion = 'continue' | 'next' | 'stepIn' | 'stepOut' | 'stepBack' | 'reverseContinue' | 'pause' | 'restart';

const bundle = path.resolve(__dirname, '../../dist/debug-adapter.js');

/** An adapter's two streams. */
export interface Endpoint {
  readonly stdin: Writable;
  readonly stdout: Readable;
  readonly exited: Promise<unknown>;
  readonly pid?: number;
}

export function spawnAdapter(): Endpoint {
  const child = spawn(process.execPath, [bundle], { stdio: ['pipe', 'pipe', 'inherit'] });
  return { stdin: child.stdin, stdout: child.stdout, exited: once(child, 'exit'), pid: child.pid };
}

/** A DAP client for tests and benchmarks. */
export class AdapterClient extends DebugClient {
  /** Everything that went to the Debug Console. */
  readonly outputs: DebugProtocol.OutputEvent['body'][] = [];

  constructor(readonly adapter: Endpoint = spawnAdapter()) {
    super(process.execPath, bundle, 'scanline');
    this.connect(adapter.stdout, adapter.stdin);
    this.on('output', ({ body }: DebugProtocol.OutputEvent) => this.outputs.push(body));
  }

  /** Up to `initialized`. */
  async load(options: LaunchOptions, abilities: Partial<DebugProtocol.InitializeRequestArguments> = {}): Promise<void> {
    await this.initializeRequest({
      adapterID: 'scanline',
      pathFormat: 'path',
      supportsVariableType: true,
      ...abilities,
    });
    await Promise.all([this.event('initialized'), this.send('launch', options)]);
  }

  async close(): Promise<void> {
    this.adapter.stdin.end();
    await this.adapter.exited;
  }

  async event<Body>(name: string): Promise<Body> {
    const [{ body }] = (await once(this, name)) as [{ body: Body }];
    return body;
  }

  customEvent<Name extends keyof AdapterEvents>(name: Name): Promise<AdapterEvents[Name]> {
    return this.event(CUSTOM_PREFIX + name);
  }

  async ask<Method extends keyof SimulationRequests>(
    method: Method,
    params: SimulationRequests[Method]['params'],
  ): Promise<SimulationRequests[Method]['result']> {
    return (await this.send(CUSTOM_PREFIX + method, params)).body as SimulationRequests[Method]['result'];
  }

  async stopAfter(request: Promise<unknown>): Promise<Stopped> {
    return (await Promise.all([this.event<Stopped>('stopped'), request]))[0];
  }

  /** Sends `configurationDone`, and waits for the first stop. */
  runToFirstStop(): Promise<Stopped> {
    return this.stopAfter(this.configurationDoneRequest());
  }

  move(motion: Motion, granularity?: 'instruction'): Promise<Stopped> {
    return this.stopAfter(this.send(motion, { threadId: 1, granularity }));
  }

  async snapshot(): Promise<Snapshot> {
    return (await this.ask('describe', {})).snapshot;
  }

  /** Asks for snapshots, as the panel does, until one is wanted. */
  async snapshotWhere(isWanted: (snapshot: Snapshot) => boolean): Promise<Snapshot> {
    for (;;) {
      const [snapshot] = await Promise.all([this.customEvent('snapshot'), this.ask('wantSnapshot', {})]);
      if (isWanted(snapshot)) return snapshot;
    }
  }

  async frames(): Promise<DebugProtocol.StackFrame[]> {
    return (await this.stackTraceRequest({ threadId: 1 })).body.stackFrames;
  }

  output(category: string): string {
    return this.outputs.map((output) => (output.category === category ? output.output : '')).join('');
  }
}
