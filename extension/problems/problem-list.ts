import * as vscode from 'vscode';
import type { Problem } from '../../project/problem';

export interface ListedProblem extends Problem {
  /** Shown after the message: the rule of a finding. */
  readonly code?: string;
}

const severities = {
  error: vscode.DiagnosticSeverity.Error,
  warning: vscode.DiagnosticSeverity.Warning,
  info: vscode.DiagnosticSeverity.Information,
};

/** Entries in the Problems view, kept apart by project so that one project's news leaves another's alone. */
export class ProblemList implements vscode.Disposable {
  private readonly collection: vscode.DiagnosticCollection;
  private readonly filesByFolder = new Map<string, readonly string[]>();

  constructor(owner: string) {
    this.collection = vscode.languages.createDiagnosticCollection(owner);
  }

  /** Problems that name no file are left out: whoever has them shows them as a message. */
  setForProject(folder: string, problems: readonly ListedProblem[]): void {
    const byFile = new Map<string, ListedProblem[]>(this.filesByFolder.get(folder)?.map((file) => [file, []]));
    const files = new Set<string>();
    for (const problem of problems) {
      if (problem.file === undefined) continue;
      // A URI spells a Windows drive letter one way, however the tool spelled it.
      const file = vscode.Uri.file(problem.file).fsPath;
      if (!byFile.has(file)) byFile.set(file, []);
      byFile.get(file)?.push(problem);
      files.add(file);
    }
    for (const [file, list] of byFile) this.setForFile(file, list);
    this.filesByFolder.set(folder, [...files]);
  }

  setForFile(file: string, problems: readonly ListedProblem[]): void {
    this.collection.set(vscode.Uri.file(file), problems.map(toDiagnostic));
  }

  dispose(): void {
    this.collection.dispose();
  }
}

function toDiagnostic(problem: ListedProblem): vscode.Diagnostic {
  const diagnostic = new vscode.Diagnostic(rangeOf(problem), problem.message, severities[problem.severity]);
  diagnostic.source = 'Scanline';
  diagnostic.code = problem.code;
  return diagnostic;
}

/** The editor widens an empty range to its word, and trims an endless one to the line's text. */
function rangeOf({ line = 1, column, length = 0 }: Problem): vscode.Range {
  const row = Math.max(line - 1, 0);
  if (column === undefined || column < 1) return new vscode.Range(row, 0, row, Number.MAX_VALUE);
  return new vscode.Range(row, column - 1, row, column - 1 + length);
}
