// Get Started. Its steps are in package.json, and each is ticked off when it has happened, not when it is clicked.
import type { DebugProtocol } from '@vscode/debugprotocol';
import * as vscode from 'vscode';
import { isFramesFile } from '../../project/frames/file-names';
import { DEBUG_TYPE } from '../debug/run';
import { registerCommand } from '../host/commands';
import type { Services } from '../host/services';
import { chooseProjectFolder } from '../workspace/project-folders';
import { reach } from './milestones';

export function registerWalkthrough({ context, runs }: Services): vscode.Disposable[] {
  return [
    registerCommand('getStarted', (step?: unknown) => {
      const category = `${context.extension.id}#getStarted`;
      const target = typeof step === 'string' ? { category, step } : category;
      return vscode.commands.executeCommand('workbench.action.openWalkthrough', target);
    }),
    registerCommand('stopInInterrupt', async (target?: unknown) => {
      const folder = await chooseProjectFolder(target);
      await (await import('./interrupt-breakpoint')).breakInInterrupt(folder);
      if (runs.all.some((run) => run.folder === folder && !run.session.configuration.noDebug)) return;
      await vscode.commands.executeCommand('scanline.debug', vscode.Uri.file(folder));
    }),
    runs.on('loaded', () => reach('hasRun')),
    vscode.debug.registerDebugAdapterTrackerFactory(DEBUG_TYPE, {
      createDebugAdapterTracker: () => ({ onDidSendMessage: noticeInterrupt }),
    }),
    vscode.workspace.onDidChangeTextDocument(({ document }) => {
      if (document.isDirty && isFramesFile(document.uri.path)) reach('hasDrawn');
    }),
  ];
}

function noticeInterrupt({ command, success, body }: Partial<DebugProtocol.StackTraceResponse>): void {
  if (command !== 'stackTrace' || !success) return;
  if (body?.stackFrames.some(({ name }) => name.endsWith('_vect'))) reach('hasStoppedInInterrupt');
}
