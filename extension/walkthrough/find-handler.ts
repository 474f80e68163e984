import path from 'node:path';
import { readTextFile } from '../../project/text-file';

export interface Handler {
  readonly file: string;
  readonly vector: string;
  /** The first line of its body, counted from 0. */
  readonly line: number;
}

/** The interrupt handler that most likely scans a display: a timer's before any other. */
export function findScanHandler(files: readonly string[]): Handler | undefined {
  const depth = (file: string): number => file.split(path.sep).length;
  const handlers = files.toSorted((a, b) => depth(a) - depth(b) || a.localeCompare(b)).flatMap(handlersIn);
  return handlers.find(({ vector }) => /^TIM/.test(vector)) ?? handlers.at(0);
}

function handlersIn(file: string): Handler[] {
  const code = readTextFile(file).text.replace(/\/\/.*|\/\*[^]*?(\*\/|$)/g, (comment) => comment.replace(/.+/g, ''));
  return code.split('\n').flatMap((text, index) => {
    const vector = /^\s*(?:ISR|SIGNAL)\s*\(\s*(\w+)/.exec(text)?.[1];
    return vector ? [{ file, vector, line: text.includes('}') ? index : index + 1 }] : [];
  });
}
