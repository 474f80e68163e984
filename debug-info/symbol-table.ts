import { memoryOf, rangeAt, type AddressRange, type LinearAddress } from './addresses';
import type { SymbolInfo } from './debug-info';
import type { ElfSymbol } from './elf/elf-file';
import { readableName } from './readable-names';

interface PlacedSymbol extends AddressRange {
  readonly symbol: SymbolInfo;
}

/** Labels that the linker script puts between sections. They name no code. */
const isBoundary = /^(__(ctors|dtors|trampolines|data|bss|noinit|heap|eeprom)_(start|end)|_etext|_edata|_end|\.L.*)$/;
const MAX_ALIASES = 16;
const bindingOrder = ['global', 'local', 'weak'];

/** The ELF's symbols, with readable names and one owner for each address. */
export class SymbolTable {
  /** Sorted, with no overlap. A label reaches to the next symbol. */
  private readonly placed: PlacedSymbol[] = [];
  private readonly byName = new Map<string, SymbolInfo>();

  constructor(symbols: readonly ElfSymbol[], flashBytes: number, vectors: readonly string[]) {
    const candidates: SymbolInfo[] = [];
    const bestFirst = symbols.toSorted(
      (a, b) =>
        a.address - b.address || b.size - a.size || bindingOrder.indexOf(a.binding) - bindingOrder.indexOf(b.binding),
    );
    for (const [index, { name, address, size: statedSize, kind, binding }] of bestFirst.entries()) {
      // Each vector with no handler is a weak alias of `__bad_interrupt`.
      if (kind === 'constant' || (binding === 'weak' && kind === 'label' && name.startsWith('__vector_'))) continue;
      const isVariable = kind === 'object' || memoryOf(address) !== 'flash';
      const size = statedSize || (isVariable && !isBoundary.test(name) ? bytesToNextSymbol(bestFirst, index) : 0);
      const symbol = { name: readableName(name, vectors), address, size, isVariable };
      for (const key of [name, symbol.name])
        if (binding === 'global' || !this.byName.has(key)) this.byName.set(key, symbol);
      if (!isBoundary.test(name)) candidates.push(symbol);
    }
    this.place(candidates, flashBytes);
  }

  /** The stretches of flash that hold code. */
  code(): SymbolInfo[] {
    return this.placed.filter(({ symbol }) => !symbol.isVariable).map(({ symbol }) => symbol);
  }

  variables(): SymbolInfo[] {
    return this.placed.filter(({ symbol }) => symbol.isVariable).map(({ symbol }) => symbol);
  }

  at(address: LinearAddress): SymbolInfo | undefined {
    return rangeAt(this.placed, address)?.symbol;
  }

  named(name: string): SymbolInfo | undefined {
    return this.byName.get(name);
  }

  private place(candidates: readonly SymbolInfo[], flashBytes: number): void {
    const owners: SymbolInfo[] = [];
    for (const symbol of candidates) {
      const previous = owners.at(-1);
      // Some of avr-libc's routines state a size that reaches over the next routine.
      const reach = symbol.size > 0 && !symbol.isVariable ? 1 : Math.max(previous?.size ?? 0, 1);
      if (previous === undefined || symbol.address >= previous.address + reach) owners.push(symbol);
    }
    for (const [index, symbol] of owners.entries()) {
      const start = symbol.address;
      const next = Math.min(owners.at(index + 1)?.address ?? Infinity, flashBytes);
      const size = symbol.isVariable ? symbol.size || 1 : Math.min(symbol.size || Infinity, next - start);
      if (size > 0) this.placed.push({ start, end: start + size, symbol: { ...symbol, size } });
    }
  }
}

/** The size of a variable in assembly, which has only a label. */
function bytesToNextSymbol(sorted: readonly ElfSymbol[], index: number): number {
  const { address } = sorted[index];
  const next = sorted.slice(index + 1, index + MAX_ALIASES).find((symbol) => symbol.address > address);
  return next !== undefined && memoryOf(next.address) === memoryOf(address) ? next.address - address : 0;
}
