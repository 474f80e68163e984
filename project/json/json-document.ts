import type { Node } from 'jsonc-parser';
import type { z } from 'zod';
import { quote, suggestName } from '../nearest-name';
import type { Problem } from '../problem';
import { tooLargeMessage } from '../text-file';
import { mostSpecific, requirementOf } from './issue-text';
import { elementForms, findInAnyCase, keyGuideOf, membersOf, wordsOf, writtenForms } from './schema-guide';
import { parseJsonTree } from './syntax';

export const MAX_JSON_BYTES = 1024 * 1024;
const MAX_PROBLEMS = 50;
const LONGEST_VALUE_SHOWN = 40;

export type JsonPath = readonly (string | number)[];
export type Place = Required<Pick<Problem, 'file' | 'line' | 'column'>>;
type Forms = readonly z.core.$ZodType[];

/**
 * A file of JSON with comments, read against zod schemas. Keys and enum words match in any letter case, and each
 * problem has its exact place. A schema's own messages follow the value's name: `must be a frequency`.
 */
export class JsonDocument {
  /** Whether the text is well formed. If not, `problems` says why, and there is no sense in reading it. */
  readonly isJson: boolean;
  private readonly root: Node | undefined;
  private readonly found: Problem[] = [];
  private lineStarts: number[] | undefined;

  constructor(
    private readonly text: string,
    private readonly file: string,
  ) {
    const { root, mistake } =
      text.length > MAX_JSON_BYTES
        ? { mistake: { offset: 0, length: 1, message: tooLargeMessage(text.length, MAX_JSON_BYTES) } }
        : parseJsonTree(text);
    this.root = root;
    this.isJson = mistake === undefined;
    if (mistake !== undefined) this.reportAt(mistake, mistake.message);
  }

  /** In the order of the file. */
  get problems(): readonly Problem[] {
    return this.found.toSorted((a, b) => (a.line ?? 0) - (b.line ?? 0) || (a.column ?? 0) - (b.column ?? 0));
  }

  /** No more problems are kept, so checking may as well stop. */
  get isFull(): boolean {
    return this.found.length >= MAX_PROBLEMS;
  }

  /**
   * The value at `path`, or undefined when it does not fit the schema. Unknown and repeated keys are reported and
   * left out, so look at `problems` either way. `keysReadElsewhere` are passed over in that one object.
   */
  read<Value>(
    schema: z.ZodType<Value>,
    path: JsonPath = [],
    keysReadElsewhere: readonly string[] = [],
  ): Value | undefined {
    const node = this.nodeAt(path);
    const value = node && this.valueOf(node, writtenForms(schema), keysReadElsewhere);
    const result = schema.safeParse(value, { error: requirementOf });
    for (const issue of result.error?.issues.flatMap(mostSpecific) ?? []) {
      if (!this.isFull) this.reportIssue([...path, ...(issue.path as JsonPath)], issue);
    }
    return result.data;
  }

  /** Whether the file's `version` is too new. Check nothing else then: what looks like a mistake may be right in it. */
  refuseNewerThan(known: number): boolean {
    const version: unknown = this.nodeAt(['version'])?.value;
    if (typeof version !== 'number' || version <= known) return false;
    const message = `This file is version ${version}, and this Scanline reads version ${known}. Update Scanline.`;
    this.report(['version'], message);
    return true;
  }

  /** The node at `path`, whose keys may be written in another letter case. */
  nodeAt(path: JsonPath): Node | undefined {
    return path.reduce<Node | undefined>((node, step) => {
      if (typeof step === 'number') return node?.type === 'array' ? node.children?.[step] : undefined;
      const members = membersOf(node);
      const keys = members.map(({ key }) => key);
      const key = findInAnyCase(step, keys);
      return key === undefined ? undefined : members[keys.indexOf(key)].value;
    }, this.root);
  }

  /** Underlines the value at `path` or its key; for a missing value, the object that lacks it. */
  report(path: JsonPath, message: string, part: 'value' | 'key' = 'value'): void {
    const node = this.nodeAt(path);
    if (node === undefined && path.length > 0) return this.report(path.slice(0, -1), message, 'key');
    const key = node?.parent?.type === 'property' ? node.parent.children?.[0] : undefined;
    const whole = part === 'value' ? node : key;
    this.reportAt(whole ?? { offset: node?.offset ?? 0, length: 1 }, message);
  }

  /** Where the value at `path` begins, or its key if it has one. */
  placeOf(path: JsonPath): Place {
    const node = this.nodeAt(path);
    return this.placeAt((node?.parent?.type === 'property' ? node.parent : node)?.offset ?? 0);
  }

  private placeAt(offset: number): Place {
    const { text, file } = this;
    this.lineStarts ??= [0, ...Array.from(text.matchAll(/\r\n|\r|\n/g), (match) => match.index + match[0].length)];
    let [line, beyond] = [0, this.lineStarts.length];
    while (beyond - line > 1) {
      const middle = (line + beyond) >> 1;
      if (this.lineStarts[middle] <= offset) line = middle;
      else beyond = middle;
    }
    return { file, line: line + 1, column: offset - this.lineStarts[line] + 1 };
  }

  private reportAt({ offset, length }: { offset: number; length: number }, message: string): void {
    if (this.isFull) return;
    const [firstLine] = this.text.slice(offset, offset + length).split(/[\r\n]/, 1);
    const place = { ...this.placeAt(offset), length: Math.max(1, firstLine.length) };
    this.found.push({ severity: 'error', message, ...place });
  }

  private reportIssue(path: JsonPath, issue: z.core.$ZodIssue): void {
    const node = this.nodeAt(path);
    const key = path.findLast((step) => typeof step === 'string');
    const isEntry = typeof path.at(-1) === 'number';
    const name = key === undefined ? 'The file' : `${isEntry ? 'This entry of ' : ''}${quote(key)}`;
    if (node === undefined) return this.report(path, `${name} is missing. It ${issue.message}.`);
    if (issue.code === 'invalid_value' && node.type === 'string' && typeof issue.values[0] === 'string') {
      const written = node.value as string;
      const words = issue.values.map(String);
      return this.report(path, `${quote(written)} is not a valid ${key ?? 'word'}. ${suggestName(written, words)}`);
    }
    if (!issue.message.startsWith('must ')) return this.report(path, issue.message);
    const isShown = node.children === undefined && node.length <= LONGEST_VALUE_SHOWN;
    const written = isShown ? `, but it is ${this.text.slice(node.offset, node.offset + node.length)}` : '';
    this.report(path, `${name} ${issue.message}${written}.`);
  }

  private valueOf(node: Node, forms: Forms, skippedKeys: readonly string[] = []): unknown {
    if (node.type === 'object') return this.objectOf(node, forms, skippedKeys);
    if (node.type === 'array') {
      return (node.children ?? []).map((child, index) => this.valueOf(child, elementForms(forms, index)));
    }
    const value: unknown = node.value;
    return typeof value === 'string' ? (findInAnyCase(value, wordsOf(forms)) ?? value) : value;
  }

  private objectOf(node: Node, forms: Forms, skippedKeys: readonly string[]): unknown {
    const guide = keyGuideOf(forms);
    const known = [...guide.keys, ...skippedKeys];
    const entries = new Map<string, unknown>();
    // Below a schema that takes anything, keys are checked when that place is read with a schema of its own.
    const isChecked = forms.some((form) => form._zod.def.type !== 'unknown');
    for (const member of membersOf(node)) {
      const key = findInAnyCase(member.key, known) ?? member.key;
      if (entries.has(key)) {
        if (isChecked) this.reportAt(member.keyNode, `${quote(key)} is given twice. Remove one of the two.`);
      } else if (guide.allowsOtherKeys || known.includes(key)) {
        entries.set(key, this.valueOf(member.value, guide.formsOf(key)));
      } else if (!this.isFull) {
        this.reportAt(member.keyNode, `Unknown key ${quote(key)}. ${suggestName(key, known)}`);
      }
    }
    for (const key of skippedKeys) entries.delete(key);
    return Object.fromEntries(entries);
  }
}
