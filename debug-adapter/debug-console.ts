import type { DebugProtocol } from '@vscode/debugprotocol';
import type { Client } from './client';

const BURST_CHARACTERS = 64_000;
const CHARACTERS_PER_SECOND = 4_000;
/** Each event costs the editor about as much as this many characters. */
const EVENT_CHARACTERS = 40;

type OutputBody = DebugProtocol.OutputEvent['body'];

/** One kind of text for the Debug Console. A flood is cut short, so that it cannot stall the editor. */
export class ConsoleChannel {
  private allowance = BURST_CHARACTERS;
  private refilledAt = performance.now();
  private isFlooded = false;

  constructor(
    private readonly client: Client,
    private readonly category: 'console' | 'stdout' | 'stderr',
    private readonly floodNotice: string,
  ) {}

  write(text: string, place: Pick<OutputBody, 'source' | 'line'> = {}): void {
    if (text === '') return;
    const now = performance.now();
    const earned = ((now - this.refilledAt) / 1000) * CHARACTERS_PER_SECOND;
    this.allowance = Math.min(BURST_CHARACTERS, this.allowance + earned);
    this.refilledAt = now;
    // It waits for half of the allowance, so that a lasting flood shows as passages and not as crumbs.
    if (this.isFlooded && this.allowance < BURST_CHARACTERS / 2) return;

    const shown = text.slice(0, Math.max(0, this.allowance));
    this.allowance -= shown.length + EVENT_CHARACTERS;
    this.isFlooded = shown.length < text.length;
    if (shown !== '') this.send({ category: this.category, output: shown, ...place });
    if (this.isFlooded) this.send({ category: 'console', output: `\n[${this.floodNotice}]\n` });
  }

  private send(body: OutputBody): void {
    this.client.send<DebugProtocol.OutputEvent>('output', body);
  }
}

export class DebugConsole {
  readonly notes: ConsoleChannel;
  readonly errors: ConsoleChannel;
  readonly logPoints: ConsoleChannel;
  readonly serial: ConsoleChannel;

  constructor(client: Client) {
    this.notes = new ConsoleChannel(client, 'console', 'Too much output. Some is left out.');
    this.errors = new ConsoleChannel(client, 'stderr', 'Too many errors. Some are left out.');
    this.logPoints = new ConsoleChannel(client, 'console', 'Too many log messages. Some are left out.');
    this.serial = new ConsoleChannel(
      client,
      'stdout',
      'Too much serial text. Some is left out here; the Serial view of the board panel has the newest.',
    );
  }
}
