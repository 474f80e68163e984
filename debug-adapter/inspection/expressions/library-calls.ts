// The calls of avr-libc that people write in conditions and watches. None of them runs code on the chip.
import { MemoryBase, type MemoryName } from '../../../debug-info/addresses';
import { voidType, type CType } from '../../../debug-info/c-type';
import { byteType, doubleWordType, floatType, intType, pointerTo, wordType } from '../avr-types';
import type { Target } from '../target';
import { constantValue, type Value } from '../value';
import { applyBinary, applyUnary, integerOf } from './operators';

export interface LibraryCall {
  /** One for each parameter: whether it is a bit number. */
  readonly takesBits: readonly boolean[];
  apply(target: Target, operands: readonly Value[]): Value;
}

const bitValue = (target: Target, bit: Value): Value => applyBinary(target, '<<', constantValue(intType, 1n), bit);
const maskedBit = (target: Target, [register, bit]: readonly Value[]): Value =>
  applyBinary(target, '&', register, bitValue(target, bit));

function readers(prefix: string, memory: MemoryName): [string, LibraryCall][] {
  const types: Record<string, CType> = { byte: byteType, word: wordType, dword: doubleWordType, float: floatType };
  if (memory === 'flash') types.ptr = pointerTo(voidType);
  return Object.entries(types).map(([suffix, type]) => [
    `${prefix}_read_${suffix}`,
    {
      takesBits: [false],
      apply: (target, [address]) => ({
        type,
        place: MemoryBase[memory] + Number(integerOf(target, address) & 0xffffn),
      }),
    },
  ]);
}

export const libraryCalls: ReadonlyMap<string, LibraryCall> = new Map<string, LibraryCall>([
  ['_BV', { takesBits: [true], apply: (target, [bit]) => bitValue(target, bit) }],
  ['bit_is_set', { takesBits: [false, true], apply: maskedBit }],
  [
    'bit_is_clear',
    { takesBits: [false, true], apply: (target, operands) => applyUnary(target, '!', maskedBit(target, operands)) },
  ],
  ...readers('pgm', 'flash'),
  ...readers('eeprom', 'eeprom'),
]);
