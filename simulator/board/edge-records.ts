import type { Origin } from '../mcu/core/call-stack';
import type { Cycle } from '../units';

const HAS_ORIGIN = 1;
const HAS_TWOS = 2;
const GAP_SHIFT = 2;
/** As a gap, it means that the cycle is among the extras. */
const LONG_GAP = 0x3fff;
const WORD_SHIFT = 16;
const MOST_EXTRAS = 3;

/** Some records of one block, by their place in it. */
export class DecodedBlock {
  readonly cycles: Float64Array;
  readonly origins: Float64Array;
  readonly wordIds: Uint16Array;
  /** The bits that toggled in the word's `ones`, and in its `twos`. */
  readonly ones: Int32Array;
  readonly twos: Int32Array;

  constructor(size: number) {
    this.cycles = new Float64Array(size);
    this.origins = new Float64Array(size);
    this.wordIds = new Uint16Array(size);
    this.ones = new Int32Array(size);
    this.twos = new Int32Array(size);
  }
}

/**
 * The storage of the edge ring. A record is the change of one word of nets, in 8 bytes: the word, the cycles since the
 * record before, and the bits that toggled. What is rare goes to its block's extras, 8 bytes each: a long gap, a new
 * origin, and nets that start or stop floating. Touching memory for the first time costs more than all this packing.
 */
export class EdgeRecords {
  /** Where the next record goes. */
  slot = 0;
  cycle: Cycle = 0;
  private origin: Origin = 0;
  private extra = 0;
  private readonly records: Int32Array;
  private readonly extras: Float64Array;

  constructor(capacity: number) {
    this.records = new Int32Array(2 * capacity);
    this.extras = new Float64Array(MOST_EXTRAS * capacity);
  }

  /** Starts a run of records that can be decoded by itself, given its slot and its cycle. */
  startRun(slot: number, cycle: Cycle): void {
    this.slot = slot;
    this.extra = MOST_EXTRAS * slot;
    this.cycle = cycle;
    this.origin = 0;
  }

  append(wordId: number, ones: number, twos: number, cycle: Cycle, origin: Origin): void {
    const gap = cycle - this.cycle;
    let head = (wordId << WORD_SHIFT) | (gap << GAP_SHIFT);
    this.cycle = cycle;
    if (gap >= LONG_GAP || gap < 0) {
      head = (wordId << WORD_SHIFT) | (LONG_GAP << GAP_SHIFT);
      this.extras[this.extra++] = cycle;
    }
    if (origin !== this.origin) {
      head |= HAS_ORIGIN;
      this.extras[this.extra++] = this.origin = origin;
    }
    if (twos !== 0) {
      head |= HAS_TWOS;
      this.extras[this.extra++] = twos;
    }
    const at = 2 * this.slot++;
    this.records[at] = head;
    this.records[at + 1] = ones;
  }

  /** Decodes the start of a run, to the start of `into`. Returns how many extras that took. */
  decode(slot: number, startCycle: Cycle, count: number, into: DecodedBlock): number {
    const { records, extras } = this;
    const { cycles, origins, wordIds, ones, twos } = into;
    let extra = MOST_EXTRAS * slot;
    let cycle = startCycle;
    let origin = 0;
    for (let index = 0, at = 2 * slot; index < count; index++, at += 2) {
      const head = records[at];
      const gap = (head >> GAP_SHIFT) & LONG_GAP;
      cycle = gap === LONG_GAP ? extras[extra++] : cycle + gap;
      if ((head & HAS_ORIGIN) !== 0) origin = extras[extra++];
      cycles[index] = cycle;
      origins[index] = origin;
      wordIds[index] = head >>> WORD_SHIFT;
      ones[index] = records[at + 1];
      twos[index] = (head & HAS_TWOS) !== 0 ? extras[extra++] : 0;
    }
    return extra - MOST_EXTRAS * slot;
  }

  /** Goes on after the first `count` records of a run. */
  resumeRun(slot: number, startCycle: Cycle, count: number, scratch: DecodedBlock): void {
    this.startRun(slot, startCycle);
    if (count === 0) return;
    this.extra += this.decode(slot, startCycle, count, scratch);
    this.slot += count;
    this.cycle = scratch.cycles[count - 1];
    this.origin = scratch.origins[count - 1];
  }
}
