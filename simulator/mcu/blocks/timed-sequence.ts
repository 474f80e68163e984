import type { Cycle } from '../../units';
import type { ScheduledEvent } from '../core/scheduler';
import type { Hardware } from './hardware';
import { Peripheral } from './peripheral';
import type { RegisterBit } from './register-map';

const WINDOW_CYCLES = 4;

/** A bit such as EEMPE or WDCE, which allows a guarded write for four cycles and then clears itself. */
export class TimedSequence extends Peripheral<{ lastCycle: Cycle }> {
  private readonly expiry: ScheduledEvent;

  constructor(
    hardware: Hardware,
    readonly bit: RegisterBit,
  ) {
    super(hardware, { lastCycle: -1 });
    hardware.registers.leaveToHardware(bit);
    this.expiry = this.createEvent(() => bit.set(false));
  }

  /** For a write that ends at `cycle`. */
  isOpen(cycle: Cycle): boolean {
    return cycle <= this.state.lastCycle;
  }

  /** Opening it again does not make it last longer. */
  open(cycle: Cycle): void {
    if (this.bit.isSet) return;
    this.bit.set(true);
    this.state.lastCycle = cycle + WINDOW_CYCLES;
    this.expiry.at(this.state.lastCycle);
  }

  close(): void {
    this.bit.set(false);
    this.state.lastCycle = -1;
    this.expiry.cancel();
  }
}
