import type { ByteCursor } from '../byte-cursor';
import { recordedPath } from '../recorded-path';
import { DW_AT, DW_FORM } from './constants';
import { Entry } from './entry';
import { numberOf, sectionCursor, type DwarfSections, type Encoding, type FormValue } from './forms';

const stringIndexForms: readonly number[] = [DW_FORM.strx, DW_FORM.strx1, DW_FORM.strx2, DW_FORM.strx3, DW_FORM.strx4];
const addressIndexForms: readonly number[] = [
  DW_FORM.addrx,
  DW_FORM.addrx1,
  DW_FORM.addrx2,
  DW_FORM.addrx3,
  DW_FORM.addrx4,
];

/** One compiled source file in .debug_info. It resolves the values that its entries keep in other sections. */
export class Unit {
  /** Its attributes are filled in as the unit is read. */
  readonly root: Entry = new Entry(this, 0, 0, undefined);
  /** The files of its line table, by the numbers that its entries use. */
  files: readonly (string | undefined)[] = [];

  constructor(
    private readonly sections: DwarfSections,
    readonly offset: number,
    readonly encoding: Encoding,
    /** The entries of all units by offset, since link-time optimisation makes references across them. */
    readonly entries: ReadonlyMap<number, Entry>,
  ) {}

  get folder(): string | undefined {
    return this.root.string(DW_AT.comp_dir);
  }

  get name(): string {
    return recordedPath(this.folder, this.root.string(DW_AT.name));
  }

  cursor(section: string, offset: number): ByteCursor {
    return sectionCursor(this.sections, section, offset);
  }

  string(attribute: FormValue | undefined): string | undefined {
    if (attribute === undefined) return undefined;
    const { form, value } = attribute;
    if (typeof value === 'string') return value;
    if (typeof value !== 'number') return undefined;
    if (form === DW_FORM.line_strp) return this.cursor('.debug_line_str', value).string();
    if (form === DW_FORM.strp) return this.cursor('.debug_str', value).string();
    if (!stringIndexForms.includes(form)) return undefined;
    const offset = this.tableItem('.debug_str_offsets', DW_AT.str_offsets_base, value, this.encoding.offsetSize);
    return this.cursor('.debug_str', offset).string();
  }

  /** Undefined when the attribute is not of an address's form. */
  address(attribute: FormValue | undefined): number | undefined {
    const value = numberOf(attribute);
    if (attribute === undefined || value === undefined) return undefined;
    if (addressIndexForms.includes(attribute.form)) return this.indexedAddress(value);
    return attribute.form === DW_FORM.addr ? value : undefined;
  }

  indexedAddress(index: number): number {
    return this.tableItem('.debug_addr', DW_AT.addr_base, index, this.encoding.addressSize);
  }

  /** From one of DWARF 5's tables, whose start for this unit is in `baseAttribute`. */
  tableItem(section: string, baseAttribute: number, index: number, size: number): number {
    return this.cursor(section, (this.root.number(baseAttribute) ?? 0) + index * size).unsigned(size);
  }
}
