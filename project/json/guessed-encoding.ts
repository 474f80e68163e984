import { createScanner } from 'jsonc-parser';
import { quote } from '../nearest-name';
import type { Problem } from '../problem';
import { readTextFile } from '../text-file';
import { MAX_JSON_BYTES } from './json-document';

const ENCODING_NAMES: Readonly<Record<string, string>> = {
  shift_jis: 'Shift-JIS',
  'windows-1252': 'Windows-1252',
  latin1: 'Latin-1',
};

/** A warning at the first text whose meaning rests on a guess at the file's encoding. Comments do not count. */
export function warnOfGuessedEncoding(file: string): Problem[] {
  const { text, format } = readTextFile(file, MAX_JSON_BYTES);
  if (!Object.hasOwn(ENCODING_NAMES, format.encoding)) return [];
  const scanner = createScanner(text, true);
  for (scanner.scan(); scanner.getTokenOffset() < text.length; scanner.scan()) {
    const token = text.slice(scanner.getTokenOffset(), scanner.getPosition());
    if (!/^".*\P{ASCII}/u.test(token)) continue;
    const message =
      `This file is not saved as Unicode, so it is taken for ${ENCODING_NAMES[format.encoding]}, in which this reads ` +
      `${quote(scanner.getTokenValue())}. If that is wrong, save the file as UTF-8.`;
    const [line, column] = [scanner.getTokenStartLine() + 1, scanner.getTokenStartCharacter() + 1];
    return [{ severity: 'warning', file, line, column, length: token.length, message }];
  }
  return [];
}
