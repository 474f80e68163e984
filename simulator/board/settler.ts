import type { Cycle } from '../units';
import type { BoardSignals } from './board-signals';
import type { NetWord } from './net-word';

/** Work that waits in a queue, at most once however often it is woken. */
export class Reaction {
  isQueued = false;
  next: Reaction | undefined = undefined;

  constructor(
    private readonly queue: ReactionQueue,
    readonly action: (cycle: Cycle) => void,
  ) {}

  wake(): void {
    if (this.isQueued) return;
    this.isQueued = true;
    this.next = this.queue.head;
    this.queue.head = this;
  }
}

export class ReactionQueue {
  head: Reaction | undefined = undefined;

  take(): Reaction | undefined {
    const { head } = this;
    if (head !== undefined) {
      this.head = head.next;
      head.isQueued = false;
    }
    return head;
  }

  run(cycle: Cycle): void {
    for (let reaction = this.take(); reaction !== undefined; reaction = this.take()) reaction.action(cycle);
  }
}

/**
 * Brings the board to rest in waves. In each wave, all outputs that were set move together; then all parts that this
 * woke read their inputs and set their outputs for the next. So parts on one edge all sample before any output moves.
 */
export class Settler {
  /** Nets with several drivers. They move in the same wave as their drivers. */
  readonly junctions = new ReactionQueue();
  readonly parts = new ReactionQueue();
  /** After the parts, so that a latch on the same edge takes the bits from before the shift. */
  readonly shifts = new ReactionQueue();
  readonly afterShifts = new ReactionQueue();
  /** Once the board is at rest: a level that lasts no time gives no light. */
  readonly observers = new ReactionQueue();
  /** Only ever compared with itself, so it is no part of the saved state. */
  wave = 0;
  pending: NetWord | undefined = undefined;
  /** Whether an input has woken anything, or an output was set, since the board last settled. */
  isAwake = false;
  /** A board that needs more waves than this has a loop that never rests. */
  mostWaves = 0;

  constructor(private readonly signals: BoardSignals) {}

  /** Serves what the present wave woke, and all the waves that follow from it. */
  settle(cycle: Cycle): void {
    const { junctions, parts, shifts, afterShifts, observers } = this;
    for (let waves = 0; ; waves++) {
      if (junctions.head !== undefined) {
        junctions.run(cycle);
        this.commitPending(cycle);
      }
      if (parts.head !== undefined) parts.run(cycle);
      // Not `run`: at a call site of its own, the one kind of action that comes here is inlined.
      for (let shift = shifts.take(); shift !== undefined; shift = shifts.take()) shift.action(cycle);
      if (afterShifts.head !== undefined) afterShifts.run(cycle);
      if (this.pending === undefined) break;
      if (waves === this.mostWaves) {
        this.giveUp(cycle);
        break;
      }
      this.wave++;
      this.commitPending(cycle);
    }
    if (observers.head !== undefined) observers.run(cycle);
    this.isAwake = false;
  }

  private commitPending(cycle: Cycle): void {
    let word = this.pending;
    this.pending = undefined;
    for (; word !== undefined; word = word.nextPending) word.commit(cycle);
  }

  /** Outputs stay as they are, until their part is next woken. */
  private giveUp(cycle: Cycle): void {
    let restlessNet = -1;
    for (let word = this.pending; word !== undefined; word = word.nextPending) {
      restlessNet = Math.max(restlessNet, word.abandon());
    }
    this.pending = undefined;
    if (restlessNet >= 0) this.signals.oscillated.emit(restlessNet, cycle);
  }
}
