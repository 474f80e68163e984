// Turns what gcc, the assembler and the linker print into problems at a file and line.
import path from 'node:path';
import type { Problem } from '../project/problem';
import { explainDiagnostic } from './diagnostic-hints';

type Place = Required<Pick<Problem, 'file'>> & Pick<Problem, 'line' | 'column'>;

const MAX_PROBLEMS = 200;
const LINES_QUOTED = 15;
const DIAGNOSTIC = /^(\S.*?)(?::(\d+))?(?::(\d+))?: (fatal error|error|warning|note): (.*)/i;
const LINKER_MESSAGE =
  /(?:^|: )(undefined reference to .*|multiple definition of [^;]*|relocation truncated .*|cannot find .*)/;
const LEADS_HERE = /^(?:In file included from|\s+from|\s+inlined from .* at) (.+?):(\d+)(?::(\d+))?[:,]$/;
const INSTANTIATED_HERE = /^(\S.*?):(\d+):(\d+):\s+required from /;
const ENTERING_FOLDER = /^\S*make\S*: Entering directory .(.*).$/;
const TOOL_HEADER = /[\\/](avr[\\/]include|lib[\\/]gcc)[\\/]/;
const NOT_A_SOURCE = /^<|^\{|(^|[\\/])(cc1|cc1plus|collect2|lto1|(avr-)?(gcc|g\+\+|ld|as))(\.exe)?$|\.(o|a|elf)\)?$/;

/** Relative paths count from `folder`, or from where make says that it is. */
export function parseDiagnostics(lines: readonly string[], folder: string): Problem[] {
  const problems: Problem[] = [];
  let workingFolder = folder;
  let userPlace: Place | undefined;
  let isLastInToolHeader = false;
  const placeOf = (file: string, line?: string, column?: string): Place | undefined =>
    NOT_A_SOURCE.test(file)
      ? undefined
      : {
          file: path.resolve(workingFolder, file),
          line: Number(line) || undefined,
          column: Number(column) || undefined,
        };

  for (const text of lines) {
    workingFolder = ENTERING_FOLDER.exec(text)?.[1] ?? workingFolder;
    const lead = LEADS_HERE.exec(text) ?? INSTANTIATED_HERE.exec(text);
    if (lead !== null) {
      const isFirstOfChain = !/^\s+from/.test(text);
      if (!TOOL_HEADER.test(lead[1]) && (isFirstOfChain || !userPlace)) userPlace = placeOf(lead[1], lead[2], lead[3]);
      else if (isFirstOfChain) userPlace = undefined;
      continue;
    }

    const [, file, line, column, kind, message] = DIAGNOSTIC.exec(text) ?? [];
    if (kind === undefined) {
      const linkerMessage = LINKER_MESSAGE.exec(text);
      if (linkerMessage === null) continue;
      const [, source, sourceLine] = linkerPlace(text.slice(0, linkerMessage.index));
      problems.push({ severity: 'error', ...(source && placeOf(source, sourceLine)), message: linkerMessage[1] });
    } else if (kind === 'note') {
      // A mistake inside one of avr-libc's macros belongs where the user wrote the macro.
      const last = problems.at(-1);
      if (last !== undefined && isLastInToolHeader && message.startsWith('in expansion of macro')) {
        problems[problems.length - 1] = { ...last, ...placeOf(file, line, column) };
        isLastInToolHeader = TOOL_HEADER.test(file);
      }
    } else if (!/ld returned \d+ exit status/.test(message)) {
      isLastInToolHeader = TOOL_HEADER.test(file);
      const place = isLastInToolHeader && userPlace ? userPlace : line && placeOf(file, line, column);
      problems.push({ severity: /warning/i.test(kind) ? 'warning' : 'error', ...place, message });
    }
  }
  return mostImportant(problems.map((problem) => ({ ...problem, message: explainDiagnostic(problem.message) })));
}

/** Before a linker's message stand, by version: its own path, the object, then `file:line` or `file:(section)`. */
function linkerPlace(prefix: string): string[] {
  const place = prefix.replace(/^.*\bld(\.exe)?: /, '').replace(/^.*\.o:(?=[^(])/, '');
  return /^(.+?):(?:(\d+)|\(.*\))(?::\(.*\))?$/.exec(place) ?? [];
}

/** A header's warning comes once for each file that includes it, and is kept once. */
function mostImportant(problems: readonly Problem[]): Problem[] {
  const distinct = [...new Map(problems.map((problem) => [JSON.stringify(problem), problem])).values()];
  if (distinct.length <= MAX_PROBLEMS) return distinct;
  const errors = distinct.filter((problem) => problem.severity === 'error');
  const kept = [...errors, ...distinct.filter((problem) => problem.severity !== 'error')].slice(0, MAX_PROBLEMS);
  return [...kept, { severity: 'info', message: `${distinct.length - MAX_PROBLEMS} more messages are not shown.` }];
}

/** The problems of a tool that failed. Where none of them is an error, its last words stand in. */
export function failureOf(summary: string, problems: readonly Problem[], lines: readonly string[]): Problem[] {
  if (problems.some((problem) => problem.severity === 'error')) return [...problems];
  const lastWords = lines.filter((line) => line.trim() !== '').slice(-LINES_QUOTED);
  const message = [lastWords.length > 0 ? `${summary} It said:` : summary, ...lastWords].join('\n  ');
  return [...problems, { severity: 'error', message }];
}
