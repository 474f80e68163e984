import type { Cycle } from '../../units';
import type { EventAction, ScheduledEvent } from '../core/scheduler';
import type { Hardware } from './hardware';
import { Peripheral } from './peripheral';

/** The flip-flops between a pin and what its edge does. Several edges can be on their way at once. */
export class EdgeDelay extends Peripheral<{ onTheirWay: number }> {
  private readonly arrival: ScheduledEvent;

  constructor(
    hardware: Hardware,
    private readonly cycles: number,
    kind: 'quiet' | 'loud',
    action: EventAction,
  ) {
    // Bit n stands for an edge that arrives n cycles after the first.
    super(hardware, { onTheirWay: 0 });
    const arrive = (cycle: Cycle): void => {
      const rest = this.state.onTheirWay & ~1;
      const gap = 31 - Math.clz32(rest & -rest);
      this.state.onTheirWay = rest >> gap;
      if (rest !== 0) this.arrival.at(cycle + gap);
      action(cycle);
    };
    this.arrival = kind === 'quiet' ? this.createQuietEvent(arrive) : this.createEvent(arrive);
  }

  push(cycle: Cycle): void {
    const due = cycle + this.cycles;
    if (this.state.onTheirWay === 0) this.arrival.at(due);
    this.state.onTheirWay |= 1 << (due - this.arrival.due);
  }
}
