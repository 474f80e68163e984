import type { CType } from './c-type';
import type { DebugInfo, FunctionInfo, Macro, Variable } from './debug-info';
import type { LineSequence } from './line-table';
import type { FrameRules } from './locations';

/** The end of its prologue is found later, from the line table. */
export type DescribedFunction = Omit<FunctionInfo, 'bodyStart'>;

/** What one debug format says of the code. It may include leftovers of code that the linker dropped, at address 0. */
export interface CodeDescription {
  readonly units: readonly string[];
  readonly sequences: readonly LineSequence[];
  readonly functions: readonly DescribedFunction[];
}

/** What only DWARF says. */
export interface DataDescription {
  readonly globals: readonly Variable[];
  typeNamed(name: string, unit?: string): CType | undefined;
  enumerators: DebugInfo['enumerators'];
  macros(unit: string): ReadonlyMap<string, Macro>;
  frameRulesAt(address: number): FrameRules | undefined;
}
