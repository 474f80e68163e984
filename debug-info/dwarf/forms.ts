import { hex } from '../addresses';
import { ByteCursor } from '../byte-cursor';
import { DW_FORM } from './constants';

export type DwarfSections = ReadonlyMap<string, Uint8Array>;

/** The sizes that a unit's header sets for all that belongs to it. */
export interface Encoding {
  readonly version: number;
  readonly addressSize: number;
  readonly offsetSize: number;
}

/** An attribute as it is stored. Strings and addresses in other sections are looked up when they are asked for. */
export interface FormValue {
  readonly form: number;
  readonly value: number | bigint | string | Uint8Array;
}

const DWARF64_MARK = 0xffffffff;

/** A section that is missing reads as empty. */
export function sectionCursor(sections: DwarfSections, name: string, offset = 0): ByteCursor {
  return new ByteCursor(sections.get(name) ?? new Uint8Array(), name, offset);
}

/** Passes over a part that starts with its length, and gives its contents. */
export function takeLengthPrefixed(cursor: ByteCursor): { body: ByteCursor; offsetSize: number } {
  const length = cursor.u32();
  if (length === DWARF64_MARK) return { body: cursor.take(cursor.unsigned(8)), offsetSize: 8 };
  return { body: cursor.take(length), offsetSize: 4 };
}

export function readVersion(cursor: ByteCursor): number {
  const version = cursor.u16();
  return version >= 2 && version <= 5 ? version : cursor.fail(`DWARF ${version} is not one of the versions 2 to 5`);
}

export function readAddressSize(cursor: ByteCursor): number {
  const size = cursor.u8();
  return [2, 4, 8].includes(size) ? size : cursor.fail(`an address cannot have ${size} bytes`);
}

const fixedSizes = new Map<number, number>(
  [
    [DW_FORM.data1, DW_FORM.flag, DW_FORM.ref1, DW_FORM.strx1, DW_FORM.addrx1],
    [DW_FORM.data2, DW_FORM.ref2, DW_FORM.strx2, DW_FORM.addrx2],
    [DW_FORM.strx3, DW_FORM.addrx3],
    [DW_FORM.data4, DW_FORM.ref4, DW_FORM.strx4, DW_FORM.addrx4],
  ].flatMap((forms, index) => forms.map((form) => [form, index + 1] as const)),
);

export function readForm(cursor: ByteCursor, statedForm: number, encoding: Encoding): FormValue {
  const form = statedForm === DW_FORM.indirect ? cursor.uleb() : statedForm;
  const size = fixedSizes.get(form);
  return { form, value: size === undefined ? readOtherForm(cursor, form, encoding) : cursor.unsigned(size) };
}

function readOtherForm(cursor: ByteCursor, form: number, encoding: Encoding): FormValue['value'] {
  switch (form) {
    case DW_FORM.addr:
      return cursor.unsigned(encoding.addressSize);
    case DW_FORM.ref_addr:
      return cursor.unsigned(encoding.version === 2 ? encoding.addressSize : encoding.offsetSize);
    case DW_FORM.strp:
    case DW_FORM.line_strp:
    case DW_FORM.sec_offset:
      return cursor.unsigned(encoding.offsetSize);
    case DW_FORM.ref_udata:
    case DW_FORM.strx:
    case DW_FORM.addrx:
    case DW_FORM.loclistx:
    case DW_FORM.rnglistx:
      return cursor.uleb();
    case DW_FORM.udata:
    case DW_FORM.sdata:
      return cursor.bigLeb(form === DW_FORM.sdata);
    case DW_FORM.data8:
    case DW_FORM.ref8:
    case DW_FORM.ref_sig8:
      return BigInt(cursor.u32()) | (BigInt(cursor.u32()) << 32n);
    case DW_FORM.string:
      return cursor.string();
    case DW_FORM.flag_present:
      return 1;
    case DW_FORM.block1:
      return cursor.bytes(cursor.u8());
    case DW_FORM.block2:
      return cursor.bytes(cursor.u16());
    case DW_FORM.block4:
      return cursor.bytes(cursor.u32());
    case DW_FORM.block:
    case DW_FORM.exprloc:
      return cursor.bytes(cursor.uleb());
    case DW_FORM.data16:
      return cursor.bytes(16);
    default:
      return cursor.fail(`the attribute form ${hex(form)} is not known`);
  }
}

export function numberOf(attribute: FormValue | undefined): number | undefined {
  const value = attribute?.value;
  return typeof value === 'number' || typeof value === 'bigint' ? Number(value) : undefined;
}
