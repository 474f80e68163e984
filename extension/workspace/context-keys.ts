import * as vscode from 'vscode';
import { findProjectFolders, PROJECT_FILE_GLOB, projectFolderOf } from './project-folders';

/** The keys by which the manifest shows commands only where they apply. */
export function registerContextKeys(): vscode.Disposable[] {
  const followEditor = (): void => {
    const uri = vscode.window.activeTextEditor?.document.uri;
    setKey('isProjectSource', projectFolderOf(uri) !== undefined);
  };
  const followWorkspace = (): void => {
    followEditor();
    void findProjectFolders().then((folders) => setKey('hasProject', folders.length > 0));
  };
  const watcher = vscode.workspace.createFileSystemWatcher(PROJECT_FILE_GLOB, false, true, false);
  followWorkspace();
  return [
    watcher,
    watcher.onDidCreate(followWorkspace),
    watcher.onDidDelete(followWorkspace),
    vscode.workspace.onDidChangeWorkspaceFolders(followWorkspace),
    vscode.window.onDidChangeActiveTextEditor(followEditor),
  ];
}

function setKey(name: string, value: boolean): void {
  void vscode.commands.executeCommand('setContext', `scanline.${name}`, value);
}
