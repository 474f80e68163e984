// The stack machine's operations on two numbers. Numbers are held as unsigned bits, and their type says how to read them.
import type { IntegerType } from '../locations';
import { DW_OP } from './constants';

type Arithmetic = (a: bigint, b: bigint, type: IntegerType) => bigint | undefined;

export function numberOfType(bits: bigint, { size, isSigned }: IntegerType): bigint {
  return isSigned ? BigInt.asIntN(8 * size, bits) : bits;
}

const shiftCount = (count: bigint): bigint => (count > 64n ? 64n : count);
const difference: (...operands: Parameters<Arithmetic>) => bigint = (a, b, type) =>
  numberOfType(a, type) - numberOfType(b, type);

/** The low bytes of their results depend only on the low bytes of their operands. */
export const upwardOperations: ReadonlyMap<number, Arithmetic> = new Map<number, Arithmetic>([
  [DW_OP.plus, (a, b) => a + b],
  [DW_OP.minus, (a, b) => a - b],
  [DW_OP.mul, (a, b) => a * b],
  [DW_OP.and, (a, b) => a & b],
  [DW_OP.or, (a, b) => a | b],
  [DW_OP.xor, (a, b) => a ^ b],
  [DW_OP.shl, (a, b) => a << shiftCount(b)],
]);

export const otherOperations: ReadonlyMap<number, Arithmetic> = new Map<number, Arithmetic>([
  [DW_OP.shr, (a, b) => a >> shiftCount(b)],
  [DW_OP.shra, (a, b, { size }) => BigInt.asIntN(8 * size, a) >> shiftCount(b)],
  [DW_OP.div, (a, b, type) => (b === 0n ? undefined : numberOfType(a, type) / numberOfType(b, type))],
  // GCC uses it for unsigned numbers alone.
  [DW_OP.mod, (a, b) => (b === 0n ? undefined : a % b)],
  [DW_OP.eq, (a, b) => BigInt(a === b)],
  [DW_OP.ne, (a, b) => BigInt(a !== b)],
  [DW_OP.lt, (a, b, type) => BigInt(difference(a, b, type) < 0n)],
  [DW_OP.le, (a, b, type) => BigInt(difference(a, b, type) <= 0n)],
  [DW_OP.gt, (a, b, type) => BigInt(difference(a, b, type) > 0n)],
  [DW_OP.ge, (a, b, type) => BigInt(difference(a, b, type) >= 0n)],
]);

/** A comparison's result has no type of its own, whatever was compared. */
export function isComparison(opcode: number): boolean {
  return opcode >= DW_OP.eq && opcode <= DW_OP.ne;
}
