import { existsSync } from 'node:fs';
import path from 'node:path';
import { findProgram, root, run } from './programs.mjs';

// On macOS, `code` is not on PATH until the user puts it there.
const MACOS_COMMAND = '/Applications/Visual Studio Code.app/Contents/Resources/app/bin/code';

/** A function that runs the desktop VS Code's command line, if there is one. */
export function findDesktopEditor() {
  const command = findProgram('code', 'code-insiders', 'codium') ?? [MACOS_COMMAND].find(existsSync);
  if (command === undefined) return undefined;
  if (!command.endsWith('.cmd')) return (...args) => run([command, ...args]);
  // A batch file needs cmd.exe. Given only a name and relative paths of our own, it has nothing to misread.
  const shorten = (argument) => (path.isAbsolute(argument) ? path.relative(root, argument) : argument);
  return (...args) => run(['cmd.exe', '/d', '/c', path.basename(command), ...args.map(shorten)]);
}
