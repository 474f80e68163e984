import { rangeAt, type AddressRange } from '../addresses';
import type { ByteCursor } from '../byte-cursor';
import type { FrameRules } from '../locations';
import { sectionCursor, takeLengthPrefixed, type DwarfSections } from './forms';

/** A common information entry: what the descriptions of several functions share. */
interface CommonPart {
  readonly addressSize: number;
  readonly codeAlignment: number;
  readonly dataAlignment: number;
  readonly instructions: ByteCursor;
}

interface FunctionPart extends AddressRange {
  readonly common: CommonPart;
  readonly instructions: ByteCursor;
}

const DW_CFA = {
  nop: 0x00,
  advance_loc1: 0x02,
  advance_loc2: 0x03,
  advance_loc4: 0x04,
  offset_extended: 0x05,
  restore_extended: 0x06,
  undefined: 0x07,
  same_value: 0x08,
  remember_state: 0x0a,
  restore_state: 0x0b,
  def_cfa: 0x0c,
  def_cfa_register: 0x0d,
  def_cfa_offset: 0x0e,
  offset_extended_sf: 0x11,
  def_cfa_sf: 0x12,
  def_cfa_offset_sf: 0x13,
  GNU_args_size: 0x2e,
  advance_loc: 0x40,
  offset: 0x80,
  restore: 0xc0,
} as const;
const MAX_REMEMBERED_STATES = 64;

/** .debug_frame. `addressSize` is that of the units, since the table states its own only from DWARF 4 on. */
export class FrameTable {
  private readonly functions: FunctionPart[] = [];

  constructor(sections: DwarfSections, addressSize: number) {
    const cursor = sectionCursor(sections, '.debug_frame');
    const commonParts = new Map<number, CommonPart>();
    while (!cursor.isAtEnd) {
      const { offset } = cursor;
      const { body, offsetSize } = takeLengthPrefixed(cursor);
      if (body.isAtEnd) continue;
      const id = body.unsigned(offsetSize);
      if (id === 2 ** (8 * offsetSize) - 1) {
        commonParts.set(offset, readCommonPart(body, addressSize));
        continue;
      }
      const common = commonParts.get(id) ?? body.fail('a function refers to a common entry that is not there');
      const start = body.unsigned(common.addressSize);
      const end = start + body.unsigned(common.addressSize);
      // Functions that the linker dropped are left at address 0.
      if (start > 0) this.functions.push({ start, end, common, instructions: body });
    }
    this.functions.sort((a, b) => a.start - b.start);
  }

  rulesAt(address: number): FrameRules | undefined {
    const part = rangeAt(this.functions, address);
    if (part === undefined) return undefined;
    const row = new RowBuilder(part.common, address - part.start);
    row.run(part.common.instructions);
    row.run(part.instructions);
    return row.rules;
  }
}

function readCommonPart(cursor: ByteCursor, usualAddressSize: number): CommonPart {
  const version = cursor.u8();
  if (cursor.string() !== '') cursor.fail('the table has an augmentation that is not known');
  const addressSize = version >= 4 ? cursor.bytes(2)[0] : usualAddressSize;
  const codeAlignment = cursor.uleb();
  const dataAlignment = cursor.sleb();
  // The return address column. The simulator knows return addresses better.
  cursor.uleb();
  return { addressSize, codeAlignment, dataAlignment, instructions: cursor };
}

class RowBuilder {
  rules = { base: { register: 0, offset: 0 }, saved: new Map<number, number>() };
  private readonly remembered: RowBuilder['rules'][] = [];

  constructor(
    private readonly common: CommonPart,
    /** How far the wanted address lies past the row that is being built. */
    private bytesToGo: number,
  ) {}

  run(instructions: ByteCursor): void {
    const cursor = instructions.at(instructions.offset);
    while (!cursor.isAtEnd && this.bytesToGo >= 0) this.step(cursor);
  }

  private step(cursor: ByteCursor): void {
    const { codeAlignment, dataAlignment } = this.common;
    const { base, saved } = this.rules;
    const opcode = cursor.u8();
    const operand = opcode & 0x3f;
    switch (opcode & 0xc0 || opcode) {
      case DW_CFA.advance_loc:
        this.bytesToGo -= operand * codeAlignment;
        break;
      case DW_CFA.advance_loc1:
      case DW_CFA.advance_loc2:
      case DW_CFA.advance_loc4:
        this.bytesToGo -= cursor.unsigned(2 ** (opcode - DW_CFA.advance_loc1)) * codeAlignment;
        break;
      case DW_CFA.offset:
        saved.set(operand, cursor.uleb() * dataAlignment);
        break;
      case DW_CFA.offset_extended:
      case DW_CFA.offset_extended_sf:
        saved.set(cursor.u8(), (opcode === DW_CFA.offset_extended ? cursor.uleb() : cursor.sleb()) * dataAlignment);
        break;
      case DW_CFA.restore:
        saved.delete(operand);
        break;
      case DW_CFA.restore_extended:
      case DW_CFA.undefined:
      case DW_CFA.same_value:
        saved.delete(cursor.uleb());
        break;
      case DW_CFA.def_cfa:
      case DW_CFA.def_cfa_sf:
        base.register = cursor.uleb();
        base.offset = opcode === DW_CFA.def_cfa ? cursor.uleb() : cursor.sleb() * dataAlignment;
        break;
      case DW_CFA.def_cfa_register:
        base.register = cursor.uleb();
        break;
      case DW_CFA.def_cfa_offset:
      case DW_CFA.def_cfa_offset_sf:
        base.offset = opcode === DW_CFA.def_cfa_offset ? cursor.uleb() : cursor.sleb() * dataAlignment;
        break;
      case DW_CFA.remember_state:
        if (this.remembered.push(structuredClone(this.rules)) > MAX_REMEMBERED_STATES)
          cursor.fail('too many states are kept');
        break;
      case DW_CFA.restore_state:
        this.rules = this.remembered.pop() ?? cursor.fail('a state is restored that was not kept');
        break;
      case DW_CFA.GNU_args_size:
        cursor.uleb();
        break;
      case DW_CFA.nop:
        break;
      default:
        cursor.fail(`the frame instruction ${opcode} is not one that AVR compilers use`);
    }
  }
}
