// Results, as the Testing view shows them.
import path from 'node:path';
import * as vscode from 'vscode';
import { formatProblem, type Problem } from '../../project/problem';
import type { ScenarioFailure, ScenarioResult } from '../../protocol/scenario-results';

export function showResult(run: vscode.TestRun, item: vscode.TestItem, result: ScenarioResult): void {
  const { status, name, failures, snapshotsWritten, wallSeconds } = result;
  const written = snapshotsWritten > 0 ? ` Snapshots written: ${snapshotsWritten}.` : '';
  const lines = failures.flatMap(({ message, detail }) => (detail === undefined ? [message] : [message, detail]));
  print(run, item, [`${name}: ${status}.${written}`, ...lines].join('\n'));
  const messages = failures.map((failure) => messageFor(failure, item.uri ?? vscode.Uri.file(result.file)));
  if (status === 'passed') run.passed(item, wallSeconds * 1000);
  else run.failed(item, messages, wallSeconds * 1000);
}

/** For scenarios that could not be run. */
export function showErrors(run: vscode.TestRun, items: readonly vscode.TestItem[], problems: readonly Problem[]): void {
  const errors = problems.filter(({ severity }) => severity === 'error');
  const messages = errors.map(({ message, file, line = 1 }) => {
    const shown = new vscode.TestMessage(message);
    if (file !== undefined) shown.location = locationOf(vscode.Uri.file(file), line);
    return shown;
  });
  print(run, items[0], errors.map((error) => formatProblem(error, error.file && path.dirname(error.file))).join('\n'));
  for (const item of items) run.errored(item, messages);
}

function messageFor(failure: ScenarioFailure, uri: vscode.Uri): vscode.TestMessage {
  const { message, detail, expected, actual, line, isSnapshot } = failure;
  const shown =
    expected === undefined || actual === undefined
      ? new vscode.TestMessage([message, detail].filter(Boolean).join('\n'))
      : vscode.TestMessage.diff(message, visible(expected), visible(actual));
  shown.location = locationOf(uri, line);
  if (isSnapshot) shown.contextValue = 'scanline.snapshot';
  return shown;
}

function locationOf(uri: vscode.Uri, line: number): vscode.Location {
  return new vscode.Location(uri, new vscode.Position(Math.max(0, line - 1), 0));
}

/** The output is a terminal, which wants both characters at the end of a line. */
function print(run: vscode.TestRun, item: vscode.TestItem, text: string): void {
  run.appendOutput(`${visible(text)}\n`.replaceAll('\n', '\r\n'), undefined, item);
}

/** A diff hides carriage returns, and a terminal would obey the firmware's control characters. */
function visible(text: string): string {
  return text.replace(/[^\P{Cc}\n]/gu, (control) => {
    const code = control.charCodeAt(0);
    return code < 0x20 ? String.fromCharCode(0x2400 + code) : `\\x${code.toString(16)}`;
  });
}
