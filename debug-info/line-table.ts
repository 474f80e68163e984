import { lastStartingBy, rangeAt } from './addresses';
import type { LineRow } from './debug-info';

/** A place where the code of a line begins. Several can share an address. */
export type LineMark = Omit<LineRow, 'end'>;

/** Marks in the order of their addresses, for one unbroken stretch of code. */
export interface LineSequence {
  readonly marks: readonly LineMark[];
  readonly end: number;
}

export class LineTable {
  readonly rows: LineRow[] = [];
  /** Sorted. Unlike the rows, they include lines that have no instruction of their own. */
  readonly marks: LineMark[] = [];

  /** Of sequences that overlap, such as copies of one inline function, the first is kept. */
  constructor(sequences: readonly LineSequence[]) {
    let reached = 0;
    const withCode = sequences.filter(({ marks, end }) => marks.length > 0 && marks[0].start < end);
    for (const sequence of withCode.sort((a, b) => a.marks[0].start - b.marks[0].start)) {
      if (sequence.marks[0].start < reached) continue;
      this.add(sequence);
      reached = sequence.end;
    }
  }

  at(address: number): LineRow | undefined {
    return rangeAt(this.rows, address);
  }

  /** GCC marks a function's first line at its entry, and the next statement is the end of the prologue. */
  endOfPrologue(entry: number, end: number): number {
    const first = lastStartingBy(this.marks, entry - 1) + 1;
    if (this.marks.at(first)?.start !== entry) return entry;
    for (let index = first + 1; index < this.marks.length && this.marks[index].start < end; index++) {
      if (this.marks[index].isStatement) return this.marks[index].start;
    }
    return entry;
  }

  private add({ marks: unchecked, end }: LineSequence): void {
    const marks = unchecked.filter(({ start }) => start >= unchecked[0].start && start < end);
    marks.sort((a, b) => a.start - b.start);
    let chosen: LineMark | undefined;
    for (const [index, mark] of withEveryLineAStatement(marks).entries()) {
      // Line 0 is code that the compiler made for no line.
      if (mark.line > 0) this.marks.push(mark);
      // Of the marks at one address the last counts, unless only an earlier one is a statement.
      if (chosen === undefined || mark.isStatement || !chosen.isStatement) chosen = mark;
      const next = marks.at(index + 1)?.start ?? end;
      if (next === mark.start) continue;
      if (chosen.line > 0) this.rows.push({ ...chosen, end: next });
      chosen = undefined;
    }
  }
}

/**
 * From GCC 8 on, optimised code has no statement for a closing brace or a continued line. A step would pass over it,
 * and a breakpoint on a function's end would land in the next function.
 */
function withEveryLineAStatement(marks: readonly LineMark[]): LineMark[] {
  const statements = marks.filter(({ isStatement }) => isStatement);
  const lines = new Set(statements.map(lineOf));
  const addresses = new Set(statements.map(({ start }) => start));
  return marks.map((mark) =>
    mark.isStatement || addresses.has(mark.start) || lines.has(lineOf(mark)) ? mark : { ...mark, isStatement: true },
  );
}

function lineOf({ file, line }: LineMark): string {
  return `${line} ${file}`;
}
