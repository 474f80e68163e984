import { ByteCursor } from '../byte-cursor';
import {
  plainType,
  sizeOf,
  voidType,
  type ArrayBound,
  type BaseType,
  type CType,
  type EnumType,
  type Member,
  type RecordType,
} from '../c-type';
import { unlessDamaged } from '../format-error';
import { locationList } from './address-lists';
import { DW_AT, DW_ATE, DW_FORM, DW_OP, DW_TAG } from './constants';
import type { Entry } from './entry';

const MAX_DEPTH = 64;
const MAX_SCALAR_BYTES = 16;
/** avr-gcc numbers its address spaces from `__flash`, which is 1. */
const FIRST_FLASH_SPACE = 1;

export const recordKeywords = new Map<number, RecordType['keyword']>([
  [DW_TAG.structure_type, 'struct'],
  [DW_TAG.union_type, 'union'],
  [DW_TAG.class_type, 'class'],
]);
const encodings = new Map<number | undefined, BaseType['encoding']>([
  [DW_ATE.boolean, 'boolean'],
  [DW_ATE.float, 'float'],
  [DW_ATE.signed, 'signed'],
  [DW_ATE.signed_char, 'signed'],
  [DW_ATE.signed_fixed, 'signed'],
]);
const referenceForms: readonly number[] = [
  DW_FORM.ref1,
  DW_FORM.ref2,
  DW_FORM.ref4,
  DW_FORM.ref_udata,
  DW_FORM.ref_addr,
];
/** DW_LANG_C_plus_plus, and its 03, 11, 14, 17 and 20. */
const cppLanguages = [0x04, 0x19, 0x1a, 0x21, 0x2a, 0x2b];

/** Turns entries into types, each once. Members are read on demand, which is what lets a struct point to itself. */
export class TypeReader {
  private readonly known = new Map<Entry, { readonly type: CType; readonly height: number }>();
  private depth = 0;
  /** The longest chain of types below the one that is being read. */
  private height = 0;

  constructor(
    /** Finds the full form, in any unit, of a struct that one unit only declares. */
    private readonly definitionOf: (declaration: Entry) => Entry | undefined,
    private readonly report: (reason: string) => void,
  ) {}

  /** The type that an entry has, returns or refers to. */
  typeOf(entry: Entry): CType {
    const type = entry.withAttribute(DW_AT.type).reference(DW_AT.type);
    return type === undefined ? voidType : this.read(type);
  }

  read(entry: Entry): CType {
    const known = this.known.get(entry) ?? this.readFirstTime(entry);
    this.height = Math.max(this.height, known.height);
    return known.type;
  }

  private readFirstTime(entry: Entry): { type: CType; height: number } {
    const heightOfSiblings = this.height;
    this.height = 0;
    try {
      const type = ++this.depth > MAX_DEPTH ? undefined : this.build(entry);
      if (type === undefined || this.height >= MAX_DEPTH) entry.fail(`types are nested more than ${MAX_DEPTH} deep`);
      const known = { type, height: this.height + 1 };
      this.known.set(entry, known);
      return known;
    } finally {
      this.depth--;
      this.height = heightOfSiblings;
    }
  }

  private build(entry: Entry): CType {
    const keyword = recordKeywords.get(entry.tag);
    if (keyword !== undefined) return this.record(entry, keyword);
    switch (entry.tag) {
      case DW_TAG.base_type:
        return baseType(entry);
      case DW_TAG.enumeration_type:
        return this.enumeration(entry);
      case DW_TAG.typedef:
        return { kind: 'typedef', name: entry.qualifiedName ?? '?', target: this.typeOf(entry) };
      case DW_TAG.const_type:
        return { kind: 'qualifier', name: 'const', target: this.typeOf(entry) };
      case DW_TAG.volatile_type:
        return { kind: 'qualifier', name: 'volatile', target: this.typeOf(entry) };
      case DW_TAG.restrict_type:
      case DW_TAG.atomic_type:
        return this.typeOf(entry);
      case DW_TAG.pointer_type:
      case DW_TAG.reference_type:
      case DW_TAG.rvalue_reference_type:
        return {
          kind: 'pointer',
          size: scalarSize(entry, 2),
          target: this.typeOf(entry),
          isReference: entry.tag !== DW_TAG.pointer_type,
          memory: (entry.number(DW_AT.address_class) ?? 0) >= FIRST_FLASH_SPACE ? 'flash' : undefined,
        };
      case DW_TAG.ptr_to_member_type:
      case DW_TAG.unspecified_type:
        return { kind: 'base', name: entry.name ?? 'pointer to member', size: 2, encoding: 'unsigned' };
      case DW_TAG.array_type:
        return this.array(entry);
      case DW_TAG.subprogram:
      case DW_TAG.subroutine_type: {
        const parameters = entry.children.filter(({ tag }) => tag === DW_TAG.formal_parameter);
        return {
          kind: 'function',
          returns: this.typeOf(entry),
          parameters: parameters.map((each) => this.typeOf(each)),
        };
      }
      default:
        return entry.fail('it is used as a type, but is none');
    }
  }

  private array(entry: Entry): CType {
    const dimensions = entry.children.filter(({ tag }) => tag === DW_TAG.subrange_type);
    if (dimensions.length > MAX_DEPTH) entry.fail(`an array has more than ${MAX_DEPTH} dimensions`);
    const element = this.typeOf(entry);
    this.height += dimensions.length;
    return dimensions.reduceRight<CType>(
      (inner, dimension) => ({
        kind: 'array',
        element: inner,
        length: lengthOf(dimension),
        lastIndex: this.bound(dimension),
      }),
      element,
    );
  }

  private bound(dimension: Entry): ArrayBound | undefined {
    const { form = 0, value } = dimension.attributes.get(DW_AT.upper_bound) ?? {};
    if (value instanceof Uint8Array) return { location: locationList(dimension, DW_AT.upper_bound) };
    const holder = referenceForms.includes(form) ? dimension.reference(DW_AT.upper_bound) : undefined;
    return holder && { location: locationList(holder, DW_AT.location), type: this.typeOf(holder) };
  }

  private enumeration(entry: Entry): EnumType {
    const size = scalarSize(entry, 2);
    const stated = entry.children.map((child) => {
      const value = child.attributes.get(DW_AT.const_value)?.value;
      return {
        name: child.name ?? '?',
        value: typeof value === 'number' || typeof value === 'bigint' ? BigInt(value) : 0n,
      };
    });
    const underlying = plainType(this.typeOf(entry));
    const isSigned =
      underlying.kind === 'base' ? underlying.encoding === 'signed' : stated.some(({ value }) => value < 0n);
    const wrap = isSigned ? BigInt.asIntN : BigInt.asUintN;
    const enumerators = stated.map(({ name, value }) => ({ name, value: wrap(8 * size, value) }));
    return { kind: 'enum', name: entry.qualifiedName, size, isSigned, enumerators };
  }

  private record(declared: Entry, keyword: RecordType['keyword']): RecordType {
    const entry = (declared.has(DW_AT.declaration) && this.definitionOf(declared)) || declared;
    const isCpp = cppLanguages.includes(entry.unit.root.number(DW_AT.language) ?? 0);
    const readMembers = (): Member[] =>
      entry.children.flatMap((child) => unlessDamaged(() => this.member(child), this.report) ?? []);
    let members: Member[] | undefined;
    return {
      kind: 'record',
      // In C++ a struct is named without its keyword, as a class is.
      keyword: isCpp && keyword === 'struct' && entry.name !== undefined ? 'class' : keyword,
      name: entry.qualifiedName,
      size: naturalNumber(entry, DW_AT.byte_size),
      get members() {
        return (members ??= readMembers());
      },
    };
  }

  private member(entry: Entry): Member | undefined {
    const isBaseClass = entry.tag === DW_TAG.inheritance;
    const isStatic = entry.has(DW_AT.declaration) || entry.has(DW_AT.external);
    const offset = isBaseClass || (entry.tag === DW_TAG.member && !isStatic) ? memberOffset(entry) : undefined;
    if (offset === undefined) return undefined;
    const member = { name: entry.name, type: this.typeOf(entry), offset, isBaseClass };
    const count = entry.number(DW_AT.bit_size);
    if (count === undefined) return member;
    // DW_AT_bit_offset counts from the highest bit of the storage unit, and DW_AT_data_bit_offset from the struct's lowest.
    const unitBits = 8 * (entry.number(DW_AT.byte_size) ?? sizeOf(member.type));
    const fromTop = entry.number(DW_AT.bit_offset);
    const first =
      8 * offset + (fromTop === undefined ? (entry.number(DW_AT.data_bit_offset) ?? 0) : unitBits - fromTop - count);
    if (first < 0 || count < 1 || count > 64) entry.fail('a bit field lies outside its struct');
    return { ...member, offset: Math.floor(first / 8), bits: { first: first % 8, count } };
  }
}

function baseType(entry: Entry): BaseType {
  const scale = entry.number(DW_AT.binary_scale);
  return {
    kind: 'base',
    name: entry.name ?? '?',
    size: scalarSize(entry, 1),
    encoding: encodings.get(entry.number(DW_AT.encoding)) ?? 'unsigned',
    fractionBits: scale === undefined ? undefined : -scale,
  };
}

function scalarSize(entry: Entry, usual: number): number {
  const size = entry.number(DW_AT.byte_size) ?? usual;
  return size >= 1 && size <= MAX_SCALAR_BYTES ? size : entry.fail(`a number cannot have ${size} bytes`);
}

function naturalNumber(entry: Entry, attribute: number): number | undefined {
  const value = entry.number(attribute);
  return value !== undefined && value >= 0 ? value : undefined;
}

/** Undefined when the length is not fixed. An array of no elements has the highest 16-bit number as its last index. */
function lengthOf(dimension: Entry): number | undefined {
  const bound = dimension.attributes.get(DW_AT.upper_bound) ?? dimension.attributes.get(DW_AT.count);
  if (bound === undefined || referenceForms.includes(bound.form)) return undefined;
  const length = dimension.number(DW_AT.count) ?? (dimension.number(DW_AT.upper_bound) ?? NaN) + 1;
  return length >= 0 && length <= 0x10000 ? length % 0x10000 : undefined;
}

/** DWARF 2 states it as an expression. A virtual base class has no fixed offset. */
function memberOffset(entry: Entry): number | undefined {
  const value = entry.attributes.get(DW_AT.data_member_location)?.value;
  if (!(value instanceof Uint8Array)) return naturalNumber(entry, DW_AT.data_member_location) ?? 0;
  return value[0] === DW_OP.plus_uconst ? new ByteCursor(value, 'a member offset', 1).uleb() : undefined;
}
