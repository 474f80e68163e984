import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { Event } from '@vscode/debugadapter';
import type { DebugProtocol } from '@vscode/debugprotocol';
import { CUSTOM_PREFIX, type AdapterEvents } from '../protocol/adapter-messages';

/** The other end of the session, with its ways to count lines and to name files. */
export class Client {
  abilities: Partial<DebugProtocol.InitializeRequestArguments> = {};
  private heldEvents: DebugProtocol.Event[] | undefined = undefined;

  constructor(private readonly sendEvent: (event: DebugProtocol.Event) => void) {}

  send<Sent extends DebugProtocol.Event>(name: string, body?: Sent['body']): void {
    const event = new Event(name, body);
    if (this.heldEvents === undefined) this.sendEvent(event);
    else this.heldEvents.push(event);
  }

  sendCustom<Name extends keyof AdapterEvents>(name: Name, body: AdapterEvents[Name]): void {
    this.send(CUSTOM_PREFIX + name, body);
  }

  /** What a request causes is told after its response. */
  holdEventsDuring(answer: () => void): void {
    const held: DebugProtocol.Event[] = (this.heldEvents = []);
    try {
      answer();
    } finally {
      this.heldEvents = undefined;
      for (const event of held) this.sendEvent(event);
    }
  }

  invalidate(area: 'variables' | 'stacks'): void {
    if (this.abilities.supportsInvalidatedEvent)
      this.send<DebugProtocol.InvalidatedEvent>('invalidated', { areas: [area] });
  }

  /** The number of the client's first column. */
  get firstColumn(): number {
    return this.abilities.columnsStartAt1 === false ? 0 : 1;
  }

  toLine(line: number): number {
    return this.abilities.linesStartAt1 === false ? line - 1 : line;
  }

  fromLine(line: number): number {
    return this.abilities.linesStartAt1 === false ? line + 1 : line;
  }

  toSource(file: string): DebugProtocol.Source {
    return { name: path.basename(file), path: this.abilities.pathFormat === 'uri' ? pathToFileURL(file).href : file };
  }

  fromPath(clientPath: string): string {
    return path.resolve(/^file:/i.test(clientPath) ? fileURLToPath(clientPath) : clientPath);
  }
}
