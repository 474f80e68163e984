// Reads the trace as a shift register would: bits on rising clock edges, in bursts.
import type { Level } from '../../../protocol/board';
import type { EdgeLog } from '../../board/edge-log';
import type { Origin } from '../../mcu/core/call-stack';
import type { Cycle } from '../../units';
import { HIGH, LOW } from '../wiring';
import type { ShiftLine } from './shift-lines';

/** Several times the slowest bit in a loop, such as Arduino's `shiftOut`. */
export const PAUSE_CYCLES = 1000;
/** How far to look for the ends of a burst: more bits than the longest chain of parts holds. */
export const LONGEST_BURST_BITS = 16_384;

export interface BurstVisitor {
  /** Each returns `true` to end the walk. */
  bit(cycle: Cycle, value: number, origin: Origin): unknown;
  /** With the latch net that moved, if one did. */
  end(cycle: Cycle, latch: number | undefined): unknown;
}

export function isRising(level: Level, previous: Level): boolean {
  return level === HIGH && previous === LOW;
}

/** A latch ends a burst. Where there is none, a pause does, or the turn of another clock. */
export class BurstReader {
  private readonly enders: readonly number[];

  constructor(
    private readonly edges: EdgeLog,
    readonly line: ShiftLine,
    allLines: readonly ShiftLine[],
  ) {
    const otherClocks = allLines.map(({ clock }) => clock).filter((net) => net !== line.clock && net !== line.data);
    this.enders = line.latches.length > 0 ? line.latches : otherClocks;
  }

  /**
   * The cycle of the first bit of the burst that is under way at `cycle`; `cycle` itself when none is. A burst whose
   * latch never comes has no start within reach, and is taken to start after its longest gap.
   */
  burstStart(cycle: Cycle): Cycle {
    const { edges, line } = this;
    let [start, bits] = [cycle, 0];
    let [longestGap, afterLongestGap] = [0, cycle];
    const from = line.latches.length > 0 ? edges.oldest : cycle - PAUSE_CYCLES * LONGEST_BURST_BITS;
    edges.walkBackwards([line.clock, ...this.enders], from, cycle, (net, at, level, previous) => {
      if (net !== line.clock || this.isPause(start - at)) return true;
      if (!isRising(level, previous)) return false;
      if (bits > 0 && start - at > longestGap) [longestGap, afterLongestGap] = [start - at, start];
      start = at;
      return ++bits === LONGEST_BURST_BITS;
    });
    return bits === LONGEST_BURST_BITS ? afterLongestGap : start;
  }

  /** The cycle of the `count`th bit before `cycle`, or of the oldest that is recorded. */
  bitBefore(cycle: Cycle, count: number): { cycle: Cycle; origin: Origin; found: number } {
    const bit = { cycle, origin: 0, found: 0 };
    this.edges.walkBackwards([this.line.clock], this.edges.oldest, cycle - 1, (_, at, level, previous, origin) => {
      if (!isRising(level, previous)) return false;
      bit.cycle = at;
      bit.origin = origin;
      return ++bit.found === count;
    });
    return bit;
  }

  read(from: Cycle, to: Cycle, visitor: BurstVisitor): void {
    const { edges, line } = this;
    let dataLevel = edges.levelAt(line.data, from - 1);
    let levelBefore = dataLevel;
    let [dataMovedAt, lastBitAt] = [-1, Infinity];
    edges.walk([line.clock, line.data, ...this.enders], from, to, (net, cycle, level, previous, origin) => {
      if (net === line.data) {
        if (cycle !== dataMovedAt) levelBefore = previous;
        dataLevel = level;
        dataMovedAt = cycle;
      }
      if (net !== line.clock)
        return net !== line.data && visitor.end(cycle, line.latches.includes(net) ? net : undefined);
      if (!isRising(level, previous)) return false;
      if (this.isPause(cycle - lastBitAt) && visitor.end(cycle, undefined) === true) return true;
      lastBitAt = cycle;
      // Data that moves with the clock comes too late for it.
      return visitor.bit(cycle, (cycle === dataMovedAt ? levelBefore : dataLevel) === HIGH ? 1 : 0, origin);
    });
  }

  private isPause(cycles: number): boolean {
    return this.line.latches.length === 0 && cycles > PAUSE_CYCLES;
  }
}
