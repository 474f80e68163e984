// The whole AVR instruction set, as avr-objdump writes it. The simulator's decoder knows only the chips that it runs.
import { hex } from '../addresses';

export interface Disassembled {
  readonly address: number;
  readonly bytes: Uint8Array;
  /** `.word` for a value that is no instruction. */
  readonly mnemonic: string;
  readonly operands: string;
  /** The flash byte that it jumps to or calls, before the program counter wraps around. */
  readonly target?: number;
  /** The place in data space that it names: for `in`, `out` and the like, the I/O address plus 0x20. */
  readonly dataAddress?: number;
}

type Operand = { readonly text: string } & Pick<Disassembled, 'target' | 'dataAddress'>;
/** `field` gathers the opcode's bits that the pattern marks with a letter. */
type OperandWriter = (field: (letter: string) => number, following: number, address: number) => Operand;

const upperHex = (value: number, digits: number): string => `0x${hex(value, digits).slice(2).toUpperCase()}`;
const register =
  (letter: string, first = 0, step = 1): OperandWriter =>
  (field) => ({ text: `r${first + field(letter) * step}` });
const relative =
  (bits: number): OperandWriter =>
  (field, _following, address) => {
    const distance = ((field('k') << (32 - bits)) >> (32 - bits)) * 2;
    return { text: distance < 0 ? `.${distance}` : `.+${distance}`, target: address + 2 + distance };
  };

/** An operand that is not here stands for itself: `X+`. */
const operandWriters: Readonly<Record<string, OperandWriter | undefined>> = {
  Rd: register('d'),
  Rr: register('r'),
  upperRd: register('d', 16),
  upperRr: register('r', 16),
  pairRd: register('d', 0, 2),
  pairRr: register('r', 0, 2),
  wordRd: register('d', 24, 2),
  byte: (field) => ({ text: upperHex(field('k'), 2) }),
  small: (field) => ({ text: hex(field('k'), 2) }),
  round: (field) => ({ text: String(field('k')) }),
  bit: (field) => ({ text: String(field('b')) }),
  io: (field) => ({ text: hex(field('a'), 2), dataAddress: field('a') + 0x20 }),
  data: (_field, following) => ({ text: upperHex(following, 4), dataAddress: following }),
  near: relative(7),
  far: relative(12),
  absolute: (field, following) => {
    const target = (field('k') * 0x10000 + following) * 2;
    return { text: target === 0 ? '0' : hex(target), target };
  },
  'Y+q': (field) => ({ text: `Y+${field('q')}` }),
  'Z+q': (field) => ({ text: `Z+${field('q')}` }),
};

const binary = (value: number, digits: number): string => value.toString(2).padStart(digits, '0');
/** Mnemonics whose patterns differ only in a number, which is their place in `names`. A dash skips one. */
const family = (names: string, pattern: (index: number) => string, operands = ''): string[] =>
  names.split(' ').flatMap((name, index) => (name === '-' ? [] : [`${pattern(index)} ${name} ${operands}`]));
const pointerModes = Object.entries({ 'Z+': 1, '-Z': 2, 'Y+': 9, '-Y': 10, X: 12, 'X+': 13, '-X': 14 });

/** Pattern, mnemonic and operands. The first match wins. */
const instructionSet = [
  '0000000000000000 nop',
  '00000001ddddrrrr movw pairRd pairRr',
  '00000010ddddrrrr muls upperRd upperRr',
  ...family('mulsu fmul fmuls fmulsu', (n) => `00000011${n >> 1}ddd${n & 1}rrr`, 'upperRd upperRr'),
  ...family('- cpc sbc add cpse cp sub adc and eor or mov', (n) => `00${binary(n, 4)}rdddddrrrr`, 'Rd Rr'),
  ...family('- - - cpi sbci subi ori andi - - - - - - ldi', (n) => `${binary(n, 4)}kkkkddddkkkk`, 'upperRd byte'),
  '1000000ddddd0000 ld Rd Z',
  '1000000ddddd1000 ld Rd Y',
  '1000001ddddd0000 st Z Rd',
  '1000001ddddd1000 st Y Rd',
  '10q0qq0ddddd0qqq ldd Rd Z+q',
  '10q0qq0ddddd1qqq ldd Rd Y+q',
  '10q0qq1ddddd0qqq std Z+q Rd',
  '10q0qq1ddddd1qqq std Y+q Rd',
  '1001000ddddd0000 lds Rd data',
  '1001001ddddd0000 sts data Rd',
  ...pointerModes.map(([pointer, mode]) => `1001000ddddd${binary(mode, 4)} ld Rd ${pointer}`),
  ...pointerModes.map(([pointer, mode]) => `1001001ddddd${binary(mode, 4)} st ${pointer} Rd`),
  ...family('lpm elpm', (n) => `1001000ddddd01${n}0`, 'Rd Z'),
  ...family('lpm elpm', (n) => `1001000ddddd01${n}1`, 'Rd Z+'),
  ...family('xch las lac lat', (n) => `1001001ddddd01${binary(n, 2)}`, 'Z Rd'),
  ...family('pop push', (n) => `100100${n}ddddd1111`, 'Rd'),
  ...family('com neg swap inc - asr lsr ror - - dec', (n) => `1001010ddddd${binary(n, 4)}`, 'Rd'),
  ...family('sec sez sen sev ses seh set sei clc clz cln clv cls clh clt cli', (n) => `10010100${binary(n, 4)}1000`),
  ...family('ret reti - - - - - - sleep break wdr - lpm elpm spm', (n) => `10010101${binary(n, 4)}1000`),
  '1001010111111000 spm Z+',
  ...family('ijmp eijmp icall eicall', (n) => `1001010${n >> 1}000${n & 1}1001`),
  '10010100kkkk1011 des round',
  ...family('jmp call', (n) => `1001010kkkkk11${n}k`, 'absolute'),
  ...family('adiw sbiw', (n) => `1001011${n}kkddkkkk`, 'wordRd small'),
  ...family('cbi sbic sbi sbis', (n) => `100110${binary(n, 2)}aaaaabbb`, 'io bit'),
  '100111rdddddrrrr mul Rd Rr',
  '10110aadddddaaaa in Rd io',
  '10111aadddddaaaa out io Rd',
  ...family('rjmp rcall', (n) => `110${n}kkkkkkkkkkkk`, 'far'),
  ...family('brcs breq brmi brvs brlt brhs brts brie', (n) => `111100kkkkkkk${binary(n, 3)}`, 'near'),
  ...family('brcc brne brpl brvc brge brhc brtc brid', (n) => `111101kkkkkkk${binary(n, 3)}`, 'near'),
  ...family('bld bst sbrc sbrs', (n) => `11111${binary(n, 2)}ddddd0bbb`, 'Rd bit'),
].map((entry) => {
  const [pattern, mnemonic, ...operands] = entry.trim().split(' ');
  const mask = Number.parseInt(pattern.replace(/[01]/g, '1').replace(/[a-z]/g, '0'), 2);
  const fixed = Number.parseInt(pattern.replace(/[a-z]/g, '0'), 2);
  const length = operands.includes('data') || operands.includes('absolute') ? 4 : 2;
  return { pattern, mask, fixed, mnemonic, operands, length };
});

/** Flash past the end of the image reads as erased. */
export function disassemble(flash: Uint8Array, address: number): Disassembled {
  const bytes = Uint8Array.from({ length: 4 }, (_, index) => flash[address + index] ?? 0xff);
  const opcode = bytes[0] | (bytes[1] << 8);
  const encoding = instructionSet.find(({ mask, fixed }) => (opcode & mask) === fixed);
  if (encoding === undefined) return dataWord(flash, address);

  const field = (letter: string): number =>
    [...encoding.pattern].reduce(
      (value, mark, index) => (mark === letter ? value * 2 + ((opcode >> (15 - index)) & 1) : value),
      0,
    );
  const following = bytes[2] | (bytes[3] << 8);
  const operands = encoding.operands.map(
    (name): Operand => operandWriters[name]?.(field, following, address) ?? { text: name },
  );
  return {
    address,
    bytes: bytes.subarray(0, encoding.length),
    mnemonic: encoding.mnemonic,
    operands: operands.map(({ text }) => text).join(', '),
    target: operands.find(({ target }) => target !== undefined)?.target,
    dataAddress: operands.find(({ dataAddress }) => dataAddress !== undefined)?.dataAddress,
  };
}

export function dataWord(flash: Uint8Array, address: number): Disassembled {
  const bytes = Uint8Array.of(flash[address] ?? 0xff, flash[address + 1] ?? 0xff);
  return { address, bytes, mnemonic: '.word', operands: hex(bytes[0] | (bytes[1] << 8), 4) };
}
