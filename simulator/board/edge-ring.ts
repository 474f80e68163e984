import type { Level } from '../../protocol/board';
import { Signal } from '../signal';
import type { Stateful } from '../stateful';
import type { Cycle } from '../units';
import { lowestBit } from './bits';
import type { BoardSignals } from './board-signals';
import type { EdgeLog, EdgeVisitor } from './edge-log';
import { levelOf, type NetBit, type NetWord } from './net-word';

/** A record holds the edges of one word of nets, so at least one edge, in 26 bytes. */
export const RING_RECORDS = 2 ** 20;
/** The oldest records are dropped a block at a time, and each block starts with a copy of all levels. */
const BLOCKS = 256;

/** The two bits of the level of every net, by word. */
interface Levels {
  readonly ones: Int32Array;
  readonly twos: Int32Array;
}

type State = readonly [position: number, newest: Cycle];

/** Only its position is saved: going back cuts off what came later, and a replay records it again. */
export class EdgeRing implements EdgeLog, Stateful<State> {
  readonly quarterFilled = new Signal();
  private readonly cycles: Float64Array;
  private readonly origins: Float64Array;
  private readonly wordIds: Uint16Array;
  private readonly toggledOnes: Int32Array;
  private readonly toggledTwos: Int32Array;
  private readonly blockSize: number;
  private readonly blockStarts: Levels[] = [];
  /** `position` is `lapStart + slot`, so that the hot path counts in a small integer. */
  private lapStart = 0;
  private slot = 0;
  private blockEnd = 0;
  /** The position of the oldest record that is kept, and the cycle from which that makes the levels known. */
  private first = 0;
  private knownFrom: Cycle = 0;

  constructor(
    private readonly words: readonly NetWord[],
    private readonly homes: readonly NetBit[],
    private readonly signals: BoardSignals,
    private readonly now: () => Cycle,
    private readonly capacity = RING_RECORDS,
  ) {
    this.cycles = new Float64Array(capacity);
    this.origins = new Float64Array(capacity);
    this.wordIds = new Uint16Array(capacity);
    this.toggledOnes = new Int32Array(capacity);
    this.toggledTwos = new Int32Array(capacity);
    this.blockSize = capacity / BLOCKS;
  }

  get position(): number {
    return this.lapStart + this.slot;
  }

  get oldest(): Cycle {
    return this.knownFrom;
  }

  /** Call it before the word's levels change. */
  record(wordId: number, toggledOnes: number, toggledTwos: number, cycle: Cycle): void {
    if (this.slot === this.blockEnd) this.startBlock();
    const slot = this.slot++;
    this.cycles[slot] = cycle;
    this.origins[slot] = this.signals.origin;
    this.wordIds[slot] = wordId;
    this.toggledOnes[slot] = toggledOnes;
    this.toggledTwos[slot] = toggledTwos;
  }

  levelAt(net: number, cycle: Cycle): Level {
    const { word, bit } = this.homes[net];
    const { ones, twos } = this.levelsBefore(this.firstAfter(cycle));
    return levelOf(ones[word.id], twos[word.id], bit);
  }

  walk(nets: readonly number[], from: Cycle, to: Cycle, visit: EdgeVisitor): void {
    this.visitRecords(nets, this.firstAfter(Math.ceil(from) - 1), this.firstAfter(to), 1, visit);
  }

  walkBackwards(nets: readonly number[], from: Cycle, to: Cycle, visit: EdgeVisitor): void {
    this.visitRecords(nets, this.firstAfter(Math.ceil(from) - 1), this.firstAfter(to), -1, visit);
  }

  walkSince(nets: readonly number[], position: number, visit: EdgeVisitor): void {
    this.visitRecords(nets, Math.max(position, this.first), this.position, 1, visit);
  }

  saveState(): State {
    return [this.position, this.now()];
  }

  /** The words must be restored first. */
  restoreState([position, cycle]: State): void {
    // What lies between here and a later position may have been overwritten, or may be of another run.
    const isKept = position >= this.first && position <= this.position;
    this.slot = position % this.capacity;
    this.lapStart = position - this.slot;
    this.blockEnd = Math.ceil(this.slot / this.blockSize) * this.blockSize;
    if (isKept) {
      this.knownFrom = Math.min(this.knownFrom, cycle);
      return;
    }
    this.first = position;
    this.knownFrom = cycle;
    this.blockStarts[Math.floor(this.slot / this.blockSize)] = this.presentLevels();
  }

  private startBlock(): void {
    const { capacity, blockSize } = this;
    if (this.slot % (capacity / 4) === 0 && this.position > 0) this.quarterFilled.emit();
    if (this.slot === capacity) {
      this.lapStart += capacity;
      this.slot = 0;
    }
    this.blockEnd = this.slot + blockSize;
    this.blockStarts[this.slot / blockSize] = this.presentLevels();
    const firstKept = this.position + blockSize - capacity;
    if (firstKept > this.first) {
      this.first = firstKept;
      this.knownFrom = this.cycles[this.blockEnd - 1];
    }
  }

  private presentLevels(): Levels {
    const { words } = this;
    return { ones: Int32Array.from(words, ({ ones }) => ones), twos: Int32Array.from(words, ({ twos }) => twos) };
  }

  /** The position of the first record that is later than `cycle`. */
  private firstAfter(cycle: Cycle): number {
    let [low, high] = [this.first, this.position];
    while (low < high) {
      const middle = Math.floor((low + high) / 2);
      if (this.cycles[middle % this.capacity] <= cycle) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  private levelsBefore(position: number): Levels {
    if (position >= this.position) return this.presentLevels();
    const end = position % this.capacity;
    const start = this.blockStarts[Math.floor(end / this.blockSize)];
    const [ones, twos] = [start.ones.slice(), start.twos.slice()];
    for (let slot = end - Math.min(end % this.blockSize, position - this.first); slot < end; slot++) {
      ones[this.wordIds[slot]] ^= this.toggledOnes[slot];
      twos[this.wordIds[slot]] ^= this.toggledTwos[slot];
    }
    return { ones, twos };
  }

  private visitRecords(nets: readonly number[], from: number, to: number, step: 1 | -1, visit: EdgeVisitor): void {
    const { words, wordIds, toggledOnes, toggledTwos } = this;
    const wanted = new Int32Array(words.length);
    for (const net of nets) wanted[this.homes[net].word.id] |= 1 << this.homes[net].bit;
    const { ones, twos } = this.levelsBefore(step === 1 ? from : to);
    const lastSlot = this.capacity - 1;
    let slot = (step === 1 ? from : to - 1) % this.capacity;
    for (let count = to - from; count > 0; count--, slot = (slot + step) & lastSlot) {
      const id = wordIds[slot];
      let moved = (toggledOnes[slot] | toggledTwos[slot]) & wanted[id];
      if (moved === 0) continue;
      const [onesHere, twosHere] = [ones[id], twos[id]];
      ones[id] ^= toggledOnes[slot];
      twos[id] ^= toggledTwos[slot];
      for (; moved !== 0; moved &= moved - 1) {
        const bit = lowestBit(moved);
        const left = levelOf(onesHere, twosHere, bit);
        const reached = levelOf(ones[id], twos[id], bit);
        const level = step === 1 ? reached : left;
        const previous = step === 1 ? left : reached;
        if (visit(words[id].nets[bit], this.cycles[slot], level, previous, this.origins[slot]) === true) return;
      }
    }
  }
}
