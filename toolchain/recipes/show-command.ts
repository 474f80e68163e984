import type { Recipe } from './build-context';

/** For the user to read, or to paste into a shell. Scanline itself never runs this text. */
export function showCommand(command: Recipe<'command'>['command']): string {
  return typeof command === 'string' ? command : command.map(quoted).join(' ');
}

function quoted(word: string): string {
  if (/^[\w./=:+-]+$/.test(word)) return word;
  return process.platform === 'win32' ? `"${word.replaceAll('"', '\\"')}"` : `'${word.replaceAll("'", `'\\''`)}'`;
}
