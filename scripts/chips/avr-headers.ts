// Reads what avr-libc's headers say about a chip.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';

/** Each macro's text, in the order of definition. */
export type Macros = ReadonlyMap<string, string>;

function preprocess(chip: string): string {
  const args = [`-mmcu=${chip}`, '-E', '-dD', '-'];
  return execFileSync('avr-gcc', args, { input: '#include <avr/io.h>\n', encoding: 'utf8' });
}

export function macrosOf(chip: string): Macros {
  const definitions = preprocess(chip).matchAll(/^#define (\w+) (.*)$/gm);
  return new Map([...definitions].map(([, name, text]) => [name, text.trim()]));
}

/** The text of the chip's own header, comments and all. */
export function headerOf(chip: string): string {
  const path = /^# \d+ "(.*iom\w+\.h)"/m.exec(preprocess(chip))?.[1];
  if (path === undefined) throw new Error(`avr-libc has no header for ${chip}`);
  return readFileSync(path, 'utf8');
}

/** The value of a macro that is a number, or a sum of numbers and other such macros. */
export function numberOf(macros: Macros, name: string): number {
  const text = macros.get(name);
  if (text === undefined) throw new Error(`${name} is not defined`);
  const terms = [...text.matchAll(/(-?)\s*(\w+)/g)].map(([, sign, term]) => {
    const value = /^\d/.test(term) ? Number(term.replace(/U$/, '')) : numberOf(macros, term);
    return sign === '-' ? -value : value;
  });
  return terms.reduce((sum, term) => sum + term);
}
