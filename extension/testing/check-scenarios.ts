import type * as vscode from 'vscode';
import { UserError, type Problem } from '../../project/problem';
import type { Circuit } from '../../project/project';
import { readProject } from '../../project/read-project';
import { parseScenarios } from '../../project/scenarios/read-scenarios';
import { projectFolderOf } from '../workspace/project-folders';

/** The mistakes in a scenarios file as it is being typed. Parts and sizes are checked where the board can be read. */
export function checkScenarios(document: vscode.TextDocument): readonly Problem[] {
  return parseScenarios(document.getText(), document.uri.fsPath, { circuit: circuitAround(document.uri) }).problems;
}

function circuitAround(uri: vscode.Uri): Circuit | undefined {
  const folder = projectFolderOf(uri);
  try {
    return folder === undefined ? undefined : readProject(folder);
  } catch (error) {
    if (error instanceof UserError) return undefined;
    throw error;
  }
}
