import { ByteCursor } from '../byte-cursor';
import type { ElfSymbol } from './elf-file';

const SHN_UNDEF = 0;
const SHN_ABS = 0xfff1;
/** By STT_NOTYPE, STT_OBJECT and STT_FUNC. Higher types name sections and files. */
const kinds = ['label', 'object', 'function'] as const;
const bindings = ['local', 'global', 'weak'] as const;

export function readSymbols(table: Uint8Array, strings: Uint8Array): ElfSymbol[] {
  const cursor = new ByteCursor(table, '.symtab');
  const names = new ByteCursor(strings, '.strtab');
  const symbols: ElfSymbol[] = [];
  while (!cursor.isAtEnd) {
    const nameOffset = cursor.u32();
    const address = cursor.u32();
    const size = cursor.u32();
    const info = cursor.u16() & 0xff;
    const section = cursor.u16();
    const kind = kinds.at(info & 0xf);
    if (kind === undefined || nameOffset === 0 || section === SHN_UNDEF) continue;
    const name = names.at(nameOffset).string();
    const binding = bindings.at(info >> 4) ?? 'global';
    symbols.push({ name, address, size, kind: section === SHN_ABS ? 'constant' : kind, binding });
  }
  return symbols;
}
