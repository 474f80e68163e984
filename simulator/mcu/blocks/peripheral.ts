import type { Cycle } from '../../units';
import type { ResetCause } from '../core/core';
import type { EventAction, ScheduledEvent } from '../core/scheduler';
import type { Hardware, Resettable } from './hardware';

/**
 * A piece of the chip with state beyond its registers, which the core saves. `State` is flat, and what it refers to is
 * never changed in place, so a shallow copy saves it.
 */
export abstract class Peripheral<State extends object> implements Resettable {
  protected readonly state: State;
  protected readonly events: ScheduledEvent[] = [];

  constructor(
    protected readonly hardware: Hardware,
    private readonly stateAtReset: State,
  ) {
    this.state = { ...stateAtReset };
    hardware.members.push(this);
  }

  /** The core has already cleared the I/O registers. */
  reset(cycle: Cycle, cause: ResetCause): void {
    Object.assign(this.state, this.stateAtReset, this.keptAcrossReset?.());
    for (const event of this.events) event.cancel();
    this.afterReset?.(cycle, cause);
  }

  saveState(): State {
    return { ...this.state };
  }

  restoreState(state: State): void {
    Object.assign(this.state, state);
  }

  protected keptAcrossReset?(): Partial<State>;
  protected afterReset?(cycle: Cycle, cause: ResetCause): void;

  /** An event that a reset cancels. */
  protected createEvent(action: EventAction): ScheduledEvent {
    return this.own(this.hardware.core.scheduler.createEvent(action));
  }

  protected createQuietEvent(action: EventAction): ScheduledEvent {
    return this.own(this.hardware.core.scheduler.createQuietEvent(action));
  }

  private own(event: ScheduledEvent): ScheduledEvent {
    this.events.push(event);
    return event;
  }
}
