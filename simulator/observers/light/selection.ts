import { inWords, lowestBit, WORD_BITS } from '../../board/bits';
import type { Circuitry } from '../../board/circuitry';
import { InputWord } from '../../board/input-word';
import type { Reaction } from '../../board/settler';
import type { Stateful } from '../../stateful';

/** Mixes a word into a hash that stays a small integer. */
export function mix(hash: number, word: number): number {
  const product = Math.imul(hash ^ word, 0x9e3779b1);
  return (product ^ (product >>> 15)) >> 2;
}

/** The lines of one side of a display that are driven so that their LEDs can conduct, as of the last `update`. */
export class Selection implements Stateful<readonly number[]> {
  /** The first `count` entries are the selected lines, in order. */
  readonly lines: Int32Array;
  count = 0;
  hash = 0;
  /** The lowest line that the last selection before this one lacked, gaps with none aside; or -1. */
  newcomer = -1;
  private readonly inputs: readonly InputWord[];
  private readonly words: Int32Array;
  /** The last selection that was not empty. */
  private readonly lastWords: Int32Array;

  constructor(circuitry: Circuitry, nets: readonly number[], areAnodes: boolean, onChange: Reaction) {
    const sense = areAnodes ? 'sourced' : 'sunk';
    this.inputs = inWords(nets).map((word) =>
      circuitry.listen(new InputWord(circuitry.settler, onChange), sense, word),
    );
    this.lines = new Int32Array(nets.length);
    this.words = new Int32Array(this.inputs.length);
    this.lastWords = new Int32Array(this.inputs.length);
  }

  get isStale(): boolean {
    const { inputs, words } = this;
    for (let index = 0; index < inputs.length; index++) if (inputs[index].levels !== words[index]) return true;
    return false;
  }

  /** Whether `update` would leave any line selected. */
  get willSelect(): boolean {
    const { inputs } = this;
    for (let index = 0; index < inputs.length; index++) if (inputs[index].levels !== 0) return true;
    return false;
  }

  has(line: number): boolean {
    return ((this.words[Math.floor(line / WORD_BITS)] >> (line % WORD_BITS)) & 1) === 1;
  }

  update(): void {
    const { inputs, words, lastWords, lines } = this;
    let count = 0;
    let hash = 1;
    let newcomer = -1;
    for (let index = 0; index < inputs.length; index++) {
      const word = (words[index] = inputs[index].levels);
      const added = word & ~lastWords[index];
      if (newcomer < 0 && added !== 0) newcomer = index * WORD_BITS + lowestBit(added);
      hash = mix(hash, word);
      for (let rest = word; rest !== 0; rest &= rest - 1) lines[count++] = index * WORD_BITS + lowestBit(rest);
    }
    if (count > 0) for (let index = 0; index < inputs.length; index++) lastWords[index] = words[index];
    this.count = count;
    this.hash = hash;
    this.newcomer = newcomer;
  }

  saveState(): readonly number[] {
    return Array.from(this.lastWords);
  }

  /** The board must be restored first. */
  restoreState(lastWords: readonly number[]): void {
    this.lastWords.set(lastWords);
    this.update();
  }
}
