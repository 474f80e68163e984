import path from 'node:path';
import * as vscode from 'vscode';
import { UserError } from '../../project/problem';
import { registerCommand } from '../host/commands';
import { withoutLinks } from '../host/plain-text';
import type { Services } from '../host/services';
import { reach } from '../walkthrough/milestones';
import { chooseProjectFolder } from '../workspace/project-folders';
import type { Reporting } from './flash-folder';

type Flashing = typeof import('./flash-folder');

let isBoardInUse = false;

export function registerFlashCommands(services: Services): vscode.Disposable[] {
  const write = async (what: 'firmware' | 'fuses', title: string, target: unknown): Promise<void> => {
    const folder = await chooseProjectFolder(target);
    const { summary, clockWarning } = await withNotification(services, folder, title, ({ flashFolder }, reporting) =>
      flashFolder(services, folder, what, reporting),
    );
    if (what === 'firmware') reach('hasFlashed');
    if (clockWarning === undefined) return void vscode.window.showInformationMessage(withoutLinks(summary));
    offer(vscode.window.showWarningMessage, `${summary} ${clockWarning}`, {
      'Write Fuses…': run('writeFuses', folder),
    });
  };
  return [
    registerCommand('flash', (target?: unknown) => write('firmware', 'Flashing', target)),
    registerCommand('writeFuses', (target?: unknown) => write('fuses', 'Writing the fuses of', target)),
    registerCommand('readFuses', async (target?: unknown) => {
      const folder = await chooseProjectFolder(target);
      const lines = await withNotification(services, folder, 'Reading the fuses of', (flashing, reporting) =>
        flashing.describeChipFuses(services, folder, reporting),
      );
      services.output.appendLine(lines.join('\n'));
      void vscode.window.showInformationMessage(lines[0], { modal: true, detail: lines.slice(1).join('\n') });
    }),
    registerCommand('chooseProgrammer', async (target?: unknown) => {
      const folder = await chooseProjectFolder(target);
      const chosen = await (await import('./flash-folder')).chooseProgrammer(services, folder);
      offer(vscode.window.showInformationMessage, `Flashing will use ${chosen}.`, { Flash: run('flash', folder) });
    }),
  ];
}

/** Two copies of avrdude on one programmer would spoil each other's writes. */
export async function withBoard<Result>(use: (flashing: Flashing) => Promise<Result>): Promise<Result> {
  if (isBoardInUse)
    throw new UserError('failed', 'Scanline is already using the programmer. Wait for that, or cancel it.');
  isBoardInUse = true;
  try {
    return await use(await import('./flash-folder'));
  } finally {
    isBoardInUse = false;
  }
}

/** Shows progress that can be cancelled, keeps avrdude's output in the Output view, and explains its failures. */
function withNotification<Result>(
  { output }: Services,
  folder: string,
  action: string,
  job: (flashing: Flashing, reporting: Reporting) => Promise<Result>,
): Promise<Result> {
  const title = withoutLinks(`${action} ${path.basename(folder)}`);
  const options = { location: vscode.ProgressLocation.Notification, title, cancellable: true };
  return withBoard(async (flashing) =>
    vscode.window.withProgress(options, async (notification, token) => {
      const stopper = new AbortController();
      token.onCancellationRequested(() => stopper.abort());
      let isWriting = false;
      output.clear();
      try {
        return await job(flashing, {
          signal: stopper.signal,
          log: (line) => output.appendLine(line),
          progress: ({ step, share }) => {
            isWriting ||= step.startsWith('Writing');
            notification.report({ message: withoutLinks(share > 0 ? `${step}, ${Math.round(100 * share)}%` : step) });
          },
        });
      } catch (error) {
        if (error instanceof flashing.AvrdudeError) {
          offer(vscode.window.showErrorMessage, error.message, {
            'Show Output': () => output.show(),
            'Choose Programmer…': run('chooseProgrammer', folder),
          });
        } else if (!stopper.signal.aborted) {
          throw error;
        } else if (isWriting) {
          void vscode.window.showWarningMessage(
            'Cancelled while writing. The chip may be partly written: flash it again.',
          );
        }
        throw new vscode.CancellationError();
      }
    }),
  );
}

function offer(
  show: (message: string, ...buttons: string[]) => Thenable<string | undefined>,
  message: string,
  actions: Readonly<Record<string, () => unknown>>,
): void {
  void show(withoutLinks(message), ...Object.keys(actions)).then((button) => button && actions[button]());
}

function run(command: string, folder: string): () => unknown {
  return () => vscode.commands.executeCommand(`scanline.${command}`, vscode.Uri.file(folder));
}
