// C's own types, with the sizes that avr-gcc gives them.
import type { BaseType, CType, PointerType } from '../../debug-info/c-type';

export function integerType(name: string, size: number, isSigned: boolean): BaseType {
  return { kind: 'base', name, size, encoding: isSigned ? 'signed' : 'unsigned' };
}

export const charType = integerType('char', 1, true);
export const intType = integerType('int', 2, true);
export const unsignedType = integerType('unsigned int', 2, false);
export const byteType = integerType('uint8_t', 1, false);
export const wordType = integerType('uint16_t', 2, false);
export const doubleWordType = integerType('uint32_t', 4, false);
export const floatType: BaseType = { kind: 'base', name: 'float', size: 4, encoding: 'float' };
export const boolType: BaseType = { kind: 'base', name: 'bool', size: 1, encoding: 'boolean' };

/** In the order in which a constant takes the first that holds it. */
export const promotedTypes: readonly BaseType[] = [
  intType,
  unsignedType,
  integerType('long', 4, true),
  integerType('unsigned long', 4, false),
  integerType('long long', 8, true),
  integerType('unsigned long long', 8, false),
];

/** Known even when the program does not use them. */
export const standardTypes: ReadonlyMap<string, CType> = new Map(
  [
    ...[1, 2, 4, 8].flatMap((size) => [
      integerType(`int${8 * size}_t`, size, true),
      integerType(`uint${8 * size}_t`, size, false),
    ]),
    integerType('size_t', 2, false),
    integerType('intptr_t', 2, true),
    integerType('uintptr_t', 2, false),
    boolType,
    { ...boolType, name: '_Bool' },
  ].map((type) => [type.name, type]),
);

export function promotedType(size: number, isSigned: boolean): BaseType {
  return promotedTypes[2 * (size <= 2 ? 0 : size <= 4 ? 1 : 2) + (isSigned ? 0 : 1)];
}

export function pointerTo(target: CType, memory?: PointerType['memory']): PointerType {
  return { kind: 'pointer', size: 2, target, memory };
}
