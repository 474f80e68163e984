import type { AddressRange } from './addresses';

export interface IntegerType {
  readonly size: number;
  readonly isSigned: boolean;
}

/** A program for DWARF's stack machine, with what is needed to read its operands. */
export interface DwarfExpression {
  readonly code: Uint8Array;
  readonly addressSize: number;
  /** For `DW_OP_addrx` and `DW_OP_constx`. */
  indexedAddress(index: number): number;
  /** For the operations that name a type, by its offset in the unit. Undefined for any other kind of type. */
  integerType(offset: number): IntegerType | undefined;
}

export interface LocationEntry extends AddressRange {
  readonly expression: DwarfExpression;
}

export type LocationList = readonly LocationEntry[];

/** One row of a frame table. Registers 0 to 31 are the CPU's, and 32 is SP. */
export interface FrameRules {
  /** The canonical frame address, which is SP before the call: this register (or the pair from it) plus the offset. */
  readonly base: { readonly register: number; readonly offset: number };
  /** For each register that the function has saved so far, its offset from the canonical frame address. */
  readonly saved: ReadonlyMap<number, number>;
}
