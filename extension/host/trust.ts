import * as vscode from 'vscode';
import { UserError } from '../../project/problem';

/** Call this before starting any program: a project chooses its build command, and a workspace its tool paths. */
export function requireTrust(): void {
  if (vscode.workspace.isTrusted) return;
  throw new UserError(
    'failed',
    'Scanline runs no program in a workspace that is not trusted. ' +
      'If you trust these files, run "Workspaces: Manage Workspace Trust", then try again.',
  );
}
