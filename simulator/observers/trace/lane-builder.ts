import { BUSY, type TraceLane } from '../../../protocol/analysis';
import type { Level } from '../../../protocol/board';
import type { Cycle } from '../../units';

/** Builds one net's waveform with at most two entries for each pixel, however many edges it is given. */
export class LaneBuilder {
  private readonly cycles: Cycle[];
  private readonly levels: (Level | typeof BUSY)[];
  /** Where the pixel of the last edge ends. */
  private pixelEnd = -Infinity;
  private lastCycle: Cycle = -Infinity;
  private lastLevel: Level;
  private isBusy = false;

  constructor(
    private readonly net: number,
    private readonly from: Cycle,
    private readonly cyclesPerPixel: number,
    startLevel: Level,
  ) {
    this.cycles = [from];
    this.levels = [startLevel];
    this.lastLevel = startLevel;
  }

  add(cycle: Cycle, level: Level): void {
    if (cycle >= this.pixelEnd) this.startPixel(cycle, level);
    else if (!this.isBusy) this.addToPixel(cycle, level);
    this.lastCycle = cycle;
    this.lastLevel = level;
  }

  finish(): TraceLane {
    this.endBusyStretch();
    return { net: this.net, cycles: this.cycles, levels: this.levels };
  }

  private startPixel(cycle: Cycle, level: Level): void {
    const { from, cyclesPerPixel } = this;
    this.endBusyStretch();
    this.cycles.push(cycle);
    this.levels.push(level);
    this.pixelEnd = Math.max(cycle + 0.5, from + (Math.floor((cycle - from) / cyclesPerPixel) + 1) * cyclesPerPixel);
  }

  private addToPixel(cycle: Cycle, level: Level): void {
    const { cycles, levels } = this;
    const last = levels.length - 1;
    // Levels that a net passes through while one cycle settles take no time.
    if (cycle === this.lastCycle) {
      levels[last] = level;
      return;
    }
    this.isBusy = true;
    const joinsLastStretch = levels[last - 2] === BUSY && cycles[last] - cycles[last - 1] < this.cyclesPerPixel;
    if (joinsLastStretch) cycles.length = levels.length = last - 1;
    else levels[last] = BUSY;
  }

  private endBusyStretch(): void {
    if (!this.isBusy) return;
    this.isBusy = false;
    this.cycles.push(this.lastCycle);
    this.levels.push(this.lastLevel);
  }
}
