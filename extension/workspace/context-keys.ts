import * as vscode from 'vscode';
import type { Services } from '../host/services';
import {
  activeFile,
  findProjectFolders,
  isInKnownProject,
  PROJECT_FILE_GLOB,
  projectFolderOf,
} from './project-folders';

/** The keys by which the manifest shows commands only where they apply. */
export function registerContextKeys({ runs }: Services): vscode.Disposable[] {
  const followEditor = (): void => {
    setKey('isProjectSource', isInKnownProject(activeFile() ?? vscode.workspace.workspaceFolders?.at(0)?.uri));
    // The watcher misses a project that is made in a window's first seconds.
    const file = activeFile();
    if (file && vscode.workspace.getWorkspaceFolder(file) && projectFolderOf(file)) setKey('hasProject', true);
  };
  const followWorkspace = (): void => {
    followEditor();
    void findProjectFolders().then((folders) => setKey('hasProject', folders.length > 0));
  };
  const watcher = vscode.workspace.createFileSystemWatcher(PROJECT_FILE_GLOB, false, true, false);
  followWorkspace();
  return [
    watcher,
    runs.on('loaded', followEditor),
    watcher.onDidCreate(followWorkspace),
    watcher.onDidDelete(followWorkspace),
    vscode.workspace.onDidChangeWorkspaceFolders(followWorkspace),
    vscode.window.onDidChangeActiveTextEditor(followEditor),
  ];
}

function setKey(name: string, value: boolean): void {
  void vscode.commands.executeCommand('setContext', `scanline.${name}`, value);
}
