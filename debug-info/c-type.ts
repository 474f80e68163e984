import type { LocationList } from './locations';

/** The types of C and C++. A type may refer to itself through a pointer. */
export type CType = VoidType | BaseType | EnumType | PointerType | ArrayType | RecordType | FunctionType | AliasType;

export interface VoidType {
  readonly kind: 'void';
}

export interface BaseType {
  readonly kind: 'base';
  readonly name: string;
  readonly size: number;
  readonly encoding: 'signed' | 'unsigned' | 'boolean' | 'float';
  /** For `_Fract` and `_Accum`: the bits after the binary point. */
  readonly fractionBits?: number;
}

export interface EnumType {
  readonly kind: 'enum';
  readonly name?: string;
  readonly size: number;
  readonly isSigned: boolean;
  readonly enumerators: readonly { readonly name: string; readonly value: bigint }[];
}

export interface PointerType {
  readonly kind: 'pointer';
  /** 3 for a `__memx` pointer, whose top bit chooses between flash and SRAM. */
  readonly size: number;
  readonly target: CType;
  readonly isReference?: boolean;
  /** Absent: data space. A pointer to a function counts flash words, whatever this says. */
  readonly memory?: 'flash' | 'eeprom';
}

export interface ArrayType {
  readonly kind: 'array';
  readonly element: CType;
  /** Absent when the type does not say. */
  readonly length?: number;
  /** For an array of variable length. */
  readonly lastIndex?: ArrayBound;
}

/** The location of a number of this type or, with no type, an expression whose result is the number. */
export interface ArrayBound {
  readonly location: LocationList;
  readonly type?: CType;
}

export interface RecordType {
  readonly kind: 'record';
  readonly keyword: 'struct' | 'union' | 'class';
  readonly name?: string;
  /** Absent when the type is only declared. */
  readonly size?: number;
  readonly members: readonly Member[];
}

export interface Member {
  /** Absent for a base class, and for a struct or union with no name. */
  readonly name?: string;
  readonly type: CType;
  readonly offset: number;
  readonly isBaseClass?: boolean;
  /** For a bit field: `first` counts from the lowest bit of the byte at `offset`. */
  readonly bits?: BitRange;
}

export interface BitRange {
  readonly first: number;
  readonly count: number;
}

export interface FunctionType {
  readonly kind: 'function';
  readonly returns: CType;
  readonly parameters: readonly CType[];
}

/** A `typedef` with its name, or a qualifier with `const` or `volatile` as its name. */
export interface AliasType {
  readonly kind: 'typedef' | 'qualifier';
  readonly name: string;
  readonly target: CType;
}

export type PlainType = Exclude<CType, AliasType>;

export const voidType: VoidType = { kind: 'void' };

/** Without typedefs and qualifiers. */
export function plainType(type: CType): PlainType {
  return isAlias(type) ? plainType(type.target) : type;
}

function isAlias(type: CType): type is AliasType {
  return type.kind === 'typedef' || type.kind === 'qualifier';
}

/** In bytes; 0 when the type does not say. */
export function sizeOf(type: CType): number {
  const plain = plainType(type);
  if (plain.kind === 'array') return (plain.length ?? 0) * sizeOf(plain.element);
  return plain.kind === 'void' || plain.kind === 'function' ? 0 : (plain.size ?? 0);
}

const MAX_NAME_LENGTH = 400;

/** As C writes it: `const uint8_t *`, `void (*)(int)`. */
export function typeName(type: CType): string {
  return declare(type, '', MAX_NAME_LENGTH);
}

/** `room` shrinks at each level and is shared among parameters, so that no type can make an endless name. */
function declare(type: CType, declarator: string, room: number): string {
  const named = (name: string): string => (declarator === '' ? name : `${name} ${declarator}`);
  if (room < 1) return named('…');
  switch (type.kind) {
    case 'void':
      return named('void');
    case 'base':
    case 'typedef':
      return named(type.name);
    case 'enum':
      return named(`enum ${type.name ?? '{…}'}`);
    case 'record':
      return named(type.keyword === 'class' && type.name ? type.name : `${type.keyword} ${type.name ?? '{…}'}`);
    case 'qualifier':
      if (isImplied(type)) return declare(type.target, declarator, room - 1);
      if (type.target.kind === 'pointer') return declare(type.target, named(type.name), room - 1);
      return `${type.name} ${declare(type.target, declarator, room - 1)}`;
    case 'pointer': {
      const inner = `${type.isReference ? '&' : '*'}${declarator}`;
      const needsBrackets = type.target.kind === 'array' || type.target.kind === 'function';
      return declare(type.target, needsBrackets ? `(${inner})` : inner, room - 1);
    }
    case 'array':
      return declare(type.element, `${declarator}[${type.length ?? ''}]`, room - 1);
    case 'function': {
      const share = room / (type.parameters.length + 2);
      const parameters = type.parameters.map((parameter) => declare(parameter, '', share)).join(', ');
      return declare(type.returns, `${declarator}(${parameters || 'void'})`, share);
    }
  }
}

/** The compiler marks a reference as `const`, and repeats the qualifier of an array's elements on the array. */
function isImplied({ name, target }: AliasType): boolean {
  if (target.kind === 'pointer') return target.isReference === true;
  let inner: CType = target;
  while (inner.kind === 'array' || (inner.kind === 'qualifier' && inner.name !== name)) {
    inner = inner.kind === 'array' ? inner.element : inner.target;
  }
  return inner.kind === 'qualifier';
}
