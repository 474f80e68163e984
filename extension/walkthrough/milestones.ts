import * as vscode from 'vscode';

/** What the walkthrough's steps wait for, besides a project. */
export type Milestone = 'hasRun' | 'hasStoppedInInterrupt' | 'hasDrawn' | 'hasFlashed';

/** Ticks off a step. The editor remembers the tick. */
export function reach(milestone: Milestone): void {
  void vscode.commands.executeCommand('setContext', `scanline.${milestone}`, true);
}
