import * as vscode from 'vscode';
import type { Run } from '../debug/run';
import type { Services } from '../host/services';
import { activeFile, isProjectFile, projectFolderOf } from './project-folders';

const stateIcons = { building: 'loading~spin', running: 'pulse', paused: 'debug-pause' };

/** The chip and the state of the active run; between runs, the chip of the project being edited. */
export function registerStatusBar({ runs }: Services): vscode.Disposable[] {
  const item = vscode.window.createStatusBarItem('scanline.status', vscode.StatusBarAlignment.Left);
  item.name = 'Scanline';

  const update = async (): Promise<void> => {
    if (runs.active) return showRun(item, runs.active);
    const folder = projectFolderOf(activeFile() ?? vscode.workspace.workspaceFolders?.at(0)?.uri);
    if (folder === undefined) return item.hide();
    const chip = await chipOf(folder);
    if (!runs.active) showProject(item, folder, chip);
  };
  // After activation has returned: naming the chip loads the project reader.
  const first = setImmediate(() => void update());
  return [
    item,
    new vscode.Disposable(() => clearImmediate(first)),
    runs.onDidChange(update),
    vscode.window.onDidChangeActiveTextEditor(update),
    vscode.workspace.onDidSaveTextDocument((document) => isProjectFile(document.uri) && update()),
  ];
}

async function chipOf(folder: string): Promise<string | undefined> {
  const { readProject } = await import('../../project/read-project');
  try {
    return readProject(folder).chip.title;
  } catch {
    // The mistake is underlined in the file, and reported when the project is built.
    return undefined;
  }
}

function showRun(item: vscode.StatusBarItem, { chip = 'Scanline', state }: Run): void {
  item.text = `$(${stateIcons[state]}) ${chip}: ${state}`;
  item.tooltip = 'Show the board';
  item.command = 'scanline.showBoard';
  item.show();
}

function showProject(item: vscode.StatusBarItem, folder: string, chip = 'Scanline'): void {
  item.text = `$(circuit-board) ${chip}`;
  item.tooltip = 'Build and debug in the simulator';
  item.command = { title: 'Debug', command: 'scanline.debug', arguments: [vscode.Uri.file(folder)] };
  item.show();
}
