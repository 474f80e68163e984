// Takes the place of avr8js's queue of interrupts, which is private and so cannot be saved or restored.
import type { Stateful } from '../../stateful';
import type { Cycle } from '../../units';

/** Which interrupts are asking to run. */
export class Interrupts implements Stateful<number> {
  /** One bit for each vector whose flag and enable bit are both set. */
  pending = 0;
  private readonly entryActions: (((cycle: Cycle) => void) | undefined)[] = [];

  /** A peripheral calls this whenever its flag or enable bit changes. A request stands until it is withdrawn. */
  request(vector: number, active: boolean): void {
    this.pending = active ? this.pending | (1 << vector) : this.pending & ~(1 << vector);
  }

  /** For flags that the hardware clears when their vector is taken. Level flags, such as UDRE, have no such action. */
  onEntry(vector: number, action: (cycle: Cycle) => void): void {
    this.entryActions[vector] = action;
  }

  /** Takes the pending vector with the highest priority, which is the lowest number. */
  acknowledge(cycle: Cycle): number {
    const vector = 31 - Math.clz32(this.pending & -this.pending);
    this.entryActions[vector]?.(cycle);
    return vector;
  }

  saveState(): number {
    return this.pending;
  }

  restoreState(pending: number): void {
    this.pending = pending;
  }
}
