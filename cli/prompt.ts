import { createInterface } from 'node:readline';
import type { Prompt } from '../toolchain/questions';
import { printable } from './print-problems';

/** Asks until the answer is a good one. Gives undefined when the input ends. */
export async function askOnTerminal(question: Prompt, signal: AbortSignal): Promise<string | undefined> {
  const { prompt, detail, choices, validate } = question;
  const say = (text: string): void => void process.stderr.write(printable(text));
  const menu = choices.map(({ label, description }, index) => {
    return `${String(index + 1).padStart(3)}) ${label}${description ? `: ${description}` : ''}`;
  });
  const request = `Type a number${validate ? ' from the list, or your own answer' : ''}: `;
  say([detail, prompt, ...menu, request].filter(Boolean).join('\n'));

  // The terminal edits the line itself, and so Ctrl-C stays the signal that it is everywhere else.
  const input = createInterface({ input: process.stdin, terminal: false, signal });
  try {
    for await (const line of input) {
      const typed = line.trim();
      const choice = choices.find(({ value }, index) => typed === String(index + 1) || typed === value);
      if (choice !== undefined) return choice.value;
      const fault = validate && typed !== '' ? validate(typed) : 'That is not in the list.';
      if (fault === undefined) return typed;
      say(`${fault}\n${request}`);
    }
    say('\n');
    return undefined;
  } finally {
    input.close();
  }
}
