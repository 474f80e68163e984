import type { FlashWord } from '../../units';

/** Aliases are folded in: `lsl` is `add`, `breq` is `brbs`, `sei` is `bset`, and `ldd` is `ld`. */
export type Operation =
  | 'add'
  | 'adc'
  | 'sub'
  | 'sbc'
  | 'cp'
  | 'cpc'
  | 'and'
  | 'or'
  | 'eor'
  | 'mov'
  | 'movw'
  | 'subi'
  | 'sbci'
  | 'cpi'
  | 'andi'
  | 'ori'
  | 'ldi'
  | 'adiw'
  | 'sbiw'
  | 'com'
  | 'neg'
  | 'swap'
  | 'inc'
  | 'dec'
  | 'asr'
  | 'lsr'
  | 'ror'
  | 'mul'
  | 'muls'
  | 'mulsu'
  | 'fmul'
  | 'fmuls'
  | 'fmulsu'
  | 'bset'
  | 'bclr'
  | 'bst'
  | 'bld'
  | 'ld'
  | 'st'
  | 'lds'
  | 'sts'
  | 'lpm'
  | 'push'
  | 'pop'
  | 'in'
  | 'out'
  | 'sbi'
  | 'cbi'
  | 'rjmp'
  | 'jmp'
  | 'ijmp'
  | 'rcall'
  | 'call'
  | 'icall'
  | 'ret'
  | 'reti'
  | 'brbs'
  | 'brbc'
  | 'cpse'
  | 'sbrc'
  | 'sbrs'
  | 'sbic'
  | 'sbis'
  | 'nop'
  | 'sleep'
  | 'wdr'
  | 'break'
  | 'spm'
  | 'undefined';

export interface Instruction {
  readonly operation: Operation;
  readonly address: FlashWord;
  readonly words: number;
  /** When it neither branches nor skips. */
  readonly cycles: number;
  /** Rd; for a store, the register that is stored. */
  readonly d: number;
  /** Rr, or the low register of a pointer. */
  readonly r: number;
  /** A constant, a displacement, a data address or a jump's target. */
  readonly k: number;
  readonly bit: number;
  /** What a pointer moves by: 1 after the access, or -1 before it. */
  readonly step: number;
}

type Operands = Partial<Pick<Instruction, 'words' | 'd' | 'r' | 'k' | 'bit' | 'step'>>;
type OperandReader = (opcode: number, following: number, address: FlashWord) => Operands;

const rd = (opcode: number): number => (opcode >> 4) & 31;
const signed = (value: number, bits: number): number => (value << (32 - bits)) >> (32 - bits);

const none: OperandReader = () => ({});
const oneRegister: OperandReader = (opcode) => ({ d: rd(opcode) });
const twoRegisters: OperandReader = (opcode) => ({ d: rd(opcode), r: (opcode & 15) | ((opcode >> 5) & 16) });
const pairs: OperandReader = (opcode) => ({ d: (rd(opcode) & 15) * 2, r: (opcode & 15) * 2 });
const upperRegisters: OperandReader = (opcode) => ({ d: rd(opcode) | 16, r: (opcode & 15) | 16 });
const r16To23: OperandReader = (opcode) => ({ d: (rd(opcode) & 7) | 16, r: (opcode & 7) | 16 });
const immediate: OperandReader = (opcode) => ({ d: rd(opcode) | 16, k: (opcode & 15) | ((opcode >> 4) & 0xf0) });
const pairImmediate: OperandReader = (opcode) => ({
  d: 24 + (rd(opcode) & 3) * 2,
  k: (opcode & 15) | ((opcode >> 2) & 0x30),
});
const registerBit: OperandReader = (opcode) => ({ d: rd(opcode), bit: opcode & 7 });
const flag: OperandReader = (opcode) => ({ bit: rd(opcode) & 7 });
const io: OperandReader = (opcode) => ({ d: rd(opcode), k: 0x20 + ((opcode & 15) | ((opcode >> 5) & 0x30)) });
const ioBit: OperandReader = (opcode) => ({ k: 0x20 + ((opcode >> 3) & 31), bit: opcode & 7 });
const direct: OperandReader = (opcode, following) => ({ words: 2, d: rd(opcode), k: following });
const absolute: OperandReader = (_opcode, following) => ({ words: 2, k: following });
const relative: OperandReader = (opcode, _following, address) => ({ k: address + 1 + signed(opcode, 12) });
const branch: OperandReader = (opcode, _following, address) => ({
  k: address + 1 + signed(opcode >> 3, 7),
  bit: opcode & 7,
});
const displaced: OperandReader = (opcode) => ({
  d: rd(opcode),
  r: opcode & 8 ? 28 : 30,
  k: (opcode & 7) | ((opcode >> 7) & 0x18) | ((opcode >> 8) & 0x20),
});
const pointer =
  (r: number, step: number): OperandReader =>
  (opcode) => ({ d: rd(opcode), r, step });

type Encoding = readonly [mask: number, pattern: number, operation: Operation, cycles: number, operands: OperandReader];

const pointerModes = [
  [1, 30, 1],
  [2, 30, -1],
  [9, 28, 1],
  [10, 28, -1],
  [12, 26, 0],
  [13, 26, 1],
  [14, 26, -1],
];

/** The AVRe+ instructions of chips with up to 64 KiB of flash. */
const encodings: readonly Encoding[] = [
  [0xffff, 0x0000, 'nop', 1, none],
  [0xff00, 0x0100, 'movw', 1, pairs],
  [0xff00, 0x0200, 'muls', 2, upperRegisters],
  [0xff88, 0x0300, 'mulsu', 2, r16To23],
  [0xff88, 0x0308, 'fmul', 2, r16To23],
  [0xff88, 0x0380, 'fmuls', 2, r16To23],
  [0xff88, 0x0388, 'fmulsu', 2, r16To23],
  [0xfc00, 0x0400, 'cpc', 1, twoRegisters],
  [0xfc00, 0x0800, 'sbc', 1, twoRegisters],
  [0xfc00, 0x0c00, 'add', 1, twoRegisters],
  [0xfc00, 0x1000, 'cpse', 1, twoRegisters],
  [0xfc00, 0x1400, 'cp', 1, twoRegisters],
  [0xfc00, 0x1800, 'sub', 1, twoRegisters],
  [0xfc00, 0x1c00, 'adc', 1, twoRegisters],
  [0xfc00, 0x2000, 'and', 1, twoRegisters],
  [0xfc00, 0x2400, 'eor', 1, twoRegisters],
  [0xfc00, 0x2800, 'or', 1, twoRegisters],
  [0xfc00, 0x2c00, 'mov', 1, twoRegisters],
  [0xf000, 0x3000, 'cpi', 1, immediate],
  [0xf000, 0x4000, 'sbci', 1, immediate],
  [0xf000, 0x5000, 'subi', 1, immediate],
  [0xf000, 0x6000, 'ori', 1, immediate],
  [0xf000, 0x7000, 'andi', 1, immediate],
  [0xd200, 0x8000, 'ld', 2, displaced],
  [0xd200, 0x8200, 'st', 2, displaced],
  [0xfe0f, 0x9000, 'lds', 2, direct],
  [0xfe0f, 0x9200, 'sts', 2, direct],
  ...pointerModes.map(([mode, r, step]): Encoding => [0xfe0f, 0x9000 | mode, 'ld', 2, pointer(r, step)]),
  ...pointerModes.map(([mode, r, step]): Encoding => [0xfe0f, 0x9200 | mode, 'st', 2, pointer(r, step)]),
  [0xfe0f, 0x9004, 'lpm', 3, pointer(30, 0)],
  [0xfe0f, 0x9005, 'lpm', 3, pointer(30, 1)],
  [0xffff, 0x95c8, 'lpm', 3, () => ({ r: 30 })],
  [0xfe0f, 0x900f, 'pop', 2, oneRegister],
  [0xfe0f, 0x920f, 'push', 2, oneRegister],
  [0xfe0f, 0x9400, 'com', 1, oneRegister],
  [0xfe0f, 0x9401, 'neg', 1, oneRegister],
  [0xfe0f, 0x9402, 'swap', 1, oneRegister],
  [0xfe0f, 0x9403, 'inc', 1, oneRegister],
  [0xfe0f, 0x9405, 'asr', 1, oneRegister],
  [0xfe0f, 0x9406, 'lsr', 1, oneRegister],
  [0xfe0f, 0x9407, 'ror', 1, oneRegister],
  [0xfe0f, 0x940a, 'dec', 1, oneRegister],
  [0xff8f, 0x9408, 'bset', 1, flag],
  [0xff8f, 0x9488, 'bclr', 1, flag],
  [0xffff, 0x9409, 'ijmp', 2, none],
  [0xffff, 0x9509, 'icall', 3, none],
  [0xffff, 0x9508, 'ret', 4, none],
  [0xffff, 0x9518, 'reti', 4, none],
  [0xffff, 0x9588, 'sleep', 1, none],
  [0xffff, 0x9598, 'break', 1, none],
  [0xffff, 0x95a8, 'wdr', 1, none],
  [0xffff, 0x95e8, 'spm', 1, none],
  [0xfe0e, 0x940c, 'jmp', 3, absolute],
  [0xfe0e, 0x940e, 'call', 4, absolute],
  [0xff00, 0x9600, 'adiw', 2, pairImmediate],
  [0xff00, 0x9700, 'sbiw', 2, pairImmediate],
  [0xff00, 0x9800, 'cbi', 2, ioBit],
  [0xff00, 0x9900, 'sbic', 1, ioBit],
  [0xff00, 0x9a00, 'sbi', 2, ioBit],
  [0xff00, 0x9b00, 'sbis', 1, ioBit],
  [0xfc00, 0x9c00, 'mul', 2, twoRegisters],
  [0xf800, 0xb000, 'in', 1, io],
  [0xf800, 0xb800, 'out', 1, io],
  [0xf000, 0xc000, 'rjmp', 2, relative],
  [0xf000, 0xd000, 'rcall', 3, relative],
  [0xf000, 0xe000, 'ldi', 1, immediate],
  [0xfc00, 0xf000, 'brbs', 1, branch],
  [0xfc00, 0xf400, 'brbc', 1, branch],
  [0xfe08, 0xf800, 'bld', 1, registerBit],
  [0xfe08, 0xfa00, 'bst', 1, registerBit],
  [0xfe08, 0xfc00, 'sbrc', 1, registerBit],
  [0xfe08, 0xfe00, 'sbrs', 1, registerBit],
  [0x0000, 0x0000, 'undefined', 1, none],
];

const jumps: ReadonlySet<Operation> = new Set(['rjmp', 'jmp', 'rcall', 'call', 'brbs', 'brbc']);

/** The flash as instructions, each decoded when it is first needed. */
export class Program {
  /** The program counter has just these bits. */
  readonly addressMask: number;
  private readonly decoded: (Instruction | undefined)[];

  constructor(
    private readonly flash: Uint16Array,
    flashWords: number,
  ) {
    this.addressMask = flashWords - 1;
    this.decoded = new Array<Instruction | undefined>(flashWords).fill(undefined);
  }

  at(address: FlashWord): Instruction {
    return (this.decoded[address] ??= this.decode(address));
  }

  after(instruction: Instruction): Instruction {
    return this.at((instruction.address + instruction.words) & this.addressMask);
  }

  forget(): void {
    this.decoded.fill(undefined);
  }

  private decode(address: FlashWord): Instruction {
    const opcode = this.flash[address];
    const [, , operation, cycles, readOperands] =
      encodings[encodings.findIndex(([mask, pattern]) => (opcode & mask) === pattern)];
    const operands = readOperands(opcode, this.flash[(address + 1) & this.addressMask], address);
    const { words = 1, d = 0, r = 0, k = 0, bit = 0, step = 0 } = operands;
    return { operation, address, words, cycles, d, r, k: jumps.has(operation) ? k & this.addressMask : k, bit, step };
  }
}
