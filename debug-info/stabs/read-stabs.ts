// STABS, which plain `-g` gives on avr-gcc 5.4 and older. Only files, functions and lines are read.
import { ByteCursor } from '../byte-cursor';
import { unlessDamaged } from '../format-error';
import type { LineMark, LineSequence } from '../line-table';
import type { CodeDescription, DescribedFunction } from '../program-description';
import { recordedPath } from '../recorded-path';
import type { SymbolTable } from '../symbol-table';

const N_UNDF = 0x00;
const N_FUN = 0x24;
const N_SLINE = 0x44;
const N_SO = 0x64;
const N_SOL = 0x84;

/** Function names are the linker's. What was read before any damage is kept. */
export function readStabs(
  sections: ReadonlyMap<string, Uint8Array>,
  symbols: SymbolTable,
  report: (reason: string) => void,
): CodeDescription {
  const entries = new ByteCursor(sections.get('.stab') ?? new Uint8Array(), '.stab');
  const strings = new ByteCursor(sections.get('.stabstr') ?? new Uint8Array(), '.stabstr');
  const program = new StabsProgram(symbols);
  let stringsStart = 0;
  let nextStringsStart = 0;
  unlessDamaged(() => {
    while (!entries.isAtEnd) {
      const nameOffset = entries.u32();
      const type = entries.u16() & 0xff;
      const line = entries.u16();
      const value = entries.u32();
      const name = (): string => (nameOffset === 0 ? '' : strings.at(stringsStart + nameOffset).string());
      if (type === N_SLINE) program.markLine(line, value);
      else if (type === N_FUN) program.markFunction(name(), value);
      else if (type === N_SO) program.markUnit(name());
      else if (type === N_SOL) program.markFile(name());
      // A header, with the size of the strings that belong to the entries after it.
      else if (type === N_UNDF) [stringsStart, nextStringsStart] = [nextStringsStart, nextStringsStart + value];
    }
  }, report);
  program.markUnit('');
  return program;
}

class StabsProgram implements CodeDescription {
  readonly units: string[] = [];
  readonly sequences: LineSequence[] = [];
  readonly functions: DescribedFunction[] = [];
  private folder = '';
  private file = '';
  private previousWasFolder = false;
  private marks: LineMark[] = [];
  private open: { readonly name: string; readonly entry: number } | undefined;

  constructor(private readonly symbols: SymbolTable) {}

  /** A unit starts with its folder, if it has one, and then its file. An empty name ends it. */
  markUnit(name: string): void {
    this.endStretch();
    const isFolder = /[\\/]$/.test(name);
    if (isFolder || !this.previousWasFolder) this.folder = isFolder ? name : '';
    this.previousWasFolder = isFolder;
    if (isFolder || name === '') return;
    this.markFile(name);
    this.units.push(this.file);
  }

  markFile(name: string): void {
    this.file = recordedPath(this.folder, name);
  }

  /** An empty name ends the function, with its size as the value. */
  markFunction(text: string, value: number): void {
    const name = /^([^:]+):[Ff]/.exec(text)?.[1];
    if (text === '' && this.open) this.endStretch(this.open.entry + value);
    if (name === undefined) return;
    this.endStretch();
    this.open = { name, entry: value };
  }

  /** Inside a function the value counts from its entry. In plain assembly it is the address. */
  markLine(line: number, value: number): void {
    const start = (this.open?.entry ?? 0) + value;
    const previous = this.marks.at(-1);
    // Assembly has one mark for each instruction, so a longer step means another section.
    if (!this.open && previous && (start < previous.start || start > previous.start + 4)) this.endStretch();
    this.marks.push({ start, file: this.file, line, isStatement: true });
  }

  /** Without GNU's extensions nothing marks the end of a function, but its symbol has a size. */
  private endStretch(statedEnd?: number): void {
    const symbol = this.open && this.symbols.at(this.open.entry);
    const end = statedEnd ?? (symbol ? symbol.address + symbol.size : (this.marks.at(-1)?.start ?? 0) + 2);
    this.sequences.push({ marks: this.marks, end });
    if (this.open && end > this.open.entry) {
      const ranges = [{ start: this.open.entry, end }];
      this.functions.push({ ...this.open, ranges, unit: this.units.at(-1), variables: [], blocks: [], callSites: [] });
    }
    this.marks = [];
    this.open = undefined;
  }
}
