// JSON with comments and trailing commas, and what to tell someone who mistyped it.
import { createScanner, parseTree, printParseErrorCode, type Node, type ParseError } from 'jsonc-parser';

export const MAX_NESTING = 32;

export interface SyntaxMistake {
  readonly offset: number;
  readonly length: number;
  readonly message: string;
}

const syntaxMessages: Readonly<Record<ReturnType<typeof printParseErrorCode>, string>> = {
  InvalidSymbol: 'This is not JSON. Put keys and texts in double quotes, as in "clock": "16MHz".',
  InvalidNumberFormat: 'This is not a number. Write it like 330 or 1.7.',
  PropertyNameExpected: 'A key in double quotes is expected here.',
  ValueExpected: 'A value is missing here.',
  ColonExpected: 'A colon is missing between this value and its key.',
  CommaExpected: 'A comma is missing before this.',
  CloseBraceExpected: 'A closing } is missing.',
  CloseBracketExpected: 'A closing ] is missing.',
  EndOfFileExpected: 'This comes after the last closing bracket. Remove it, or the bracket that closes too early.',
  InvalidCommentToken: 'A comment cannot stand here.',
  UnexpectedEndOfComment: 'This comment never ends. Close it with */.',
  UnexpectedEndOfString: 'This text has no closing double quote.',
  UnexpectedEndOfNumber: 'This number is not complete. Write it like 330 or 1.7.',
  InvalidUnicode: 'A \\u needs four hexadecimal digits. In a path, write / or \\\\ for each backslash.',
  InvalidEscapeCharacter: 'A single backslash cannot stand in a text. In a path, write / or \\\\.',
  InvalidCharacter: 'This text holds a tab or another control character. Remove it, or write \\t.',
  '<unknown ParseErrorCode>': 'This is not JSON.',
};

/** The tree is as much as could be made out. Only the first mistake is told, since the others follow from it. */
export function parseJsonTree(text: string): { root?: Node; mistake?: SyntaxMistake } {
  const tooDeep = findExcessNesting(text);
  if (tooDeep !== undefined) return { mistake: tooDeep };
  const errors: ParseError[] = [];
  const root = parseTree(text, errors, { allowTrailingComma: true });
  if (errors.length === 0) return { root };
  const { offset, length, error } = errors[0];
  const message =
    root === undefined && length === 0
      ? 'This file is empty. It should hold a JSON object: { … }.'
      : (explainToken(text.slice(offset, offset + length + 1), error) ?? syntaxMessages[printParseErrorCode(error)]);
  return { root, mistake: { offset, length, message } };
}

function explainToken(token: string, error: ParseError['error']): string | undefined {
  if (printParseErrorCode(error) !== 'InvalidSymbol') return undefined;
  if (/^[\u201c\u201d\u201e\u2018\u2019]/.test(token)) return 'These are curly quotes. Use straight double quotes: ".';
  if (token.startsWith('```')) return 'This line is a Markdown fence, not JSON. Remove it, and the one at the end.';
  if (token.startsWith('#')) return 'A comment starts with //, not with #.';
  if (/^(<{7}|={7}|>{7})/.test(token)) return 'This is left from a merge conflict. Keep one side and remove the marks.';
  if (token.includes('\0')) return 'This is not a text file. Save it as UTF-8.';
  return undefined;
}

/** The parser recurses, so depth is checked first. It skips a bracket that closes nothing, and so does this. */
function findExcessNesting(text: string): SyntaxMistake | undefined {
  const scanner = createScanner(text, true);
  const expected: string[] = [];
  for (scanner.scan(); scanner.getTokenOffset() < text.length; scanner.scan()) {
    const offset = scanner.getTokenOffset();
    const first = text[offset];
    if (first === '{' || first === '[') expected.push(first === '{' ? '}' : ']');
    else if (first === expected.at(-1)) expected.pop();
    if (expected.length > MAX_NESTING) {
      const message = `Brackets are nested more than ${MAX_NESTING} deep here. Check that each one is closed.`;
      return { offset, length: 1, message };
    }
  }
  return undefined;
}
