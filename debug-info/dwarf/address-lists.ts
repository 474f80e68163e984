// Range lists and location lists. They differ in that each range of a location list is followed by an expression.
import type { AddressRange } from '../addresses';
import type { ByteCursor } from '../byte-cursor';
import type { DwarfExpression, IntegerType, LocationList } from '../locations';
import { DW_AT, DW_ATE, DW_FORM } from './constants';
import type { Entry } from './entry';
import type { Unit } from './unit';

type ListItem =
  'end' | 'base-index' | 'indexes' | 'index-length' | 'offsets' | 'default' | 'base' | 'bounds' | 'length';

interface ListKind {
  /** Before DWARF 5. */
  readonly oldSection: string;
  readonly section: string;
  readonly baseAttribute: number;
  /** By DW_RLE or DW_LLE code. */
  readonly items: readonly ListItem[];
}

const sharedItems = ['end', 'base-index', 'indexes', 'index-length', 'offsets'] as const;
const rangeLists: ListKind = {
  oldSection: '.debug_ranges',
  section: '.debug_rnglists',
  baseAttribute: DW_AT.rnglists_base,
  items: [...sharedItems, 'base', 'bounds', 'length'],
};
const locationLists: ListKind = {
  oldSection: '.debug_loc',
  section: '.debug_loclists',
  baseAttribute: DW_AT.loclists_base,
  items: [...sharedItems, 'default', 'base', 'bounds', 'length'],
};
const everywhere: AddressRange = { start: 0, end: Infinity };
/** An AVR has at most this many instructions in its first 64 KiB, so no sound list is longer. */
const MAX_LIST_ITEMS = 0x8000;

/** The code of a function or block; empty when it has none. */
export function codeRanges(entry: Entry): AddressRange[] {
  if (entry.has(DW_AT.ranges)) {
    return readList(entry, DW_AT.ranges, rangeLists, (range) => range);
  }
  const start = entry.address(DW_AT.low_pc);
  if (start === undefined) return [];
  // Since DWARF 4 it may be a length.
  const end = entry.address(DW_AT.high_pc) ?? start + (entry.number(DW_AT.high_pc) ?? 0);
  return end > start ? [{ start, end }] : [];
}

export function locationList(entry: Entry, attribute: number): LocationList {
  if (!entry.has(attribute)) return [];
  const single = singleExpression(entry, attribute);
  if (single) return single.code.length === 0 ? [] : [{ ...everywhere, expression: single }];
  const { unit } = entry;
  return readList(entry, attribute, locationLists, (range, cursor) => {
    const code = cursor.bytes(unit.encoding.version === 5 ? cursor.uleb() : cursor.u16());
    return { ...range, expression: expressionOf(unit, code) };
  });
}

export function singleExpression(entry: Entry, attribute: number): DwarfExpression | undefined {
  const value = entry.attributes.get(attribute)?.value;
  return value instanceof Uint8Array ? expressionOf(entry.unit, value) : undefined;
}

function expressionOf(unit: Unit, code: Uint8Array): DwarfExpression {
  return {
    code,
    addressSize: unit.encoding.addressSize,
    indexedAddress: (index) => unit.indexedAddress(index),
    integerType: (offset) => integerTypeOf(unit.entries.get(unit.offset + offset)),
  };
}

function integerTypeOf(entry: Entry | undefined): IntegerType | undefined {
  const [size = 0, encoding] = [entry?.number(DW_AT.byte_size), entry?.number(DW_AT.encoding)];
  const isSigned = encoding === DW_ATE.signed || encoding === DW_ATE.signed_char;
  const isUnsigned = encoding === DW_ATE.unsigned || encoding === DW_ATE.unsigned_char;
  return (isSigned || isUnsigned) && size >= 1 && size <= 8 ? { size, isSigned } : undefined;
}

function readList<Item extends AddressRange>(
  entry: Entry,
  attribute: number,
  kind: ListKind,
  readItem: (range: AddressRange, cursor: ByteCursor) => Item,
): Item[] {
  const { unit } = entry;
  const { version, offsetSize } = unit.encoding;
  const form = entry.attributes.get(attribute)?.form;
  let offset = entry.number(attribute) ?? entry.fail('a list is given by something that is no offset');
  if (form === DW_FORM.rnglistx || form === DW_FORM.loclistx) {
    const fromBase = unit.tableItem(kind.section, kind.baseAttribute, offset, offsetSize);
    offset = (unit.root.number(kind.baseAttribute) ?? 0) + fromBase;
  }
  const cursor = unit.cursor(version === 5 ? kind.section : kind.oldSection, offset);
  const items: Item[] = [];
  for (const range of version === 5 ? rangesOfVersion5(cursor, unit, kind) : ranges(cursor, unit)) {
    if (items.push(readItem(range, cursor)) > MAX_LIST_ITEMS) cursor.fail('the list does not end');
  }
  return items.filter(({ start, end }) => start < end);
}

function* ranges(cursor: ByteCursor, unit: Unit): Generator<AddressRange> {
  const { addressSize } = unit.encoding;
  let base = unit.root.address(DW_AT.low_pc) ?? 0;
  for (;;) {
    const start = cursor.unsigned(addressSize);
    const end = cursor.unsigned(addressSize);
    if (start === 0 && end === 0) return;
    if (start === 2 ** (8 * addressSize) - 1) base = end;
    else yield { start: base + start, end: base + end };
  }
}

function* rangesOfVersion5(cursor: ByteCursor, unit: Unit, kind: ListKind): Generator<AddressRange> {
  const address = (): number => cursor.unsigned(unit.encoding.addressSize);
  const indexed = (): number => unit.indexedAddress(cursor.uleb());
  const withLength = (start: number): AddressRange => ({ start, end: start + cursor.uleb() });
  let base = unit.root.address(DW_AT.low_pc) ?? 0;
  for (;;) {
    const code = cursor.u8();
    const item = kind.items.at(code) ?? cursor.fail(`a list has no item of kind ${code}`);
    if (item === 'end') return;
    if (item === 'base') base = address();
    else if (item === 'base-index') base = indexed();
    else if (item === 'offsets') yield { start: base + cursor.uleb(), end: base + cursor.uleb() };
    else if (item === 'bounds') yield { start: address(), end: address() };
    else if (item === 'indexes') yield { start: indexed(), end: indexed() };
    else if (item === 'default') yield everywhere;
    else yield withLength(item === 'length' ? address() : indexed());
  }
}
