import type { CType } from '../c-type';
import type { Macro, Variable } from '../debug-info';
import { unlessDamaged } from '../format-error';
import type { LineSequence } from '../line-table';
import type { FrameRules } from '../locations';
import type { CodeDescription, DataDescription, DescribedFunction } from '../program-description';
import type { SymbolTable } from '../symbol-table';
import { DW_AT, DW_TAG } from './constants';
import type { Entry } from './entry';
import type { DwarfSections } from './forms';
import { FrameTable } from './frame-table';
import { readFunction } from './functions';
import { readLineProgram } from './line-program';
import { readMacros } from './macros';
import { readUnits } from './read-units';
import { recordKeywords, TypeReader } from './types';
import type { Unit } from './unit';
import { readVariable } from './variables';

type Enumerators = Map<string, { readonly type: CType; readonly value: bigint }>;

const typeTags: readonly number[] = [
  DW_TAG.typedef,
  DW_TAG.base_type,
  DW_TAG.enumeration_type,
  ...recordKeywords.keys(),
];

/** All of a program's DWARF. Each unit, line table, function and variable that is damaged is reported and left out alone. */
export class Dwarf implements CodeDescription, DataDescription {
  readonly sequences: LineSequence[] = [];
  readonly functions: DescribedFunction[] = [];
  readonly globals: Variable[] = [];
  private readonly unitsByName = new Map<string, Unit>();
  /** Under `point`, and also under `struct point`. */
  private readonly typeEntries = new Map<string, Entry[]>();
  private readonly enumerations: Entry[] = [];
  private readonly types: TypeReader;
  private readonly frameTable: FrameTable | undefined;
  private readonly macrosByUnit = new Map<string, ReadonlyMap<string, Macro>>();
  private knownEnumerators: Enumerators | undefined;

  constructor(
    sections: DwarfSections,
    private readonly symbols: SymbolTable,
    private readonly report: (reason: string) => void,
  ) {
    this.types = new TypeReader(
      (declaration) => this.typeEntries.get(declaration.qualifiedName ?? '')?.find(isRecord),
      report,
    );
    // avr-libc describes the I/O registers as variables. The chip's own description has their bits too.
    const isCompiled = (unit: Unit): boolean => !unit.root.string(DW_AT.producer)?.startsWith('avr-libc');
    const units = readUnits(sections, report).filter((unit) => this.guarded(() => isCompiled(unit)));
    // Entries may refer to any unit, so all files and type names come before any function or variable.
    for (const unit of units) this.guarded(() => this.readLines(unit));
    for (const unit of units) this.collectTypes(unit.root);
    for (const unit of units) this.collectDefinitions(unit.root, false);
    this.frameTable = this.guarded(() => new FrameTable(sections, units.at(0)?.encoding.addressSize ?? 4));
  }

  get units(): string[] {
    return [...this.unitsByName.keys()];
  }

  typeNamed(name: string, unit?: string): CType | undefined {
    const entries = this.typeEntries.get(name) ?? [];
    const own = this.unitsByName.get(unit ?? '');
    const entry = entries.find((each) => each.unit === own) ?? entries.at(0);
    return entry && this.guarded(() => this.types.read(entry));
  }

  enumerators(): Enumerators {
    if (this.knownEnumerators) return this.knownEnumerators;
    const known = new Map<string, { type: CType; value: bigint }>();
    this.knownEnumerators = known;
    for (const entry of this.enumerations) {
      this.guarded(() => {
        const type = this.types.read(entry);
        const qualifier = entry.has(DW_AT.enum_class) ? `${entry.qualifiedName}::` : entry.qualifier;
        if (type.kind !== 'enum') return;
        for (const { name, value } of type.enumerators) known.set(qualifier + name, { type, value });
      });
    }
    return known;
  }

  macros(name: string): ReadonlyMap<string, Macro> {
    const unit = this.unitsByName.get(name);
    const macros =
      this.macrosByUnit.get(name) ?? (unit && this.guarded(() => readMacros(unit))) ?? new Map<string, Macro>();
    this.macrosByUnit.set(name, macros);
    return macros;
  }

  frameRulesAt(address: number): FrameRules | undefined {
    return this.guarded(() => this.frameTable?.rulesAt(address));
  }

  private guarded<Result>(read: () => Result): Result | undefined {
    return unlessDamaged(read, this.report);
  }

  private readLines(unit: Unit): void {
    this.unitsByName.set(unit.name, unit);
    const offset = unit.root.number(DW_AT.stmt_list);
    if (offset === undefined) return;
    const { files, sequences } = readLineProgram(unit, offset);
    unit.files = files;
    for (const sequence of sequences) this.sequences.push(sequence);
  }

  private collectTypes(parent: Entry): void {
    for (const entry of parent.children) {
      if (entry.tag === DW_TAG.enumeration_type) this.enumerations.push(entry);
      const isDefinition = typeTags.includes(entry.tag) && !entry.has(DW_AT.declaration);
      const name = isDefinition ? this.guarded(() => entry.qualifiedName) : undefined;
      const keyword = entry.tag === DW_TAG.enumeration_type ? 'enum' : recordKeywords.get(entry.tag);
      for (const key of name === undefined ? [] : keyword ? [name, `${keyword} ${name}`] : [name]) {
        if (!this.typeEntries.get(key)?.push(entry)) this.typeEntries.set(key, [entry]);
      }
      this.collectTypes(entry);
    }
  }

  /** Functions can lie anywhere: a lambda's is inside a class inside a function. */
  private collectDefinitions(parent: Entry, isInFunction: boolean): void {
    const variableOf = (entry: Entry): Variable | undefined =>
      this.guarded(() => readVariable(entry, this.types, this.symbols));
    for (const entry of parent.children) {
      const isClassConstant = entry.tag === DW_TAG.member && entry.has(DW_AT.const_value);
      if (entry.tag === DW_TAG.subprogram) {
        const described = this.guarded(() => readFunction(entry, this.types, variableOf));
        if (described) this.functions.push(described);
      } else if (!isInFunction && (entry.tag === DW_TAG.variable || isClassConstant)) {
        const variable = variableOf(entry);
        if (variable) this.globals.push(variable);
      }
      this.collectDefinitions(entry, isInFunction || entry.tag === DW_TAG.subprogram);
    }
  }
}

function isRecord({ tag }: Entry): boolean {
  return recordKeywords.has(tag);
}
