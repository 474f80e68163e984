import type { Level } from '../../protocol/board';
import { Signal } from '../signal';
import type { Stateful } from '../stateful';
import type { Cycle } from '../units';
import { lowestBit } from './bits';
import type { BoardSignals } from './board-signals';
import type { EdgeLog, EdgeVisitor } from './edge-log';
import { DecodedBlock, EdgeRecords } from './edge-records';
import { levelOf, type NetBit, type NetWord } from './net-word';

/** Each record holds one edge or more. They take 8 MB, and their extras up to 24 MB. */
export const RING_RECORDS = 2 ** 20;
const BLOCKS = 512;

/** The oldest records are dropped a block at a time. */
interface Block {
  readonly position: number;
  /** The cycle of the last record before it, and the levels after that record, by word. */
  readonly cycle: Cycle;
  readonly ones: readonly number[];
  readonly twos: readonly number[];
}

/** Says which records to visit: those from a position on, within some cycles. */
interface Range {
  readonly position: number;
  readonly from: Cycle;
  readonly to: Cycle;
}

type State = readonly [position: number, cycle: Cycle];

/** Only its position is saved: going back cuts off what came later, and a replay records it again. */
export class EdgeRing implements EdgeLog, Stateful<State> {
  readonly quarterFilled = new Signal();
  private readonly records: EdgeRecords;
  private readonly blockSize: number;
  /** Oldest first. */
  private blocks: Block[] = [];
  /** `position` is `lapStart` plus the slot, so that the hot path counts in a small integer. */
  private lapStart = 0;
  private blockEnd = 0;
  /** A visitor may start a walk of its own, so each walk takes one of these while it lasts. */
  private readonly spareScratch: DecodedBlock[] = [];

  constructor(
    private readonly words: readonly NetWord[],
    private readonly homes: readonly NetBit[],
    private readonly signals: BoardSignals,
    private readonly now: () => Cycle,
    private readonly capacity = RING_RECORDS,
  ) {
    this.records = new EdgeRecords(capacity);
    this.blockSize = capacity / BLOCKS;
  }

  get position(): number {
    return this.lapStart + this.records.slot;
  }

  get oldest(): Cycle {
    return this.blocks.at(0)?.cycle ?? 0;
  }

  /** Call it before the word's levels change. */
  record(wordId: number, toggledOnes: number, toggledTwos: number, cycle: Cycle): void {
    const { records } = this;
    if (records.slot === this.blockEnd) this.startNextBlock();
    records.append(wordId, toggledOnes, toggledTwos, cycle, this.signals.origin);
  }

  levelAt(net: number, cycle: Cycle): Level {
    const { word, bit } = this.homes[net];
    const block = cycle < this.records.cycle ? this.blocks.at(this.blockOf(cycle)) : undefined;
    if (block === undefined) return levelOf(word.ones, word.twos, bit);
    let level = levelOf(block.ones[word.id], block.twos[word.id], bit);
    this.visit([net], { position: block.position, from: 0, to: cycle }, 1, (_, __, reached) => void (level = reached));
    return level;
  }

  walk(nets: readonly number[], from: Cycle, to: Cycle, visit: EdgeVisitor): void {
    this.visit(nets, { position: 0, from, to }, 1, visit);
  }

  walkBackwards(nets: readonly number[], from: Cycle, to: Cycle, visit: EdgeVisitor): void {
    this.visit(nets, { position: 0, from, to }, -1, visit);
  }

  walkSince(nets: readonly number[], position: number, visit: EdgeVisitor): void {
    this.visit(nets, { position, from: 0, to: Infinity }, 1, visit);
  }

  saveState(): State {
    return [this.position, this.now()];
  }

  /** The words must be restored first. */
  restoreState([position, cycle]: State): void {
    // What lies between here and a later position may have been overwritten, or may be of another run.
    this.blocks = position > this.position ? [] : this.blocks.filter((block) => block.position <= position);
    const block = this.blocks.at(-1);
    if (block === undefined || block.cycle > cycle) {
      this.blocks = [];
      this.startBlock(position, cycle);
      return;
    }
    const scratch = this.takeScratch();
    this.records.resumeRun(this.moveTo(block.position), block.cycle, position - block.position, scratch);
    this.spareScratch.push(scratch);
  }

  private startNextBlock(): void {
    const { position, capacity } = this;
    if (position % (capacity / 4) === 0 && position > 0) this.quarterFilled.emit();
    this.startBlock(position, this.records.cycle);
    if (this.blocks.length > BLOCKS) this.blocks.shift();
  }

  private startBlock(position: number, cycle: Cycle): void {
    const { words } = this;
    this.blocks.push({ position, cycle, ones: words.map(({ ones }) => ones), twos: words.map(({ twos }) => twos) });
    this.records.startRun(this.moveTo(position), cycle);
  }

  /** Makes the block that holds a position the one that is written, and returns the position's slot. */
  private moveTo(position: number): number {
    const slot = (position % this.capacity) | 0;
    this.lapStart = position - slot;
    this.blockEnd = slot - (slot % this.blockSize) + this.blockSize;
    return slot;
  }

  /** The last block that starts at or before a cycle, or else the first. */
  private blockOf(cycle: Cycle): number {
    return Math.max(
      0,
      this.blocks.findLastIndex((block) => block.cycle <= cycle),
    );
  }

  private takeScratch(): DecodedBlock {
    return this.spareScratch.pop() ?? new DecodedBlock(this.blockSize);
  }

  private visit(nets: readonly number[], range: Range, step: 1 | -1, visit: EdgeVisitor): void {
    const { blocks } = this;
    const wanted = new Int32Array(this.words.length);
    for (const net of nets) wanted[this.homes[net].word.id] |= 1 << this.homes[net].bit;
    const byPosition = blocks.findLastIndex(({ position }) => position <= range.position);
    const first = Math.max(byPosition, this.blockOf(Math.ceil(range.from) - 1));
    const last = Math.min(this.blockOf(range.to), blocks.length - 1);
    const scratch = this.takeScratch();
    for (let index = step === 1 ? first : last; index >= first && index <= last; index += step) {
      if (this.visitBlock(index, wanted, range, step, scratch, visit)) break;
    }
    this.spareScratch.push(scratch);
  }

  /** Returns whether the visitor has had enough. */
  private visitBlock(
    index: number,
    wanted: Int32Array,
    range: Range,
    step: 1 | -1,
    scratch: DecodedBlock,
    visit: EdgeVisitor,
  ): boolean {
    const { words } = this;
    const block = this.blocks[index];
    const next = this.blocks.at(index + 1);
    const count = (next?.position ?? this.position) - block.position;
    this.records.decode(block.position % this.capacity, block.cycle, count, scratch);
    const start = step === 1 ? block : next;
    const ones = Int32Array.from(start?.ones ?? words.map((word) => word.ones));
    const twos = Int32Array.from(start?.twos ?? words.map((word) => word.twos));
    const skipped = range.position - block.position;
    for (let at = step === 1 ? 0 : count - 1; at >= 0 && at < count; at += step) {
      const id = scratch.wordIds[at];
      let moved = (scratch.ones[at] | scratch.twos[at]) & wanted[id];
      if (moved === 0) continue;
      const onesHere = ones[id];
      const twosHere = twos[id];
      ones[id] ^= scratch.ones[at];
      twos[id] ^= scratch.twos[at];
      const cycle = scratch.cycles[at];
      if (at < skipped || cycle < range.from || cycle > range.to) continue;
      for (; moved !== 0; moved &= moved - 1) {
        const bit = lowestBit(moved);
        const left = levelOf(onesHere, twosHere, bit);
        const reached = levelOf(ones[id], twos[id], bit);
        const level = step === 1 ? reached : left;
        const previous = step === 1 ? left : reached;
        if (visit(words[id].nets[bit], cycle, level, previous, scratch.origins[at]) === true) return true;
      }
    }
    return false;
  }
}
