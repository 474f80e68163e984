// Evaluates DWARF's location expressions.
import { MemoryBase, memoryOf, type LinearAddress } from '../addresses';
import { ByteCursor, littleEndianBytes, littleEndianValue } from '../byte-cursor';
import type { DwarfExpression, IntegerType } from '../locations';
import { isComparison, numberOfType, otherOperations, upwardOperations } from './arithmetic';
import { DW_OP } from './constants';

/** What an expression can ask of one frame. Undefined stands for what is no longer known. */
export interface FrameState {
  /** The register and those above it, `size` bytes in all: DWARF does not say how many are meant. 32 is SP. */
  register(first: number, size: number): bigint | undefined;
  memory(address: LinearAddress, size: number): bigint | undefined;
  frameBase(): bigint | undefined;
  canonicalFrameAddress(): bigint | undefined;
  /** What the register held when the function was called. With a `size`, so did those above it, as for `register`. */
  entryValue(register: number, size?: number): bigint | undefined;
}

export type Location =
  /** `number` is the result as it was computed, for an expression that stands for a value and not a place. */
  | { readonly kind: 'memory'; readonly address: LinearAddress; readonly number: bigint }
  | { readonly kind: 'register'; readonly register: number }
  | {
      readonly kind: 'value';
      readonly bytes: Uint8Array;
      /** It is the address of something in flash, in bytes. */
      readonly isFlashAddress?: boolean;
      /** Registers above the one that was named went into its low bytes, so it is right only if they were meant. */
      readonly dependsOnWidth?: boolean;
    }
  | { readonly kind: 'gone' };

/** Without a size, it is the whole variable. */
export type Piece = Location & { readonly size?: number };

interface Slot {
  readonly value: bigint;
  /** Absent: as wide as an address. */
  readonly type?: IntegerType;
  /** The memory that it points into, when it was made from a symbol's address. */
  readonly base?: LinearAddress;
  /** Its upper bytes may come from unrelated registers. */
  readonly hasLooseTop?: boolean;
}

const MAX_OPERATIONS = 1000;
const gone: Location = { kind: 'gone' };

/** GCC's own codes, from before DWARF 5 adopted these operations. */
const standardCodes = new Map<number, number>([
  [DW_OP.GNU_entry_value, DW_OP.entry_value],
  [DW_OP.GNU_const_type, DW_OP.const_type],
  [DW_OP.GNU_regval_type, DW_OP.regval_type],
  [DW_OP.GNU_deref_type, DW_OP.deref_type],
  [DW_OP.GNU_convert, DW_OP.convert],
]);
const constantReaders = new Map<number, (cursor: ByteCursor) => number | bigint>([
  [DW_OP.const1u, (cursor) => cursor.u8()],
  [DW_OP.const1s, (cursor) => cursor.signed(1)],
  [DW_OP.const2u, (cursor) => cursor.u16()],
  [DW_OP.const2s, (cursor) => cursor.signed(2)],
  [DW_OP.const4u, (cursor) => cursor.u32()],
  [DW_OP.const4s, (cursor) => cursor.signed(4)],
  [DW_OP.constu, (cursor) => cursor.bigLeb(false)],
  [DW_OP.consts, (cursor) => cursor.bigLeb(true)],
]);

/** Throws a `FormatError` for a damaged expression. From an operation that is not known on, the value is gone. */
export function evaluateLocation(expression: DwarfExpression, frame: FrameState): Piece[] {
  return new StackMachine(expression, frame).run();
}

class StackMachine {
  private readonly cursor: ByteCursor;
  private readonly plainType: IntegerType;
  private readonly pieces: Piece[] = [];
  private stack: Slot[] = [];
  /** Set once the present piece is known to be somewhere other than at the address on the stack. */
  private location: Location | undefined;
  private isGone = false;
  private dependsOnWidth = false;

  constructor(
    private readonly expression: DwarfExpression,
    private readonly frame: FrameState,
  ) {
    this.cursor = new ByteCursor(expression.code, 'a location expression');
    this.plainType = { size: expression.addressSize, isSigned: true };
  }

  run(): Piece[] {
    const { cursor, pieces } = this;
    for (let count = 0; !cursor.isAtEnd; count++) {
      if (count > MAX_OPERATIONS) cursor.fail('it does not end');
      const opcode = readOpcode(cursor);
      if (opcode === DW_OP.piece) pieces.push({ ...this.finishPiece(), size: cursor.uleb() });
      else if (!this.perform(opcode)) return pieces;
    }
    return pieces.length > 0 ? pieces : [this.finishPiece()];
  }

  private perform(opcode: number): boolean {
    return (
      this.load(opcode) ||
      this.loadTyped(opcode) ||
      this.calculate(opcode) ||
      this.arrange(opcode) ||
      this.place(opcode)
    );
  }

  private finishPiece(): Location {
    const top = this.stack.at(-1);
    const location = this.isGone
      ? gone
      : (this.location ?? (top ? { kind: 'memory', address: addressIn(top), number: top.value } : gone));
    this.stack = [];
    this.location = undefined;
    this.isGone = this.dependsOnWidth = false;
    return location;
  }

  private load(opcode: number): boolean {
    const { cursor, frame, expression } = this;
    const { addressSize } = expression;
    const readConstant = constantReaders.get(opcode);
    if (readConstant) this.push(BigInt(readConstant(cursor)));
    else if (opcode >= DW_OP.lit0 && opcode < DW_OP.reg0) this.push(BigInt(opcode - DW_OP.lit0));
    else if (opcode === DW_OP.constx) this.push(BigInt(expression.indexedAddress(cursor.uleb())));
    else if (opcode === DW_OP.addr || opcode === DW_OP.addrx) {
      const address = opcode === DW_OP.addr ? cursor.unsigned(addressSize) : expression.indexedAddress(cursor.uleb());
      this.push(BigInt(address), { base: addressSize > 2 ? MemoryBase[memoryOf(address)] : undefined });
    } else if ((opcode >= DW_OP.breg0 && opcode < DW_OP.regx) || opcode === DW_OP.bregx) {
      const register = opcode === DW_OP.bregx ? cursor.uleb() : opcode - DW_OP.breg0;
      this.pushWithOffset(frame.register(register, addressSize));
    } else if (opcode === DW_OP.fbreg) this.pushWithOffset(frame.frameBase());
    else if (opcode === DW_OP.call_frame_cfa) this.push(frame.canonicalFrameAddress());
    else if (opcode === DW_OP.deref || opcode === DW_OP.deref_size) {
      this.push(frame.memory(addressIn(this.pop()), opcode === DW_OP.deref ? addressSize : cursor.u8()));
    } else if (opcode === DW_OP.entry_value) this.loadEntryValue(cursor.take(cursor.uleb()));
    else return false;
    return true;
  }

  private loadEntryValue(inner: ByteCursor): void {
    const opcode = readOpcode(inner);
    const register = opcode === DW_OP.regval_type ? inner.uleb() : opcode - DW_OP.reg0;
    const type = opcode === DW_OP.regval_type ? this.readType(inner) : undefined;
    const isRegister = inner.isAtEnd && register >= 0 && register < 32;
    this.push(isRegister ? this.frame.entryValue(register, type?.size) : undefined, { type });
  }

  /** avr-gcc 14 reads every argument as a `long long`, and then converts it to its own type. */
  private loadTyped(opcode: number): boolean {
    const { cursor, frame } = this;
    if (opcode === DW_OP.const_type) {
      const type = this.readType(cursor);
      this.push(littleEndianValue(cursor.bytes(cursor.u8())), { type });
    } else if (opcode === DW_OP.regval_type) {
      const [register, type] = [cursor.uleb(), this.readType(cursor)];
      this.push(frame.register(register, type.size), { type, hasLooseTop: true });
    } else if (opcode === DW_OP.deref_type) {
      const [size, type] = [cursor.u8(), this.readType(cursor)];
      this.push(frame.memory(addressIn(this.pop()), size), { type });
    } else if (opcode === DW_OP.convert) {
      const [slot, type] = [this.pop(), this.readType(cursor)];
      const from = slot.type ?? this.plainType;
      const hasLooseTop = slot.hasLooseTop && type.size >= from.size;
      this.push(slot.type ? numberOfType(slot.value, from) : slot.value, { base: slot.base, type, hasLooseTop });
    } else return false;
    return true;
  }

  /** A value that passes through a type other than an integer is gone. */
  private readType(cursor: ByteCursor): IntegerType {
    const offset = cursor.uleb();
    const type = offset === 0 ? this.plainType : this.expression.integerType(offset);
    if (type === undefined) this.isGone = true;
    return type ?? this.plainType;
  }

  private calculate(opcode: number): boolean {
    const operation = upwardOperations.get(opcode) ?? otherOperations.get(opcode);
    if (operation) {
      const [b, a] = [this.pop(), this.pop()];
      const isLoose = a.hasLooseTop || b.hasLooseTop;
      if (isLoose && otherOperations.has(opcode)) this.dependsOnWidth = true;
      // GCC clears the top with a mask, or by shifting it out.
      const clearsTop = opcode === DW_OP.shl || (opcode === DW_OP.and && !(a.hasLooseTop && b.hasLooseTop));
      this.push(operation(a.value, b.value, a.type ?? this.plainType), {
        base: a.base ?? b.base,
        type: isComparison(opcode) ? undefined : a.type,
        hasLooseTop: isLoose && !clearsTop,
      });
    } else if (opcode === DW_OP.plus_uconst) this.change((value) => value + this.cursor.bigLeb(false));
    else if (opcode === DW_OP.neg) this.change((value) => -value);
    else if (opcode === DW_OP.not) this.change((value) => ~value);
    else if (opcode === DW_OP.abs) {
      this.dependsOnWidth ||= this.stack.at(-1)?.hasLooseTop === true;
      const type = this.stack.at(-1)?.type ?? this.plainType;
      this.change((value) => (numberOfType(value, type) < 0n ? -value : value));
    } else return false;
    return true;
  }

  private arrange(opcode: number): boolean {
    const { cursor, stack } = this;
    if (opcode === DW_OP.dup || opcode === DW_OP.over || opcode === DW_OP.pick) {
      const depth = opcode === DW_OP.pick ? cursor.u8() : Number(opcode === DW_OP.over);
      stack.push(stack.at(-1 - depth) ?? cursor.fail('the stack is empty'));
    } else if (opcode === DW_OP.drop) this.pop();
    else if (opcode === DW_OP.swap) stack.push(this.pop(), this.pop());
    else if (opcode === DW_OP.rot) {
      const [top, second, third] = [this.pop(), this.pop(), this.pop()];
      stack.push(top, third, second);
    } else if (opcode === DW_OP.skip || opcode === DW_OP.bra) {
      const distance = cursor.signed(2);
      const condition = opcode === DW_OP.bra ? this.pop() : undefined;
      this.dependsOnWidth ||= condition?.hasLooseTop === true;
      if (condition?.value !== 0n) cursor.offset = cursor.at(cursor.offset + distance).offset;
    } else return opcode === DW_OP.nop || opcode === DW_OP.GNU_uninit;
    return true;
  }

  private place(opcode: number): boolean {
    const { cursor } = this;
    if (opcode >= DW_OP.reg0 && opcode < DW_OP.breg0)
      this.location = { kind: 'register', register: opcode - DW_OP.reg0 };
    else if (opcode === DW_OP.regx) this.location = { kind: 'register', register: cursor.uleb() };
    else if (opcode === DW_OP.implicit_value) this.location = { kind: 'value', bytes: cursor.bytes(cursor.uleb()) };
    else if (opcode === DW_OP.stack_value) {
      const { value, base, type = this.plainType } = this.pop();
      const bytes = littleEndianBytes(value, type.size);
      this.location = {
        kind: 'value',
        bytes,
        isFlashAddress: base === MemoryBase.flash,
        dependsOnWidth: this.dependsOnWidth,
      };
    } else return false;
    return true;
  }

  private push(value: bigint | undefined, traits: Omit<Slot, 'value'> = {}): void {
    // The rest of the piece is still read, since later pieces may be there.
    if (value === undefined) this.isGone = true;
    this.stack.push({ ...traits, value: BigInt.asUintN(8 * (traits.type ?? this.plainType).size, value ?? 0n) });
  }

  private pushWithOffset(value: bigint | undefined): void {
    const offset = this.cursor.bigLeb(true);
    this.push(value === undefined ? undefined : value + offset, { hasLooseTop: true });
  }

  private change(operation: (value: bigint) => bigint): void {
    const slot = this.pop();
    this.push(operation(slot.value), slot);
  }

  private pop(): Slot {
    return this.stack.pop() ?? this.cursor.fail('the stack is empty');
  }
}

function readOpcode(cursor: ByteCursor): number {
  const opcode = cursor.u8();
  return standardCodes.get(opcode) ?? opcode;
}

function addressIn({ value, base = MemoryBase.data }: Slot): LinearAddress {
  return base + Number(value & 0xffffn);
}
