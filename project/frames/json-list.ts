// Takes a JSON array or object apart and puts it together again, with each comment kept beside its entry.
import { createScanner, parseTree, type Node } from 'jsonc-parser';
import { foldName } from '../nearest-name';

export interface Entry {
  /** The line break, the comments on the lines above, and the indentation. */
  readonly before: string;
  /** Of an object's member: all from its key up to its value. */
  readonly label: string;
  readonly value: string;
  /** The rest of its last line, without the comma. */
  readonly after: string;
}

export class JsonList {
  readonly entries: readonly Entry[];
  private readonly keys: readonly string[];
  private readonly opening: string;
  private readonly restOfFirstLine: string;
  private readonly closing: string;
  private readonly hasTrailingComma: boolean;

  /** `text` is one well-formed array or object, with `\n` for line ends. It may have comments around it. */
  constructor(text: string) {
    const root = parseTree(text, [], { allowTrailingComma: true }) as Node;
    const nodes = root.children ?? [];
    const end = root.offset + root.length - 1;
    const starts = [root.offset + 1, ...nodes.map(({ offset, length }) => offset + length)];
    const gaps = starts.map((start, index) => splitGap(text.slice(start, nodes[index]?.offset ?? end)));
    this.entries = nodes.map((node, index) => {
      const value = node.type === 'property' ? (node.children?.[1] ?? node) : node;
      const label = text.slice(node.offset, value.offset);
      const { after } = gaps[index + 1];
      return { before: gaps[index].before, label, value: text.slice(value.offset, starts[index + 1]), after };
    });
    this.keys = nodes.map((node) => (node.type === 'property' ? foldName(String(node.children?.[0].value)) : ''));
    this.opening = text.slice(0, root.offset + 1);
    this.restOfFirstLine = gaps[0].after;
    this.closing = gaps[nodes.length].before + text.slice(end);
    this.hasTrailingComma = gaps[nodes.length].hasComma;
  }

  /** A member's value, by its key in any letter case. */
  get(key: string): string | undefined {
    return this.entries[this.keys.indexOf(foldName(key))]?.value;
  }

  /** The text with these members changed. A new one goes before the member `beforeKey`, or else last. */
  with(members: Readonly<Record<string, string>>, beforeKey: string = ''): string {
    const entries = [...this.entries];
    const added: Entry[] = [];
    for (const [key, value] of Object.entries(members)) {
      const index = this.keys.indexOf(foldName(key));
      if (index >= 0) entries[index] = { ...entries[index], value };
      else added.push(this.newEntry(value, `"${key}": `));
    }
    const place = this.keys.indexOf(foldName(beforeKey));
    return this.join(entries.toSpliced(place < 0 ? entries.length : place, 0, ...added));
  }

  /** Laid out as the last entry is. Further lines of `value` get its indentation. */
  newEntry(value: string, label: string = ''): Entry {
    const before = /\n[ \t]*(?=[^\n]*$)/.exec(this.entries.at(-1)?.before ?? '')?.[0];
    return { before: before ?? ' ', label, value: value.replaceAll('\n', before ?? '\n'), after: '' };
  }

  join(entries: readonly Entry[]): string {
    let text = this.opening;
    let restOfLine = this.restOfFirstLine;
    // What follows a comment that ran to the end of its line must not become part of it.
    const lineUpTo = (next: string): string =>
      restOfLine + (restOfLine.includes('//') && !next.startsWith('\n') ? '\n' : '') + next;
    entries.forEach(({ before, label, value, after }, index) => {
      text += lineUpTo(before) + label + value + (index < entries.length - 1 || this.hasTrailingComma ? ',' : '');
      restOfLine = after;
    });
    return text + lineUpTo(this.closing);
  }
}

/** What lies between two entries belongs to the first up to the end of its line, and from there to the second. */
function splitGap(gap: string): { after: string; before: string; hasComma: boolean } {
  const scanner = createScanner(gap, false);
  const tokens: string[] = [];
  for (scanner.scan(); scanner.getTokenOffset() < gap.length; scanner.scan()) {
    tokens.push(gap.slice(scanner.getTokenOffset(), scanner.getPosition()));
  }
  const kept = tokens.filter((token) => token !== ',');
  const lineEnd = Math.max(0, kept.indexOf('\n'));
  const [after, before] = [kept.slice(0, lineEnd).join(''), kept.slice(lineEnd).join('')];
  return { after, before, hasComma: kept.length < tokens.length };
}
