import type { ByteCursor } from '../byte-cursor';
import { unlessDamaged } from '../format-error';
import { DW_FORM } from './constants';
import { Entry } from './entry';
import { readAddressSize, readForm, readVersion, sectionCursor, takeLengthPrefixed, type DwarfSections } from './forms';
import { Unit } from './unit';

interface Abbreviation {
  readonly tag: number;
  readonly hasChildren: boolean;
  readonly attributes: readonly { readonly name: number; readonly form: number; readonly constant: bigint }[];
}
type AbbreviationTable = ReadonlyMap<number, Abbreviation>;

const DW_UT_compile = 1;
const DW_UT_partial = 3;
const MAX_ATTRIBUTES = 64;
const MAX_NESTING = 200;

/** A damaged unit is reported and left out. Those after it are still read, if its length is sound. */
export function readUnits(sections: DwarfSections, report: (reason: string) => void): Unit[] {
  const cursor = sectionCursor(sections, '.debug_info');
  const units: Unit[] = [];
  const entries = new Map<number, Entry>();
  const tables = new Map<number, AbbreviationTable>();

  const readUnit = (offset: number, body: ByteCursor, offsetSize: number): void => {
    const version = readVersion(body);
    if (version === 5 && ![DW_UT_compile, DW_UT_partial].includes(body.u8())) return;
    const earlyAddressSize = version === 5 ? readAddressSize(body) : undefined;
    const tableOffset = body.unsigned(offsetSize);
    const addressSize = earlyAddressSize ?? readAddressSize(body);
    const table = tables.get(tableOffset) ?? readAbbreviations(sectionCursor(sections, '.debug_abbrev', tableOffset));
    tables.set(tableOffset, table);
    const unit = new Unit(sections, offset, { version, addressSize, offsetSize }, entries);
    readEntries(body, unit, table, entries);
    units.push(unit);
  };
  unlessDamaged(() => {
    while (!cursor.isAtEnd) {
      const { offset } = cursor;
      const { body, offsetSize } = takeLengthPrefixed(cursor);
      if (!body.isAtEnd) unlessDamaged(() => readUnit(offset, body, offsetSize), report);
    }
  }, report);
  return units;
}

function readAbbreviations(cursor: ByteCursor): AbbreviationTable {
  const table = new Map<number, Abbreviation>();
  for (let code = cursor.uleb(); code !== 0; code = cursor.isAtEnd ? 0 : cursor.uleb()) {
    const tag = cursor.uleb();
    const hasChildren = cursor.u8() !== 0;
    const attributes = [];
    for (let name = cursor.uleb(), form = cursor.uleb(); name !== 0; name = cursor.uleb(), form = cursor.uleb()) {
      attributes.push({ name, form, constant: form === DW_FORM.implicit_const ? cursor.bigLeb(true) : 0n });
      if (attributes.length > MAX_ATTRIBUTES) cursor.fail(`an entry has more than ${MAX_ATTRIBUTES} attributes`);
    }
    table.set(code, { tag, hasChildren, attributes });
  }
  return table;
}

function readEntries(cursor: ByteCursor, unit: Unit, table: AbbreviationTable, entries: Map<number, Entry>): void {
  const parents: Entry[] = [];
  do {
    const { offset } = cursor;
    const code = cursor.uleb();
    if (code === 0) {
      parents.pop();
      continue;
    }
    const abbreviation = table.get(code) ?? cursor.fail(`the abbreviation ${code} is not in .debug_abbrev`);
    const parent = parents.at(-1);
    const entry = parent === undefined ? unit.root : new Entry(unit, offset, abbreviation.tag, parent);
    for (const { name, form, constant } of abbreviation.attributes) {
      const isImplicit = form === DW_FORM.implicit_const;
      entry.attributes.set(name, isImplicit ? { form, value: constant } : readForm(cursor, form, unit.encoding));
    }
    entries.set(offset, entry);
    parent?.children.push(entry);
    if (abbreviation.hasChildren && parents.push(entry) > MAX_NESTING) {
      cursor.fail(`entries are nested more than ${MAX_NESTING} deep`);
    }
  } while (parents.length > 0 && !cursor.isAtEnd);
}
