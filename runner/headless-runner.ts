import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Simulation } from '../simulator/simulation';

/** Long enough to cost nothing, short enough for Ctrl-C to feel immediate. */
const SLICE_CYCLES = 2_000_000;
const TURN_MS = 50;

/** Runs a simulation as fast as it goes, in slices between which the process can be interrupted. */
export class HeadlessRunner {
  /** The time spent simulating, and on nothing else. */
  wallSeconds = 0;
  private lastTurn = performance.now();

  constructor(
    private readonly simulation: Simulation,
    private readonly signal?: AbortSignal,
  ) {
    // A new clock moves the cycle at which the time is up.
    simulation.mcu.clock.changed.on(() => simulation.mcu.core.requestStop());
  }

  /** Up to a simulated time since power-on. A `break` instruction does not stop it, as on a chip with no debugger. */
  async runTo(seconds: number): Promise<void> {
    const { simulation } = this;
    const { clock, core } = simulation.mcu;

    for (let end = clock.cycleAt(seconds); core.cycles < end; end = clock.cycleAt(seconds)) {
      const start = performance.now();
      simulation.run(Math.min(end, core.cycles + SLICE_CYCLES));
      const now = performance.now();
      this.wallSeconds += (now - start) / 1000;
      if (now - this.lastTurn < TURN_MS) continue;
      await nextTurn();
      this.signal?.throwIfAborted();
      this.lastTurn = performance.now();
    }
  }
}
