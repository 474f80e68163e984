import path from 'node:path';
import * as vscode from 'vscode';
import type { BuildResult } from '../../toolchain/build-result';
import { registerCommand } from '../host/commands';
import { withoutLinks } from '../host/plain-text';
import type { Services } from '../host/services';
import { openProjectAsking } from '../workspace/open-project';
import { chooseProjectFolder } from '../workspace/project-folders';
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
      const source = project.file ? ', as its scanline.json says' : '';
      const message = `F5 will run this on an ${project.chip.title} at ${project.clockHz / 1e6} MHz${source}.`;
      void vscode.window.showInformationMessage(message);
    }),
  ];
}

export function buildNotification(folder: string): vscode.ProgressOptions {
  const title = withoutLinks(`Building ${path.basename(folder)}`);
  return { location: vscode.ProgressLocation.Notification, title, cancellable: true };
}

/** Builds under a notification that can cancel it, with the tools' output in the Output view. */
export async function buildWithProgress(services: Services, folder: string): Promise<BuildResult> {
  return vscode.window.withProgress(buildNotification(folder), (_progress, token) => {
    const stopper = new AbortController();
    token.onCancellationRequested(() => stopper.abort());
    services.output.clear();
    return buildFolder(services, folder, { signal: stopper.signal, log: (line) => services.output.appendLine(line) });
  });
}
