import type { ByteCursor } from '../byte-cursor';
import type { LineMark, LineSequence } from '../line-table';
import { recordedPath } from '../recorded-path';
import { numberOf, readAddressSize, readForm, readVersion, takeLengthPrefixed, type Encoding } from './forms';
import type { Unit } from './unit';

export interface LineProgram {
  /** By the numbers that the unit uses: from 1 before DWARF 5, and from 0 since. */
  readonly files: readonly (string | undefined)[];
  readonly sequences: readonly LineSequence[];
}

interface Header {
  readonly instructionBytes: number;
  readonly defaultIsStatement: boolean;
  readonly lineBase: number;
  readonly lineRange: number;
  /** For each standard opcode from 1. The opcodes above them are special. */
  readonly operandCounts: Uint8Array;
  readonly files: readonly (string | undefined)[];
}

const DW_LNS = {
  extended: 0,
  copy: 1,
  advance_pc: 2,
  advance_line: 3,
  set_file: 4,
  negate_stmt: 6,
  const_add_pc: 8,
  fixed_advance_pc: 9,
} as const;
const DW_LNE = { end_sequence: 1, set_address: 2 } as const;
const DW_LNCT = { path: 1, directory_index: 2 } as const;

export function readLineProgram(unit: Unit, offset: number): LineProgram {
  const { body, offsetSize } = takeLengthPrefixed(unit.cursor('.debug_line', offset));
  const version = readVersion(body);
  const addressSize = version === 5 ? readAddressSize(body) : unit.encoding.addressSize;
  if (version === 5) body.skip(1);
  const header = readHeader(body.take(body.unsigned(offsetSize)), unit, { version, addressSize, offsetSize });
  return { files: header.files, sequences: run(body, header) };
}

function readHeader(cursor: ByteCursor, unit: Unit, encoding: Encoding): Header {
  const instructionBytes = cursor.u8();
  if (encoding.version >= 4) cursor.skip(1);
  const defaultIsStatement = cursor.u8() !== 0;
  const lineBase = cursor.signed(1);
  const lineRange = cursor.u8() || cursor.fail('the line range is 0');
  const operandCounts = cursor.bytes(cursor.u8() - 1);
  const files = encoding.version === 5 ? readFilesOfVersion5(cursor, unit, encoding) : readFiles(cursor, unit);
  return { instructionBytes, defaultIsStatement, lineBase, lineRange, operandCounts, files };
}

function readFiles(cursor: ByteCursor, { folder }: Unit): (string | undefined)[] {
  const folders = [''];
  for (let name = cursor.string(); name !== ''; name = cursor.string()) folders.push(name);
  const files: (string | undefined)[] = [undefined];
  for (let name = cursor.string(); name !== ''; name = cursor.string()) {
    const [folderIndex] = [cursor.uleb(), cursor.uleb(), cursor.uleb()];
    files.push(recordedPath(folder, folders[folderIndex], name));
  }
  return files;
}

function readFilesOfVersion5(cursor: ByteCursor, unit: Unit, encoding: Encoding): string[] {
  const readTable = (): { name?: string; folderIndex: number }[] => {
    const columns = Array.from({ length: cursor.u8() }, () => ({ content: cursor.uleb(), form: cursor.uleb() }));
    const count = cursor.uleb();
    if (count > cursor.end - cursor.offset) cursor.fail(`${count} files cannot fit in the header`);
    return Array.from({ length: count }, () => {
      const row = new Map(columns.map(({ content, form }) => [content, readForm(cursor, form, encoding)]));
      return { name: unit.string(row.get(DW_LNCT.path)), folderIndex: numberOf(row.get(DW_LNCT.directory_index)) ?? 0 };
    });
  };
  // Folder 0 is the one in which the compiler ran.
  const [working, ...folders] = readTable().map(({ name }) => name);
  return readTable().map(({ name, folderIndex }) => recordedPath(working, folders[folderIndex - 1], name));
}

function run(cursor: ByteCursor, header: Header): LineSequence[] {
  const { instructionBytes, lineBase, lineRange, operandCounts, files } = header;
  const firstSpecial = operandCounts.length + 1;
  const specialAdvance = (opcode: number): number => Math.floor((opcode - firstSpecial) / lineRange) * instructionBytes;
  const initial = { address: 0, file: 1, line: 1, isStatement: header.defaultIsStatement };
  const sequences: LineSequence[] = [];
  let state = { ...initial };
  let marks: LineMark[] = [];
  const mark = (): void => {
    const file = files[state.file] ?? cursor.fail(`there is no file number ${state.file}`);
    marks.push({ start: state.address, file, line: state.line, isStatement: state.isStatement });
  };

  while (!cursor.isAtEnd) {
    const opcode = cursor.u8();
    if (opcode >= firstSpecial) {
      state.address += specialAdvance(opcode);
      state.line += lineBase + ((opcode - firstSpecial) % lineRange);
      mark();
    } else if (opcode === DW_LNS.extended) {
      const operands = cursor.take(cursor.uleb());
      const extended = operands.u8();
      if (extended === DW_LNE.set_address)
        state.address = operands.unsigned(Math.min(operands.end - operands.offset, 8));
      if (extended !== DW_LNE.end_sequence) continue;
      sequences.push({ marks, end: state.address });
      marks = [];
      state = { ...initial };
    } else if (opcode === DW_LNS.copy) mark();
    else if (opcode === DW_LNS.advance_pc) state.address += cursor.uleb() * instructionBytes;
    else if (opcode === DW_LNS.advance_line) state.line += cursor.sleb();
    else if (opcode === DW_LNS.set_file) state.file = cursor.uleb();
    else if (opcode === DW_LNS.negate_stmt) state.isStatement = !state.isStatement;
    else if (opcode === DW_LNS.const_add_pc) state.address += specialAdvance(255);
    else if (opcode === DW_LNS.fixed_advance_pc) state.address += cursor.u16();
    else for (let operand = 0; operand < operandCounts[opcode - 1]; operand++) cursor.uleb();
  }
  return sequences;
}
