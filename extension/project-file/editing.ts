// Help while scanline.json, a frames file or a scenarios file is typed. The JSON Schemas that the manifest names complete their keys.
import * as vscode from 'vscode';
import { isFramesFile } from '../../project/frames/file-names';
import type { Problem } from '../../project/problem';
import { isScenariosFile } from '../../project/scenarios/file-names';
import type { Services } from '../host/services';
import { isProjectFile, PROJECT_FILE_GLOB } from '../workspace/project-folders';

const TYPING_PAUSE_MS = 200;

const completionKinds = {
  pin: vscode.CompletionItemKind.Field,
  range: vscode.CompletionItemKind.Enum,
  part: vscode.CompletionItemKind.Module,
};

export function registerProjectFileEditing({ problems }: Services): vscode.Disposable[] {
  const timers = new Map<vscode.TextDocument, NodeJS.Timeout>();
  const check = async (document: vscode.TextDocument): Promise<void> => {
    timers.delete(document);
    const found = await problemsIn(document);
    problems.setForFile(document.uri.fsPath, document.isClosed ? [] : found);
  };
  const checkSoon = (document: vscode.TextDocument): void => {
    const { uri } = document;
    if (!isProjectFile(uri) && !(uri.scheme === 'file' && (isFramesFile(uri.path) || isScenariosFile(uri.path))))
      return;
    clearTimeout(timers.get(document));
    timers.set(
      document,
      setTimeout(() => void check(document), TYPING_PAUSE_MS),
    );
  };
  vscode.workspace.textDocuments.forEach(checkSoon);
  return [
    new vscode.Disposable(() => timers.forEach(clearTimeout)),
    vscode.workspace.onDidOpenTextDocument(checkSoon),
    vscode.workspace.onDidChangeTextDocument(({ document }) => checkSoon(document)),
    vscode.workspace.onDidCloseTextDocument(checkSoon),
    vscode.languages.registerCompletionItemProvider(
      { pattern: PROJECT_FILE_GLOB },
      { provideCompletionItems },
      '"',
      '.',
    ),
  ];
}

async function problemsIn(document: vscode.TextDocument): Promise<readonly Problem[]> {
  const file = document.uri.fsPath;
  if (isScenariosFile(file)) return (await import('../testing/check-scenarios')).checkScenarios(document);
  const parse = isFramesFile(file)
    ? (await import('../../project/frames/read-frames')).parseFrames
    : (await import('../../project/read-project')).parseProject;
  return parse(document.getText(), file).problems;
}

async function provideCompletionItems(
  document: vscode.TextDocument,
  position: vscode.Position,
): Promise<vscode.CompletionItem[] | undefined> {
  const { completePins } = await import('../../project/pin-completions');
  const completions = completePins(document.getText(), document.offsetAt(position));
  return completions?.items.map(({ label, detail, kind }, index) => ({
    label: { label, description: detail },
    kind: completionKinds[kind],
    range: new vscode.Range(document.positionAt(completions.from), document.positionAt(completions.to)),
    sortText: String(index).padStart(5, '0'),
    // A part's name is only half a pin.
    command: kind === 'part' ? { title: 'Pins', command: 'editor.action.triggerSuggest' } : undefined,
  }));
}
