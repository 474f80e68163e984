import type { DataAddress } from '../../units';
import { MemoryMap } from './core-memory';

export const Access = { read: 1, write: 2 } as const;

export interface Watchpoint {
  readonly address: DataAddress;
  readonly bytes: number;
  /** `Access` bits. */
  readonly access: number;
}

export interface WatchHit {
  readonly address: DataAddress;
  readonly access: number;
}

/** The data addresses at which an access by firmware stops the run. */
export class Watchpoints {
  /** The highest watched address, or -1 when there is none. */
  highest = -1;
  /** The first watched access of the step that ended the last run. */
  hit: WatchHit | undefined = undefined;
  private readonly watched: Uint8Array;

  constructor(
    memory: WebAssembly.Memory,
    private readonly onChange: () => void,
  ) {
    this.watched = new Uint8Array(memory.buffer, MemoryMap.watches, 0x10000);
  }

  set(watchpoints: readonly Watchpoint[]): void {
    const before = this.watched.slice(0, this.highest + 1);
    this.watched.fill(0, 0, this.highest + 1);
    this.highest = -1;
    for (const { address, bytes, access } of watchpoints) {
      for (let at = address; at < address + bytes; at++) this.watched[at] |= access;
      this.highest = Math.max(this.highest, address + bytes - 1);
    }
    if (before.length !== this.highest + 1 || before.some((access, at) => access !== this.watched[at])) this.onChange();
  }

  covers(address: DataAddress, access: number): boolean {
    return (this.watched[address & 0xffff] & access) !== 0;
  }

  note(address: DataAddress, access: number): void {
    if (this.covers(address, access)) this.hit ??= { address, access: this.watched[address & 0xffff] & access };
  }
}
