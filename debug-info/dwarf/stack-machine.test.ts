// Operations with types, which avr-gcc 5.4 hardly writes. The first is byte for byte what avr-gcc 14 gives an argument.
import { expect, test } from 'vitest';
import { littleEndianValue } from '../byte-cursor';
import { evaluateLocation, type FrameState } from './stack-machine';

const [u64, u8, s8, u32, float] = [0x25, 0x2c, 0x30, 0x33, 0x40];
const types = new Map([
  [u64, { size: 8, isSigned: false }],
  [u8, { size: 1, isSigned: false }],
  [s8, { size: 1, isSigned: true }],
  [u32, { size: 4, isSigned: false }],
]);
const frame: FrameState = {
  register: (first, size) => (first === 22 ? BigInt.asUintN(8 * size, 0x11_2233_44f0n) : undefined),
  memory: (address, size) => (address === 0x800100 && size === 1 ? 0x80n : undefined),
  frameBase: () => undefined,
  canonicalFrameAddress: () => undefined,
  entryValue: (register) => (register === 24 ? 0x1229n : undefined),
};
const VALUE = 0x9f;

test.each([
  ['an argument as it was passed', [0xf3, 3, 0xf5, 24, u64, 0xf7, u8, 0xf7, 0, VALUE], 0x29n],
  ['the same in DWARF 5', [0xa3, 3, 0xa5, 24, u64, 0xa8, u8, 0xa8, 0, VALUE], 0x29n],
  ['an argument that the caller did not record', [0xf3, 3, 0xf5, 20, u64, 0xf7, u8, 0xf7, 0, VALUE], undefined],
  ['more bytes than an address has', [0xf5, 22, u64, VALUE], 0x11_2233_44f0n],
  ['a signed byte that is widened', [0xf5, 22, s8, 0xf7, 0, VALUE], 0xffff_fff0n],
  ['a byte from memory', [0x03, 0, 1, 0x80, 0, 0xf6, 1, s8, 0xf7, u32, VALUE], 0xffff_ff80n],
  ['an unsigned division', [0xf4, u32, 4, 0, 0, 0, 0x80, 0x32, 0xf7, u32, 0x1b, VALUE], 0x4000_0000n],
  ['an unsigned comparison', [0xf4, u8, 1, 0xff, 0xf4, u8, 1, 1, 0x2b, VALUE], 1n],
  ['a signed comparison', [0xf4, s8, 1, 0xff, 0xf4, s8, 1, 1, 0x2b, VALUE], 0n],
  ['a conversion from a float', [0xf5, 22, float, 0xf7, u32, VALUE], undefined],
])('%s', (_, code, expected) => {
  const [piece] = evaluateLocation(
    { code: Uint8Array.from(code), addressSize: 4, indexedAddress: () => 0, integerType: (at) => types.get(at) },
    frame,
  );
  if (expected === undefined) expect(piece.kind).toBe('gone');
  else expect(piece.kind === 'value' && littleEndianValue(piece.bytes)).toBe(expected);
});
