import { existsSync } from 'node:fs';
import path from 'node:path';
import * as vscode from 'vscode';
import { UserError } from '../../project/problem';
import { registerCommand } from '../host/commands';
import { showFailure } from '../host/failures';
import type { Services } from '../host/services';
import { chooseProjectFolder } from '../workspace/project-folders';
import { buildWithProgress } from './build-command';

const DATABASE = '.scanline/compile_commands.json';
const CPPTOOLS_SETTING = 'C_Cpp.default.compileCommands';
const CLANGD_SETTING = 'clangd.arguments';
const CLANGD_FLAG = '--compile-commands-dir=';

/** Points the C/C++ extension and clangd at the build's includes and defines. It is offered once for each project. */
export function registerCompileCommands(services: Services): vscode.Disposable[] {
  const offerSafely = (folder: string): void => void offer(services.context.workspaceState, folder).catch(showFailure);
  return [
    services.built.event(offerSafely),
    services.runs.on('loaded', (run) => offerSafely(run.folder)),
    registerCommand('configureIntelliSense', async (target?: unknown) => {
      const folder = await chooseProjectFolder(target);
      if (!hasReader()) {
        throw new UserError('failed', 'Install the C/C++ extension or clangd first: they provide IntelliSense.');
      }
      await services.context.workspaceState.update(offeredKey(folder), true);
      await buildWithProgress(services, folder);
      await configure(folder);
    }),
  ];
}

function offeredKey(folder: string): string {
  return `compileCommandsOffered:${folder}`;
}

/** Goes by their settings, which forks of those extensions have too. */
function isInstalled(setting: string): boolean {
  return vscode.workspace.getConfiguration().inspect(setting)?.defaultValue !== undefined;
}

function hasReader(): boolean {
  return [CPPTOOLS_SETTING, CLANGD_SETTING].some(isInstalled);
}

async function offer(state: vscode.Memento, folder: string): Promise<void> {
  if (state.get(offeredKey(folder)) || !hasReader() || !existsSync(path.join(folder, DATABASE))) return;
  await state.update(offeredKey(folder), true);
  const message = "Give IntelliSense this chip's includes and defines? It changes the workspace's settings.";
  if (await vscode.window.showInformationMessage(message, 'Configure IntelliSense')) await configure(folder);
}

async function configure(folder: string): Promise<void> {
  const database = path.join(folder, DATABASE);
  const scope = vscode.workspace.getWorkspaceFolder(vscode.Uri.file(folder));
  if (!scope) throw new UserError('failed', "Open the project's folder first: the settings are kept in it.");
  if (!existsSync(database)) {
    throw new UserError('failed', `Scanline does not compile this project's files itself, so there is no ${DATABASE}.`);
  }
  const settings = vscode.workspace.getConfiguration(undefined, scope);
  const portable = `\${workspaceFolder}/${path.relative(scope.uri.fsPath, database).replaceAll(path.sep, '/')}`;
  if (isInstalled(CPPTOOLS_SETTING)) {
    await settings.update(CPPTOOLS_SETTING, portable, vscode.ConfigurationTarget.WorkspaceFolder);
  }
  if (isInstalled(CLANGD_SETTING)) {
    // There is one clangd for the window, and its `${workspaceFolder}` is the first folder.
    const directory = scope.index === 0 ? path.posix.dirname(portable) : path.dirname(database);
    const others = settings.get<string[]>(CLANGD_SETTING, []).filter((flag) => !flag.startsWith(CLANGD_FLAG));
    await settings.update(CLANGD_SETTING, [...others, CLANGD_FLAG + directory], vscode.ConfigurationTarget.Workspace);
  }
}
