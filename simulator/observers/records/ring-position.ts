import type { Stateful } from '../../stateful';

/**
 * Which entries of a ring are there to read. Entries are numbered from power-on. Only the position is saved: after
 * going back, the ring still serves what it holds from before that point.
 */
export class RingPosition implements Stateful<number> {
  written = 0;
  /** Entries before this one were overwritten by a future that has been undone. */
  private floor = 0;

  /** `capacity` is a power of two. */
  constructor(readonly capacity: number) {}

  get oldest(): number {
    return Math.max(this.floor, this.written - this.capacity);
  }

  slotOf(entry: number): number {
    return entry & (this.capacity - 1);
  }

  /** The slot for a new entry. */
  take(): number {
    return this.slotOf(this.written++);
  }

  /** The first entry whose key is at least `value`, or `written`. The keys rise with the entries. */
  firstAtLeast(keys: Float64Array, value: number): number {
    let [low, high] = [this.oldest, this.written];
    while (low < high) {
      const middle = Math.floor((low + high) / 2);
      if (keys[this.slotOf(middle)] < value) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  saveState(): number {
    return this.written;
  }

  restoreState(written: number): void {
    this.floor = written > this.written ? written : Math.min(this.oldest, written);
    this.written = written;
  }
}
