// zod's issues, in the words of someone who reads the file.
import type { z } from 'zod';

type RawIssue = z.core.$ZodRawIssue;

const typeWords: Readonly<Record<string, string>> = {
  string: 'a text in double quotes',
  number: 'a number',
  int: 'a whole number',
  boolean: 'true or false',
  array: 'a list in [ ]',
  tuple: 'a list in [ ]',
  object: 'an object in { }',
  record: 'an object in { }',
};

/** What the value must be, to follow its name: `must be a number`. */
export function requirementOf(issue: RawIssue): string | undefined {
  switch (issue.code) {
    case 'invalid_type':
      return `must be ${typeWords[issue.expected] ?? issue.expected}`;
    case 'invalid_value':
      return `must be ${listOf(issue.values.map((value) => JSON.stringify(value)))}`;
    case 'too_small':
      return boundText(issue.origin, issue.inclusive === false ? 'more than' : 'at least', Number(issue.minimum));
    case 'too_big':
      return boundText(issue.origin, issue.inclusive === false ? 'less than' : 'at most', Number(issue.maximum));
    case 'invalid_union':
      return `must be ${listOf([...new Set(issue.errors.map(([first]) => first.message.replace(/^must be /, '')))])}`;
    default:
      return undefined;
  }
}

/** Of a union's complaints, those of the one choice that the value was plainly meant as. */
export function mostSpecific(issue: z.core.$ZodIssue): z.core.$ZodIssue[] {
  if (issue.code !== 'invalid_union') return [issue];
  const isOtherType = ({ code, path }: z.core.$ZodIssue): boolean => code === 'invalid_type' && path.length === 0;
  const possible = issue.errors.filter((issues) => !issues.some(isOtherType));
  // A choice that finds fault only inside the value has accepted its form.
  const entered = possible.filter((issues) => issues.every(({ path }) => path.length > 0));
  const meant = entered.length === 1 ? entered : possible;
  if (meant.length !== 1) return [issue];
  return meant[0].flatMap((inner) => mostSpecific({ ...inner, path: [...issue.path, ...inner.path] }));
}

function boundText(origin: string, relation: string, bound: number): string {
  if (origin !== 'array' && origin !== 'string') return `must be ${relation} ${bound}`;
  if (relation === 'at least' && bound === 1) return 'must not be empty';
  return `must have ${relation} ${bound} ${origin === 'array' ? 'entries' : 'characters'}`;
}

function listOf(choices: readonly string[]): string {
  return choices.length < 2 ? choices.join('') : `${choices.slice(0, -1).join(', ')} or ${choices.at(-1)}`;
}
