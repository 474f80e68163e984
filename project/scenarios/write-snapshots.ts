import { JsonList, type Entry } from '../frames/json-list';
import { JsonDocument } from '../json/json-document';
import type { TextFile } from '../text-file';
import type { Snapshot } from './scenario';

/** The text of a scenarios file with these values in it. Every comment, and all around the values, stays as it is. */
export function withSnapshots({ text, format }: TextFile, snapshots: readonly Snapshot[]): string {
  const document = new JsonDocument(text, '');
  // Escapes stand for what cannot be seen, and for all that a legacy encoding may lack.
  const escaped = format.encoding.startsWith('utf') ? /[\p{C}\p{Zl}\p{Zp}]/gu : /\P{ASCII}|\p{Cc}/gu;
  const escape = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
  const edits = snapshots.flatMap(({ path, value }) => {
    const node = document.nodeAt(path);
    return node === undefined ? [] : [{ from: node.offset, to: node.offset + node.length, value }];
  });
  const indentStep = /^[ \t]+(?=")/m.exec(text)?.[0] ?? '  ';
  let result = '';
  let copied = 0;
  for (const { from, to, value } of edits.sort((first, second) => first.from - second.from)) {
    result += text.slice(copied, from);
    copied = to;
    if (typeof value === 'string') {
      result += JSON.stringify(value).replace(escaped, (letter) => letter.split('').map(escape).join(''));
    } else {
      const indent = /^[ \t]*/.exec(text.slice(text.lastIndexOf('\n', from) + 1, from))?.[0] ?? '';
      result += withRows(text.slice(from, to), value, `\n${indent}`, indentStep);
    }
  }
  return result + text.slice(copied);
}

function withRows(written: string, rows: readonly string[], newLine: string, indentStep: string): string {
  const list = new JsonList(written);
  const old = list.entries;
  const isUnfolded = old.length === 0 && rows.length > 1;
  const entries = rows.map((row, index): Entry => {
    const value = JSON.stringify(row);
    if (old.length > 0) return index < old.length ? { ...old[index], value } : list.newEntry(value);
    return { before: isUnfolded || written.includes('\n') ? newLine + indentStep : '', label: '', value, after: '' };
  });
  // A row that goes leaves its comments behind.
  const comments = old.slice(rows.length).map(({ before, after }) => (before + after).trimEnd());
  const ending = comments.join('') + (isUnfolded && !written.includes('\n') ? newLine : '');
  const last = entries[entries.length - 1];
  return list.join(entries.with(-1, { ...last, after: last.after + ending }));
}
