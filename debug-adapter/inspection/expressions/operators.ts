// C's operators and conversions, with a 16-bit `int`.
import { MemoryBase, memoryOf } from '../../../debug-info/addresses';
import {
  plainType,
  sizeOf,
  typeName,
  type BaseType,
  type CType,
  type PlainType,
  type PointerType,
} from '../../../debug-info/c-type';
import { floatType, intType, promotedType } from '../avr-types';
import { conversionOffset, decayed } from '../composite-values';
import { InspectionError } from '../inspection';
import type { Target } from '../target';
import {
  constantValue,
  isScalarType,
  isSignedType,
  isWritable,
  readBytes,
  readScalar,
  writeBytes,
  writeScalar,
  type Scalar,
  type Value,
} from '../value';

/** A value that has been read, with its type after promotion. */
interface Operand {
  readonly type: BaseType | PointerType;
  readonly scalar: Scalar;
}

const comparisons: Readonly<Record<string, ((a: Scalar, b: Scalar) => boolean) | undefined>> = {
  '==': (a, b) => a === b,
  '!=': (a, b) => a !== b,
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
};
const integerOperations: Readonly<Record<string, (a: bigint, b: bigint) => bigint>> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / nonZero(b),
  '%': (a, b) => a % nonZero(b),
  '&': (a, b) => a & b,
  '|': (a, b) => a | b,
  '^': (a, b) => a ^ b,
  '<<': (a, b) => a << shiftCount(b),
  '>>': (a, b) => a >> shiftCount(b),
};
const floatOperations: Readonly<Record<string, ((a: number, b: number) => number) | undefined>> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
};

export function truthValue(isTrue: boolean): Value {
  return constantValue(intType, BigInt(isTrue));
}

export function isTrue(target: Target, value: Value): boolean {
  return Number(operandOf(target, value).scalar) !== 0;
}

export function integerOf(target: Target, value: Value): bigint {
  const { scalar } = operandOf(target, value);
  if (typeof scalar === 'number') throw new InspectionError('A whole number is needed here, not a float.');
  return scalar;
}

/** `-`, `+`, `~` and `!`. */
export function applyUnary(target: Target, operator: string, value: Value): Value {
  if (operator === '!') return truthValue(!isTrue(target, value));
  const { type, scalar } = operandOf(target, value);
  if (type.kind === 'pointer') throw new InspectionError(`${operator} cannot be used on a pointer.`);
  return constantValue(type, operator === '~' ? ~integerOf(target, value) : operator === '-' ? -scalar : scalar);
}

export function applyBinary(target: Target, operator: string, leftValue: Value, rightValue: Value): Value {
  const [left, right] = [operandOf(target, leftValue), operandOf(target, rightValue)];
  const compare = comparisons[operator];
  if (left.type.kind === 'pointer' || right.type.kind === 'pointer') {
    const [a, b] = [integerOf(target, leftValue), integerOf(target, rightValue)];
    return compare ? truthValue(compare(a, b)) : pointerArithmetic(operator, left.type, a, right.type, b);
  }
  if (typeof left.scalar === 'number' || typeof right.scalar === 'number') {
    const type = [left.type, right.type].find(({ encoding, size }) => encoding === 'float' && size === 8) ?? floatType;
    const [a, b] = [left, right].map(({ scalar }) =>
      type === floatType ? Math.fround(Number(scalar)) : Number(scalar),
    );
    const calculate = floatOperations[operator];
    if (compare) return truthValue(compare(a, b));
    if (calculate) return constantValue(type, calculate(a, b));
    throw new InspectionError(`${operator} needs whole numbers, not floats.`);
  }
  if (operator === '<<' || operator === '>>')
    return constantValue(left.type, integerOperations[operator](left.scalar, right.scalar));
  const type = commonType(left.type, right.type);
  const wrap = type.encoding === 'signed' ? BigInt.asIntN : BigInt.asUintN;
  const [a, b] = [wrap(8 * type.size, left.scalar), wrap(8 * type.size, right.scalar)];
  return compare ? truthValue(compare(a, b)) : constantValue(type, integerOperations[operator](a, b));
}

/** A cast to an array or a struct reads the same bytes as that type. */
export function cast(target: Target, value: Value, type: CType): Value {
  const plain = plainType(type);
  if (plain.kind === 'array' || plain.kind === 'record') {
    if (typeof value.place === 'number') return { type, place: value.place };
    throw new InspectionError(`Only something in memory can be read as ${typeName(type)}.`);
  }
  if (!isScalarType(plain)) throw new InspectionError(`Nothing can be cast to ${typeName(type)}.`);
  const operand = operandOf(target, value);
  const from = operand.type;
  const scalar = converted(operand, plain);
  if (plain.kind !== 'pointer' || plain.memory !== undefined) return constantValue(type, scalar);
  // A pointer stays in its memory, and a number from 0x810000 on is in the EEPROM, as the GNU tools count.
  const isInEeprom = Number(scalar) < MemoryBase.eeprom + 0x10000 && memoryOf(Number(scalar)) === 'eeprom';
  const memory = from.kind === 'pointer' ? from.memory : isInEeprom ? 'eeprom' : undefined;
  return constantValue(memory === undefined ? type : { ...plain, memory }, scalar);
}

export function assign(target: Target, destination: Value, source: Value): void {
  if (!isWritable(destination)) {
    // A value that is gone gives that as the reason.
    if (isScalarType(destination.type)) readBytes(target, destination);
    throw new InspectionError('This cannot be set: it is not stored in a register or in memory.');
  }
  const [to, from] = [plainType(destination.type), plainType(source.type)];
  if (isScalarType(to)) return writeScalar(target, destination, converted(operandOf(target, source), to));
  const isSameKind =
    to.kind === 'array'
      ? from.kind === 'array' && sizeOf(from.element) === sizeOf(to.element)
      : to.kind === 'record' && from.kind === 'record' && from.name === to.name && from.size === to.size;
  if (!isSameKind || sizeOf(from) > sizeOf(to)) {
    throw new InspectionError(
      `A value of type ${typeName(source.type)} does not fit in ${typeName(destination.type)}.`,
    );
  }
  writeBytes(target, destination, readBytes(target, source));
}

function operandOf(target: Target, unconverted: Value): Operand {
  const value = decayed(unconverted);
  const scalar = readScalar(target, value);
  const type = plainType(value.type);
  if (type.kind === 'pointer') return { type, scalar };
  if (typeof scalar === 'number')
    return { type: type.kind === 'base' && type.encoding === 'float' ? type : floatType, scalar };
  const bits = value.bits?.count ?? 8 * sizeOf(type);
  // `__uint24` becomes a long, which holds all of its values.
  return { type: bits < 16 ? intType : promotedType(bits / 8, isSignedType(type) || bits % 16 !== 0), scalar };
}

/** A pointer to a class moves when it becomes one to a base that does not come first, and the other way round. */
function converted({ type, scalar }: Operand, to: PlainType): Scalar {
  if (type.kind !== 'pointer' || to.kind !== 'pointer' || scalar === 0n) return scalar;
  return BigInt(scalar) + BigInt(conversionOffset(type.target, to.target));
}

function commonType(a: BaseType, b: BaseType): BaseType {
  if (a.size !== b.size) return a.size > b.size ? a : b;
  return a.encoding === 'unsigned' ? a : b;
}

function pointerArithmetic(
  operator: string,
  left: Operand['type'],
  a: bigint,
  right: Operand['type'],
  b: bigint,
): Value {
  const strideOf = (type: PointerType): bigint => BigInt(sizeOf(type.target) || 1);
  if (left.kind === 'pointer' && right.kind === 'pointer') {
    if (operator === '-') return constantValue(intType, (a - b) / strideOf(left));
  } else if (left.kind === 'pointer' && (operator === '+' || operator === '-')) {
    return constantValue(left, integerOperations[operator](a, b * strideOf(left)));
  } else if (right.kind === 'pointer' && operator === '+') {
    return constantValue(right, b + a * strideOf(right));
  }
  throw new InspectionError(`${operator} cannot be used on a pointer or an array in this way.`);
}

function nonZero(divisor: bigint): bigint {
  if (divisor === 0n) throw new InspectionError('Division by zero.');
  return divisor;
}

function shiftCount(count: bigint): bigint {
  if (count < 0n || count > 63n) throw new InspectionError(`A value cannot be shifted by ${count} bits.`);
  return count;
}
