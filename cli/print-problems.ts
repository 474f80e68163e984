import { formatProblem, type Problem } from '../project/problem';
import { readTextFile } from '../project/text-file';

const LONGEST_LINE_SHOWN = 200;

/** To stderr, each with the line that it is about. Paths count from the working folder, so that terminals link them. */
export function printProblems(problems: readonly Problem[]): void {
  const files = new Map<string, readonly string[]>();
  for (const problem of problems) {
    const { file, line, column } = problem;
    const lines = [formatProblem(problem, process.cwd())];
    if (file !== undefined && line !== undefined) {
      if (!files.has(file)) files.set(file, linesOf(file));
      lines.push(...excerpt(files.get(file)?.[line - 1] ?? '', line, column));
    }
    process.stderr.write(`${printable(lines.join('\n'))}\n`);
  }
}

/** Text from firmware or from a user's file must not be able to steer the terminal. */
export function printable(text: string): string {
  const escape = (control: string): string => `\\x${control.charCodeAt(0).toString(16).padStart(2, '0')}`;
  return text.replace(/\r\n?|\n\r/g, '\n').replace(/[^\P{Cc}\n\t]/gu, escape);
}

function excerpt(text: string, line: number, column?: number): string[] {
  if (text.trim() === '' || text.length > LONGEST_LINE_SHOWN) return [];
  const number = String(line).padStart(5);
  const quoted = `${number} | ${text}`;
  if (column === undefined) return [quoted];
  return [quoted, `${' '.repeat(number.length)} | ${text.slice(0, column - 1).replace(/[^\t]/g, ' ')}^`];
}

function linesOf(file: string): string[] {
  try {
    return readTextFile(file).text.split('\n');
  } catch {
    return [];
  }
}
