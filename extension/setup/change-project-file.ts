// Writes scanline.json as bytes, not through the editor, which would decode a legacy code page wrongly and save that.
import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import * as vscode from 'vscode';
import { MAX_JSON_BYTES } from '../../project/json/json-document';
import { UserError } from '../../project/problem';
import { readTextFile, writeTextFile } from '../../project/text-file';
import { runAfresh, runOf } from '../debug/run-afresh';
import { showFailure } from '../host/failures';
import { withoutLinks } from '../host/plain-text';
import type { Services } from '../host/services';

export interface Change {
  readonly text: string;
  readonly summary: string;
  /** Buttons beside Undo. */
  readonly actions?: Readonly<Record<string, () => unknown>>;
}

/** Saves what the user has typed into the file, so that a change is made to what they see. */
export async function saveIfEdited(file: string): Promise<void> {
  const document = vscode.workspace.textDocuments.find(({ uri }) => uri.fsPath === vscode.Uri.file(file).fsPath);
  if (document?.isDirty && !(await document.save())) {
    throw new UserError(
      'failed',
      `${path.basename(file)} has changes that could not be saved. Save it, then try again.`,
    );
  }
}

/** `change` gets the file's text, if there is a file. The run starts afresh, and a message offers to undo it. */
export async function changeProjectFile(
  services: Services,
  file: string,
  change: (text: string | undefined) => Change,
): Promise<void> {
  await saveIfEdited(file);
  const saved = existsSync(file) ? readTextFile(file, MAX_JSON_BYTES) : undefined;
  const before = saved && readFileSync(file);
  const { text, summary, actions } = change(saved?.text);
  writeTextFile(file, text, saved?.format);
  const after = readFileSync(file);
  const folder = path.dirname(file);

  const undo = async (): Promise<void> => {
    await saveIfEdited(file);
    if (!existsSync(file) || !readFileSync(file).equals(after)) {
      throw new UserError(
        'failed',
        `${path.basename(file)} has changed since, so this is not undone. Undo the later change first.`,
      );
    }
    if (before === undefined) rmSync(file);
    else writeFileSync(file, before);
    if (runOf(services, folder)) await runAfresh(services, folder);
  };
  const buttons: Change['actions'] = { ...actions, Undo: undo };
  Promise.resolve(vscode.window.showInformationMessage(withoutLinks(summary), ...Object.keys(buttons)))
    .then((chosen) => chosen && buttons[chosen]())
    .catch(showFailure);
  await runAfresh(services, folder);
}
