import * as vscode from 'vscode';
import { showFailure } from './failures';

/** Registers `scanline.<name>`. What the handler throws is shown to the user as a message. */
export function registerCommand<Arguments extends unknown[]>(
  name: string,
  handler: (...args: Arguments) => unknown,
): vscode.Disposable {
  return vscode.commands.registerCommand(`scanline.${name}`, async (...args: Arguments) => {
    try {
      return await handler(...args);
    } catch (error) {
      showFailure(error);
      return undefined;
    }
  });
}
