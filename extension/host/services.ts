import * as vscode from 'vscode';
import { Runs } from '../debug/runs';
import { ProblemList } from '../problems/problem-list';

/** What the features share. */
export interface Services {
  readonly context: vscode.ExtensionContext;
  readonly output: vscode.OutputChannel;
  /** What reading and building projects reported. */
  readonly problems: ProblemList;
  readonly runs: Runs;
  /** Fires with a project's folder when its firmware has been built. */
  readonly built: vscode.EventEmitter<string>;
}

export function createServices(context: vscode.ExtensionContext): Services {
  const owned = {
    output: vscode.window.createOutputChannel('Scanline'),
    // Named as the problem matcher's owner is, so that the problems of a user's own task replace these and do not double them.
    problems: new ProblemList('scanline'),
    runs: new Runs(),
    built: new vscode.EventEmitter<string>(),
  };
  context.subscriptions.push(...Object.values(owned));
  return { context, ...owned };
}
