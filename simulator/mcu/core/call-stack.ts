import type { Stateful } from '../../stateful';
import type { DataAddress, FlashByte, FlashWord } from '../../units';
import { MemoryMap } from './core-memory';

/** A call or an interrupt entry that has not returned yet. */
export interface CallFrame {
  /** The call instruction, or the instruction that the interrupt came before. */
  readonly site: FlashWord;
  /** SP once the return address was pushed: that address lies in the two bytes above it. */
  readonly sp: DataAddress;
  /** 0 for a call. */
  readonly vector: number;
}

/** An instruction and up to two of its callers, packed into one number so that a trace can store it. 0 is nowhere. */
export type Origin = number;
const ORIGIN_BASE = 2 ** 17;

/** The addresses in an origin, innermost first. */
export function callChainOf(origin: Origin): FlashByte[] {
  const chain: FlashByte[] = [];
  for (let rest = origin; rest > 0; rest = Math.floor(rest / ORIGIN_BASE)) chain.push(((rest % ORIGIN_BASE) - 1) * 2);
  return chain;
}

/** In 16-bit slots: slot 0 holds the index of the top frame, and the first frame stands for the reset. */
export const FrameLayout = { slots: 4, site: 0, sp: 1, vector: 2, first: 4, last: 4 * 2048 } as const;

/**
 * Calls and interrupt entries as they happen, since avr-gcc's frame tables leave out epilogues and assembly has none.
 * A frame is over once SP has risen above its return address, which also covers `longjmp` and stack switching.
 */
export class CallStack implements Stateful<Uint16Array> {
  private readonly slots: Uint16Array;

  constructor(
    memory: WebAssembly.Memory,
    private readonly onInterruptLeft: (vector: number) => void,
  ) {
    this.slots = new Uint16Array(memory.buffer, MemoryMap.callStack, FrameLayout.last + FrameLayout.slots);
    this.slots[0] = FrameLayout.first;
    this.slots[FrameLayout.first + FrameLayout.sp] = 0xffff;
  }

  push(site: FlashWord, sp: DataAddress, vector: number): void {
    this.dropFramesBelow(sp + 2);
    const { slots } = this;
    const top = Math.min(slots[0] + FrameLayout.slots, FrameLayout.last);
    slots[top + FrameLayout.site] = site;
    slots[top + FrameLayout.sp] = sp;
    slots[top + FrameLayout.vector] = vector;
    slots[0] = top;
  }

  dropFramesBelow(sp: DataAddress): void {
    const { slots } = this;
    for (let top = slots[0]; top > FrameLayout.first && slots[top + FrameLayout.sp] < sp; top = slots[0]) {
      slots[0] = top - FrameLayout.slots;
      if (slots[top + FrameLayout.vector] !== 0) this.onInterruptLeft(slots[top + FrameLayout.vector]);
    }
  }

  clear(): void {
    this.dropFramesBelow(Infinity);
  }

  /** Innermost first. */
  frames(): CallFrame[] {
    const { slots } = this;
    const frames: CallFrame[] = [];
    for (let at = slots[0]; at > FrameLayout.first; at -= FrameLayout.slots) {
      frames.push({
        site: slots[at + FrameLayout.site],
        sp: slots[at + FrameLayout.sp],
        vector: slots[at + FrameLayout.vector],
      });
    }
    return frames;
  }

  get depth(): number {
    return (this.slots[0] - FrameLayout.first) / FrameLayout.slots;
  }

  /** The chain stops at an interrupt: the code that it interrupted did not cause it. */
  originOf(pc: FlashWord): Origin {
    const { slots } = this;
    const caller = slots[0];
    if (caller === FrameLayout.first || slots[caller + FrameLayout.vector] !== 0) return pc + 1;
    const inner = pc + 1 + (slots[caller + FrameLayout.site] + 1) * ORIGIN_BASE;
    const outer = caller - FrameLayout.slots;
    if (outer === FrameLayout.first || slots[outer + FrameLayout.vector] !== 0) return inner;
    return inner + (slots[outer + FrameLayout.site] + 1) * ORIGIN_BASE * ORIGIN_BASE;
  }

  saveState(): Uint16Array {
    return this.slots.slice(0, this.slots[0] + FrameLayout.slots);
  }

  restoreState(slots: Uint16Array): void {
    this.slots.set(slots);
  }
}
