import type { Stateful } from '../../simulator/stateful';
import type { Cycle } from '../../simulator/units';

/** How often each breakpoint with a hit count has been hit. The counts go back with the history. */
export class HitCounts implements Stateful<ReadonlyMap<number, number>> {
  private counts = new Map<number, number>();
  /** A replay passes hits from before the breakpoint was set, and those do not count. */
  private readonly firstHits = new Map<number, Cycle>();

  /** Returns the count with this hit, or 0 for a hit that does not count. */
  add(id: number, cycle: Cycle, isReplay: boolean): number {
    if (cycle < (this.firstHits.get(id) ?? Infinity)) {
      if (isReplay) return 0;
      this.firstHits.set(id, cycle);
    }
    const count = (this.counts.get(id) ?? 0) + 1;
    this.counts.set(id, count);
    return count;
  }

  saveState(): ReadonlyMap<number, number> {
    return new Map(this.counts);
  }

  restoreState(counts: ReadonlyMap<number, number>): void {
    this.counts = new Map(counts);
  }
}
