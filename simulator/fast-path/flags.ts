// While translated code runs, each flag has a byte of its own, in whatever form is cheapest to compute. Only I stays
// in SREG, where the host looks at it.
import { Scratch } from './layout';
import { and, isZero, or, shiftLeft, shiftRight, type Value } from './wasm';

/** Z is set when its byte is 0. The others are one bit of theirs: see `bitInCell`. C's byte is exactly 0 or 1. */
export const [C, Z, N, V, S, H, T] = [0, 1, 2, 3, 4, 5, 6].map((bit) => Scratch.flags + bit);
export const flagCells = [C, Z, N, V, S, H, T];
export const I_BIT = 7;

const bitInCell = [0, 0, 7, 7, 7, 4, 0];

export const bitOf = (value: Value, bit: number): Value => and(shiftRight(value, bit), 1);

/** 0 or 1, from what the flag's byte holds. */
export function flagValue(bit: number, cell: Value): Value {
  return flagCells[bit] === Z ? isZero(cell) : bitOf(cell, bitInCell[bit]);
}

/** What the flag's byte must hold, for a value of 0 or 1. */
export function flagCell(bit: number, value: Value): Value {
  return flagCells[bit] === Z ? isZero(value) : shiftLeft(value, bitInCell[bit]);
}

export function packFlags(sreg: Value, read: (cell: number) => Value): Value {
  return flagCells.reduce<Value>(
    (packed, cell, bit) => or(packed, shiftLeft(flagValue(bit, read(cell)), bit)),
    and(sreg, 1 << I_BIT),
  );
}
