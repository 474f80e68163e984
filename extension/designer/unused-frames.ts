import path from 'node:path';
import * as vscode from 'vscode';
import { headerPathOf } from '../../project/frames/file-names';
import { isHeaderIncluded } from '../../toolchain/frames-headers';
import { withoutLinks } from '../host/plain-text';

/** Otherwise the board would show the firmware's old picture, with no word of why. */
export function warnIfUnused(folder: string, framesFile: string): void {
  if (isHeaderIncluded(folder, framesFile)) return;
  const header = path.basename(headerPathOf(framesFile));
  const message = `The firmware does not use these frames yet. Add #include "${header}" to it, and show the array that this header defines.`;
  void vscode.window
    .showWarningMessage(withoutLinks(message), 'Open the Header')
    .then((button) => button && vscode.window.showTextDocument(vscode.Uri.file(headerPathOf(framesFile))));
}
