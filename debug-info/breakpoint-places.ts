import type { CodeMap } from './code-map';
import type { LineBinding } from './debug-info';
import type { LineTable } from './line-table';
import type { SymbolTable } from './symbol-table';

/** An address at which a line begins, and the copy of a function that it is in. */
interface Place {
  readonly address: number;
  readonly copy: unknown;
}

/** Finds the addresses for breakpoints on lines and functions. */
export class BreakpointPlaces {
  /** By file, then line. */
  private readonly places = new Map<string, Map<number, Place[]>>();

  constructor(
    private readonly lines: LineTable,
    private readonly code: CodeMap,
    private readonly symbols: SymbolTable,
  ) {
    for (const { file, line, start, isStatement } of lines.marks) if (isStatement) this.add(file, line, start);
    // A line that is only an inlined call may have no mark of its own.
    for (const { calledFrom, entry } of code.inlinedCalls())
      if (calledFrom) this.add(calledFrom.file, calledFrom.line, entry);
    // A closing brace may share its only instruction with the `return` before it.
    const unplaced = lines.marks.filter(({ file, line }) => !this.places.get(file)?.has(line));
    for (const { file, line, start } of unplaced) this.add(file, line, start);
  }

  bindLine(files: readonly string[], wanted: number): LineBinding | undefined {
    const line = this.markedLines(files).find((marked) => marked >= wanted);
    return line === undefined ? undefined : this.bindMarkedLine(files, line);
  }

  linesWithCode(files: readonly string[]): number[] {
    return this.markedLines(files).filter((line) => this.bindMarkedLine(files, line).line === line);
  }

  bindFunction(typed: string): number[] {
    const wanted = typed.trim().replace(/(?<!operator)\([^()]*\)$/, '');
    const symbol = this.symbols.named(wanted);
    const matches = (name: string): boolean =>
      name === symbol?.name ||
      [name, withoutTemplateArguments(name)].some((each) => `::${each}`.endsWith(`::${wanted}`));
    const addresses = [
      ...this.code.functions.filter(({ name }) => matches(name)).map(({ bodyStart }) => bodyStart),
      ...this.code.inlinedCalls().flatMap(({ name, entry }) => (matches(name) ? [entry] : [])),
    ];
    // A label inside a function, or another name for one.
    if (addresses.length === 0 && symbol && !symbol.isVariable) addresses.push(symbol.address);
    return [...new Set(addresses)];
  }

  private add(file: string, line: number, address: number): void {
    const levels = this.code.levelsAt(address);
    // The first line after an inlined call's may share its address, so the level is chosen by its line.
    const level = levels.find(({ source }) => source?.file === file && source.line === line) ?? levels.at(0);
    const byLine = this.places.get(file) ?? new Map<number, Place[]>();
    const place = { address, copy: level?.blocks.at(-1) };
    if (!byLine.get(line)?.push(place)) byLine.set(line, [place]);
    this.places.set(file, byLine);
  }

  private markedLines(files: readonly string[]): number[] {
    return [...new Set(files.flatMap((file) => [...(this.places.get(file)?.keys() ?? [])]))].sort((a, b) => a - b);
  }

  private bindMarkedLine(files: readonly string[], line: number): LineBinding {
    const firstOfCopy = new Map<unknown, number>();
    for (const { address, copy } of files.flatMap((file) => this.places.get(file)?.get(line) ?? [])) {
      firstOfCopy.set(copy, Math.min(address, firstOfCopy.get(copy) ?? Infinity));
    }
    const pastPrologues = [...firstOfCopy.values()].map((address) => {
      const owner = this.code.functionAt(address);
      return owner?.entry === address ? owner.bodyStart : address;
    });
    const addresses = [...new Set(pastPrologues)].sort((a, b) => a - b);
    // A line with no instruction of its own, such as a function's first, gives way to the one that a stop would show.
    const shown = [
      this.lines.at(addresses[0]),
      ...this.code.levelsAt(addresses[0]).map(({ source }) => source),
    ].flatMap((source) => (source && files.includes(source.file) && source.line >= line ? [source.line] : []));
    return { line: shown.length === 0 ? line : Math.min(...shown), addresses };
  }
}

function withoutTemplateArguments(name: string): string {
  const shorter = name.replace(/<[^<>]*>/g, '');
  return shorter === name ? name : withoutTemplateArguments(shorter);
}
