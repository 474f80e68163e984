import type { Mcu } from '../../mcu/mcu';
import type { Cycle } from '../../units';

/** How many cycles a time takes at the present clock. */
export function cyclesOf(mcu: Mcu, seconds: number): number {
  return Math.ceil(seconds * mcu.clock.hz);
}

/** Acts on the simulated clock, so that the outcome does not depend on how a run is sliced. */
export function repeatEvery(mcu: Mcu, seconds: number, action: (cycle: Cycle) => void): void {
  const event = mcu.core.scheduler.createEvent((due) => {
    event.at(due + cyclesOf(mcu, seconds));
    action(due);
  });
  event.at(cyclesOf(mcu, seconds));
}
