import { MemoryBase, type LinearAddress } from '../addresses';
import { ByteCursor, littleEndianBytes } from '../byte-cursor';
import { sizeOf } from '../c-type';
import type { Variable } from '../debug-info';
import type { LocationList } from '../locations';
import type { SymbolTable } from '../symbol-table';
import { locationList } from './address-lists';
import { DW_AT, DW_OP, DW_TAG } from './constants';
import type { Entry } from './entry';
import type { TypeReader } from './types';

const MAX_CONSTANT_BYTES = 16;

/** Undefined for what has no name, and for an `extern` declaration. */
export function readVariable(entry: Entry, types: TypeReader, symbols: SymbolTable): Variable | undefined {
  const name = entry.qualifiedName;
  const valued = entry.withAttribute(DW_AT.const_value);
  const isOnlyDeclared = entry.has(DW_AT.declaration) && !valued.has(DW_AT.const_value);
  if (name === undefined || isOnlyDeclared) return undefined;

  const type = types.typeOf(entry);
  const location = locationList(entry.withAttribute(DW_AT.location), DW_AT.location);
  const address = fixedAddress(location, symbols);
  // The linker gives address 0 to a variable that it dropped.
  const wasDropped = address === 0;
  const declaration = entry.origins().at(-1) ?? entry;
  return {
    name,
    type,
    isParameter: entry.tag === DW_TAG.formal_parameter,
    location: wasDropped ? [] : location,
    address: wasDropped ? undefined : address,
    constant: constantBytes(valued, sizeOf(type)),
    declaredAt: entry.sourceLine(DW_AT.decl_file, DW_AT.decl_line),
    unit: declaration.unit.name,
    isExternal: Boolean(entry.withAttribute(DW_AT.external).number(DW_AT.external)),
  };
}

function fixedAddress(location: LocationList, symbols: SymbolTable): LinearAddress | undefined {
  if (location.length !== 1 || location[0].end !== Infinity) return undefined;
  const { expression } = location[0];
  const cursor = new ByteCursor(expression.code, 'a location');
  const operation = cursor.u8();
  if (operation !== DW_OP.addr && operation !== DW_OP.addrx) return undefined;
  const address =
    operation === DW_OP.addr ? cursor.unsigned(expression.addressSize) : expression.indexedAddress(cursor.uleb());
  if (!cursor.isAtEnd) return undefined;
  if (expression.addressSize > 2) return address;
  // Two bytes do not say which memory is meant, so the symbols must.
  const candidates = [MemoryBase.data, MemoryBase.flash, MemoryBase.eeprom].map((base) => base + address);
  const variables = candidates.map((each) => symbols.at(each)).filter((symbol) => symbol?.isVariable);
  return variables.find((symbol) => candidates.includes(symbol?.address ?? -1))?.address ?? 0;
}

function constantBytes(entry: Entry, size: number): Uint8Array | undefined {
  const value = entry.attributes.get(DW_AT.const_value)?.value;
  if (value === undefined || value instanceof Uint8Array) return value;
  const text = entry.string(DW_AT.const_value);
  if (text !== undefined) return new TextEncoder().encode(`${text}\0`);
  return littleEndianBytes(BigInt(value), Math.min(size, MAX_CONSTANT_BYTES));
}
