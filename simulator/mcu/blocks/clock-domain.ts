import { Signal } from '../../signal';
import type { Cycle } from '../../units';
import { NEVER, type ScheduledEvent } from '../core/scheduler';
import type { Hardware } from './hardware';
import { Peripheral } from './peripheral';

interface DomainState {
  isPowered: boolean;
  isClocked: boolean;
  /** While the clock is stopped: how far off each held event was. */
  cyclesLeft: readonly number[];
}

/** The clock of one peripheral, which sleep and PRR can stop. */
export class ClockDomain extends Peripheral<DomainState> {
  /** The clock stopped or started. */
  readonly changed = new Signal<Cycle>();
  private readonly held: ScheduledEvent[] = [];

  constructor(hardware: Hardware) {
    super(hardware, { isPowered: true, isClocked: true, cyclesLeft: [] });
  }

  /** While PRR has it off, writes to the peripheral's registers are lost. */
  get isPowered(): boolean {
    return this.state.isPowered;
  }

  get isClocked(): boolean {
    return this.state.isClocked;
  }

  /** These events come no nearer while the clock is stopped. */
  hold(events: readonly ScheduledEvent[]): void {
    this.held.push(...events);
  }

  update(isPowered: boolean, isAwake: boolean, cycle: Cycle): void {
    const { state, held } = this;
    state.isPowered = isPowered;
    if (state.isClocked === (isPowered && isAwake)) return;
    state.isClocked = !state.isClocked;
    if (state.isClocked) {
      state.cyclesLeft.forEach((left, index) => held[index].at(cycle + left));
      state.cyclesLeft = [];
    } else {
      state.cyclesLeft = held.map(({ due }) => (due === NEVER ? NEVER : due - cycle));
      for (const event of held) event.cancel();
    }
    this.changed.emit(cycle);
  }
}
