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
  ) {}

  /** Up to a simulated time since power-on. A `break` instruction does not stop it, as on a chip with no debugger. */
  async runTo(seconds: number): Promise<void> {
    const { simulation } = this;
    const { clock, core } = simulation.mcu;
    // Firmware can change its clock, so the last cycle is worked out anew for each slice.
    for (let end = clock.cycleAt(seconds); core.cycles < end; end = clock.cycleAt(seconds)) {
      const start = performance.now();
      simulation.run(core.cycles + sliceOf(end - core.cycles));
      const now = performance.now();
      this.wallSeconds += (now - start) / 1000;
      if (now - this.lastTurn < TURN_MS) continue;
      await nextTurn();
      this.signal?.throwIfAborted();
      this.lastTurn = performance.now();
    }
  }
}

/** The prescaler divides by at most 256. Slices this short cannot pass the end, even if it is set in one of them. */
function sliceOf(cyclesLeft: number): number {
  return Math.min(SLICE_CYCLES, Math.ceil(cyclesLeft / 256));
}
