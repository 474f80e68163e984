import type { Recipe } from './build-context';

/** For the user to read, never for a shell. */
export function showCommand(command: Recipe<'command'>['command']): string {
  if (typeof command === 'string') return command;
  return command.map((word) => (/^[\w./=:+-]+$/.test(word) ? word : JSON.stringify(word))).join(' ');
}
