import path from 'node:path';
import * as vscode from 'vscode';
import type { BuildResult } from '../../toolchain/build-result';
import { registerCommand } from '../host/commands';
import { withoutLinks } from '../host/plain-text';
import type { Services } from '../host/services';
import { openProjectAsking } from '../workspace/open-project';
import { chooseProjectFolder, projectFileIn } from '../workspace/project-folders';
import { buildFolder, describeBuild } from './build-folder';

export function registerBuildCommand(services: Services): vscode.Disposable[] {
  return [
    registerCommand('build', async (target?: unknown) => {
      const result = await buildWithProgress(services, await chooseProjectFolder(target));
      void vscode.window.showInformationMessage(describeBuild(result));
      return result;
    }),
    registerCommand('detectAgain', async (target?: unknown) => {
      const folder = await chooseProjectFolder(target);
      const { project } = await openProjectAsking(services, folder, { askAgain: true });
      const source = projectFileIn(folder) ? 'as its scanline.json says' : 'and F5 will run it so';
      void vscode.window.showInformationMessage(`This project is for the ${project.chip.title}, ${source}.`);
    }),
  ];
}

/** Builds under a notification that can cancel it, with the tools' output in the Output view. */
export async function buildWithProgress(services: Services, folder: string): Promise<BuildResult> {
  const title = withoutLinks(`Building ${path.basename(folder)}`);
  const options = { location: vscode.ProgressLocation.Notification, title, cancellable: true };
  return vscode.window.withProgress(options, (_progress, token) => {
    const stopper = new AbortController();
    token.onCancellationRequested(() => stopper.abort());
    services.output.clear();
    return buildFolder(services, folder, { signal: stopper.signal, log: (line) => services.output.appendLine(line) });
  });
}
