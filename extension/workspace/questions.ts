import * as vscode from 'vscode';
import type { Prompt } from '../../toolchain/questions';

export async function askInEditor(question: Prompt): Promise<string | undefined> {
  return question.detail === undefined ? pick(question) : confirm(question);
}

/** A dialog, since a list would cut short the lines that must be read before answering. */
async function confirm({ prompt, detail, choices }: Prompt): Promise<string | undefined> {
  const buttons = choices.map(({ label, value }) => ({ title: label, value }));
  return (await vscode.window.showWarningMessage(prompt, { modal: true, detail }, ...buttons))?.value;
}

async function pick({ prompt, choices, validate }: Prompt): Promise<string | undefined> {
  const other = { label: 'Other…', value: undefined, alwaysShow: true };
  const items = [...choices, ...(validate ? [other] : [])];
  const options = { title: prompt, ignoreFocusOut: true };
  const picked = await vscode.window.showQuickPick(items, { ...options, matchOnDescription: true });
  if (picked !== other) return picked?.value;
  return vscode.window.showInputBox({ ...options, placeHolder: choices.at(0)?.value, validateInput: validate });
}
