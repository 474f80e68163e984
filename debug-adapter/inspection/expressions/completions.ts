import { typeName } from '../../../debug-info/c-type';
import { namedMembers, recordIn } from '../composite-values';
import { InspectionError, type Completion } from '../inspection';
import type { Names } from '../names';
import type { Target } from '../target';
import type { Evaluator } from './evaluator';
import { libraryCalls } from './library-calls';
import { MAX_EXPRESSION_LENGTH } from './parse';

type Candidate = Omit<Completion, 'start' | 'length'>;

const MAX_COMPLETIONS = 500;

/** What can stand for the word that ends `typed`: a member after `.` or `->`, and otherwise any name. */
export function completions(target: Target, names: Names, evaluator: Evaluator, typed: string): Completion[] {
  if (typed.length > MAX_EXPRESSION_LENGTH) return [];
  const word = /(?:[\w$]|::)*$/.exec(typed)?.[0] ?? '';
  const start = typed.length - word.length;
  const object = /^(.*)(?:\.|->)\s*$/s.exec(typed.slice(0, start))?.[1];
  const candidates =
    object === undefined ? allNames(names, evaluator, word) : members(target, evaluator, lastOperand(object));
  const prefix = word.toLowerCase();
  return (
    candidates
      // Names that start with two underscores are the compiler's own.
      .filter(
        ({ label }) => label.toLowerCase().startsWith(prefix) && (!label.startsWith('__') || word.startsWith('__')),
      )
      .slice(0, MAX_COMPLETIONS)
      .map((candidate) => ({ ...candidate, start, length: word.length }))
  );
}

function allNames(names: Names, { scope }: Evaluator, word: string): Candidate[] {
  if (word.startsWith('$')) {
    const { cpuRegisters, parts, ioRegisters, pins } = names.hardware;
    const labels = new Set([...cpuRegisters.keys(), ...parts.keys(), ...ioRegisters.keys(), ...pins]);
    return [...labels].map((name) => ({ label: `$${name}`, kind: 'property' }));
  }
  const kinds = names.list(scope);
  for (const name of libraryCalls.keys()) kinds.set(name, 'function');
  return [...kinds.set('sizeof', 'keyword')].map(([label, kind]) => ({ label, kind }));
}

function members(target: Target, evaluator: Evaluator, expression: string): Candidate[] {
  try {
    const object = evaluator.evaluateText(expression);
    const all = [...namedMembers(recordIn(target, object).type), ...(object.extraMembers?.() ?? [])];
    return all.map(([label, { type }]) => ({ label, kind: 'field', detail: typeName(type) }));
  } catch (error) {
    if (!(error instanceof InspectionError)) throw error;
    return [];
  }
}

/** `points[i + 1].next` from `2 * points[i + 1].next`. */
function lastOperand(text: string): string {
  let depth = 0;
  let start = text.length;
  for (; start > 0; start--) {
    const character = text[start - 1];
    if (')]'.includes(character)) depth++;
    else if ('(['.includes(character) && depth > 0) depth--;
    else if (text.endsWith('->', start)) start--;
    else if (depth === 0 && !/[\w$.:]/.test(character)) break;
  }
  return text.slice(start);
}
