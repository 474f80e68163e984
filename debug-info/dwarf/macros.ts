import type { Macro } from '../debug-info';
import { DW_AT, DW_FORM } from './constants';
import { readForm } from './forms';
import type { Unit } from './unit';

const DW_MACRO = { end: 0, define: 1, undef: 2, start_file: 3, end_file: 4, import: 7 } as const;
/** By opcode: how a definition or removal stores its text. Definitions have the odd opcodes. */
const textForms = new Map<number, number>([
  [DW_MACRO.define, DW_FORM.string],
  [DW_MACRO.undef, DW_FORM.string],
  [0x05, DW_FORM.strp],
  [0x06, DW_FORM.strp],
  [0x0b, DW_FORM.strx],
  [0x0c, DW_FORM.strx],
]);
const HAS_LONG_OFFSETS = 1;
const HAS_LINE_OFFSET = 2;
const MAX_IMPORT_DEPTH = 16;

/** From .debug_macro, or from the older .debug_macinfo, which has the same first opcodes and no header. */
export function readMacros(unit: Unit): Map<string, Macro> {
  const macros = new Map<string, Macro>();
  const visited = new Set<number>();

  const readList = (section: string, offset: number, depth: number): void => {
    if (visited.has(offset) || depth > MAX_IMPORT_DEPTH) return;
    visited.add(offset);
    const cursor = unit.cursor(section, offset);
    const flags = section === '.debug_macro' ? cursor.bytes(3)[2] : 0;
    const offsetSize = flags & HAS_LONG_OFFSETS ? 8 : 4;
    if (flags & HAS_LINE_OFFSET) cursor.skip(offsetSize);
    for (let opcode = cursor.u8(); opcode !== DW_MACRO.end; opcode = cursor.u8()) {
      if (opcode === DW_MACRO.import) readList(section, cursor.unsigned(offsetSize), depth + 1);
      if (opcode === DW_MACRO.import || opcode === DW_MACRO.end_file) continue;
      const form = opcode === DW_MACRO.start_file ? DW_FORM.udata : textForms.get(opcode);
      if (form === undefined) return cursor.fail(`the macro opcode ${opcode} is not known`);
      // The line.
      cursor.uleb();
      const text = unit.string(readForm(cursor, form, { ...unit.encoding, offsetSize }));
      if (text !== undefined && opcode % 2 === 1) define(macros, text);
      else if (text !== undefined) macros.delete(text);
    }
  };

  const offset = unit.root.number(DW_AT.macros) ?? unit.root.number(DW_AT.GNU_macros);
  const oldOffset = unit.root.number(DW_AT.macro_info);
  if (offset !== undefined) readList('.debug_macro', offset, 0);
  else if (oldOffset !== undefined) readList('.debug_macinfo', oldOffset, 0);
  return macros;
}

function define(macros: Map<string, Macro>, text: string): void {
  const match = /^([\w$]+)(\([^)]*\))? ?(.*)$/s.exec(text);
  if (match === null) return;
  const [, name, list, body] = match as (string | undefined)[];
  const parameters = list
    ?.slice(1, -1)
    .split(',')
    .map((parameter) => parameter.trim())
    .filter(Boolean);
  macros.set(name ?? '', { parameters, body: body ?? '' });
}
