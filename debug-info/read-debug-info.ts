import { BreakpointPlaces } from './breakpoint-places';
import { voidType } from './c-type';
import { CodeMap } from './code-map';
import type { DebugInfo, FunctionInfo, SymbolInfo, Variable } from './debug-info';
import { Dwarf } from './dwarf/read-dwarf';
import type { ElfFile } from './elf/elf-file';
import { LineTable, type LineSequence } from './line-table';
import type { DescribedFunction } from './program-description';
import { readableName } from './readable-names';
import { isAssemblyFile } from './recorded-path';
import { readStabs } from './stabs/read-stabs';
import { SymbolTable } from './symbol-table';

type DebugSource = Pick<ElfFile, 'flash' | 'symbols' | 'sections' | 'damage'>;

const MAX_DAMAGE_REPORTS = 20;
const adviceByFormat = {
  dwarf: undefined,
  stabs:
    'This firmware has STABS debug information, which gives lines but no locals and no types here. To see them, compile with -gdwarf-4 in place of -g.',
  none: 'This firmware has no debug information. To see source lines and variables, compile with -gdwarf-4, link without -s, and debug the ELF file.',
};

/** Never throws: what is damaged is left out and named in `damage`. `vectors` are the chip's, without `_vect`. */
export function readDebugInfo(elf: DebugSource, vectors: readonly string[]): DebugInfo {
  const damage = [...elf.damage];
  const report = (reason: string): void => {
    if (damage.length < MAX_DAMAGE_REPORTS && !damage.includes(reason)) damage.push(reason);
  };
  const symbols = new SymbolTable(elf.symbols, elf.flash.length, vectors);
  const dwarf = new Dwarf(elf.sections, symbols, report);
  const stabs = readStabs(elf.sections, symbols, report);

  const lines = new LineTable(linkedSequences([...dwarf.sequences, ...stabs.sequences], symbols, elf.flash.length));
  const linked = (functions: readonly DescribedFunction[]): FunctionInfo[] =>
    functions
      .map((each) => ({ ...each, name: readableName(each.name, vectors) || (symbols.at(each.entry)?.name ?? '?') }))
      .filter(({ entry, name }) => (entry === 0 ? symbols.at(0)?.name === name : entry < elf.flash.length))
      .map((each) => ({ ...each, bodyStart: lines.endOfPrologue(each.entry, each.ranges[0].end) }));
  const fromDwarf = linked(dwarf.functions);
  const fromStabs = linked(stabs.functions);
  const code = withUndescribedCode(new CodeMap([...fromDwarf, ...fromStabs], lines), symbols, lines);

  const format = formatOf(fromDwarf, fromStabs, lines.at(symbols.named('main')?.address ?? 0) !== undefined);
  const described = distinctVariables(dwarf.globals.map((variable) => withLinkerName(variable, symbols)));
  const globals = described.length > 0 ? described : symbols.variables().map(untypedVariable);
  let places: BreakpointPlaces | undefined;
  const breakpoints = (): BreakpointPlaces => (places ??= new BreakpointPlaces(lines, code, symbols));
  return {
    format,
    advice: adviceByFormat[format],
    damage,
    files: [
      ...new Set([...lines.marks, ...globals.flatMap(({ declaredAt }) => declaredAt ?? [])].map(({ file }) => file)),
    ],
    units: [...new Set([...dwarf.units, ...stabs.units])],
    rows: lines.rows,
    functions: code.functions,
    globals,
    lineAt: (address) => lines.at(address),
    bindLine: (files, line) => breakpoints().bindLine(files, line),
    linesWithCode: (files) => breakpoints().linesWithCode(files),
    bindFunction: (name) => breakpoints().bindFunction(name),
    functionAt: (address) => code.functionAt(address),
    levelsAt: (address) => code.levelsAt(address),
    symbolAt: (address) => symbols.at(address),
    symbolNamed: (name) => symbols.named(name),
    typeNamed: (name, unit) => dwarf.typeNamed(name, unit),
    enumerators: () => dwarf.enumerators(),
    macros: (unit) => dwarf.macros(unit),
    frameRulesAt: (address) => dwarf.frameRulesAt(address),
  };
}

/** For a HEX file. */
export function emptyDebugInfo(): DebugInfo {
  return readDebugInfo({ flash: new Uint8Array(), symbols: [], sections: new Map(), damage: [] }, []);
}

/**
 * `--gc-sections` leaves the lines of each function that it drops at address 0. Real code is there only in a program
 * that has its own start-up code, and then it is the longest sequence that ends before the next begins.
 */
function linkedSequences(all: readonly LineSequence[], symbols: SymbolTable, flashBytes: number): LineSequence[] {
  const inFlash = all.filter(({ marks, end }) => marks.length > 0 && end <= flashBytes);
  const later = inFlash.filter(({ marks }) => marks[0].start > 0);
  const firstLater = later.reduce((lowest, { marks }) => Math.min(lowest, marks[0].start), Infinity);
  const hasLibraryStartUp = symbols.named('__bad_interrupt') !== undefined || symbols.at(0) === undefined;
  const atZero = inFlash.filter(({ marks, end }) => marks[0].start === 0 && end <= firstLater);
  const isAssembly = ({ marks }: LineSequence): boolean => isAssemblyFile(marks[0].file);
  const candidates = hasLibraryStartUp && later.length > 0 ? [] : atZero.sort((a, b) => b.end - a.end);
  const first = candidates.find(isAssembly) ?? candidates.at(0);
  return first ? [first, ...later] : later;
}

/** Code that has only a symbol, such as the C library's or assembly, counts as a function too. */
function withUndescribedCode(described: CodeMap, symbols: SymbolTable, lines: LineTable): CodeMap {
  const others = symbols
    .code()
    .filter(({ address, size }) => !described.functionAt(address) && !described.functionAt(address + size - 1))
    .map(({ name, address, size }): FunctionInfo => {
      const ranges = [{ start: address, end: address + size }];
      return { name, entry: address, bodyStart: address, ranges, variables: [], blocks: [], callSites: [] };
    });
  return new CodeMap([...described.functions, ...others], lines);
}

/** Libraries may bring either format, so the one that describes `main` counts. */
function formatOf(
  dwarf: readonly FunctionInfo[],
  stabs: readonly FunctionInfo[],
  mainHasLines: boolean,
): DebugInfo['format'] {
  if (stabs.some(({ name }) => name === 'main') || (stabs.length > 0 && dwarf.length === 0)) return 'stabs';
  return dwarf.length > 0 || mainHasLines ? 'dwarf' : 'none';
}

/** All that assembly, or firmware with no DWARF, tells of a variable. */
function untypedVariable({ name, address }: SymbolInfo): Variable {
  return { name, address, type: voidType, isParameter: false, location: [], unit: '', isExternal: true };
}

/** Several units, or the passes of link-time optimisation, can describe one variable. The one with a value counts. */
function distinctVariables(variables: readonly Variable[]): Variable[] {
  const distinct = new Map<string, Variable>();
  for (const variable of variables) {
    const key = variable.isExternal ? variable.name : `${variable.unit}\0${variable.name}`;
    if (!distinct.has(key) || variable.location.length > 0) distinct.set(key, variable);
  }
  return [...distinct.values()];
}

/** Link-time optimisation in gcc 5 leaves a variable's namespace and class out of its DWARF, but not out of its symbol. */
function withLinkerName(variable: Variable, symbols: SymbolTable): Variable {
  const name = variable.address === undefined ? undefined : symbols.at(variable.address)?.name;
  return name?.endsWith(`::${variable.name}`) && !name.includes('(') ? { ...variable, name } : variable;
}
