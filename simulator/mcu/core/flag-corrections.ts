// Where avr8js 0.21.1 sets a flag otherwise than the instruction set manual. Each correction gets SREG as avr8js left it.

const Z = 0x02;
const N = 0x04;
const V = 0x08;
const S = 0x10;
const H = 0x20;

/** avr8js takes the half carry from bit 0. `result` is the sum or difference of `a`, `b` and any carry. */
export function halfCarryFromBit3(sreg: number, a: number, b: number, result: number): number {
  return (sreg & ~H) | (((a ^ b ^ result) & 0x10) << 1);
}

/** `sbc`, `sbci` and `cpc`: avr8js tests the result before cutting it to 8 bits, so 0 - 255 - 1 loses Z. */
export function zeroSurvivesBorrow(sreg: number, sregBefore: number, result: number): number {
  return (result & 0xff) === 0 ? sreg | (sregBefore & Z) : sreg;
}

/** `neg`: avr8js misses the overflow of 0x80, and with it the sign. */
export function negatingMinimumOverflows(sreg: number, operand: number): number {
  return operand === 0x80 ? (sreg & ~S) | V | N : sreg;
}

/** `sbiw` leaves H alone. */
export function halfCarryKept(sreg: number, sregBefore: number): number {
  return (sreg & ~H) | (sregBefore & H);
}

/** `fmulsu`: avr8js has Z the wrong way round. */
export function zeroInverted(sreg: number): number {
  return sreg ^ Z;
}
