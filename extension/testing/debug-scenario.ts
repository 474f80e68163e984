import { randomUUID } from 'node:crypto';
import * as vscode from 'vscode';
import type { Problem } from '../../project/problem';
import type { LaunchOptions } from '../../protocol/adapter-messages';
import type { ScenarioResult } from '../../protocol/scenario-results';
import { DEBUG_TYPE, type Run } from '../debug/run';
import type { Services } from '../host/services';
import { showErrors, showResult } from './test-messages';

/** Plays one scenario in a debug session. Stopping it before there is a result cancels the rest of the test run. */
export async function debugScenario(
  { runs }: Services,
  testRun: vscode.TestRun,
  item: vscode.TestItem,
  uri: vscode.Uri,
  project: string,
): Promise<void> {
  const launchId = randomUUID();
  const isOurs = ({ session }: Run): boolean => session.configuration.launchId === launchId;
  let result: ScenarioResult | undefined;
  let problems: readonly Problem[] = [];
  const listeners = [
    runs.on('scenarioResult', (run, body) => {
      if (isOurs(run)) result = body;
    }),
    // Also on a restart, after which the earlier result no longer counts.
    runs.on('problems', (run, body) => {
      if (isOurs(run)) [result, problems] = [undefined, body.problems];
    }),
    testRun.token.onCancellationRequested(() => {
      for (const { session } of runs.all.filter(isOurs)) void vscode.debug.stopDebugging(session);
    }),
  ];
  const ended = new Promise<void>((resolve) => listeners.push(runs.onDidEnd((run) => isOurs(run) && resolve())));
  const options: LaunchOptions = { project, scenario: { file: uri.fsPath, name: item.label } };
  const configuration = { type: DEBUG_TYPE, request: 'launch', name: `Scenario: ${item.label}`, launchId, ...options };
  try {
    testRun.started(item);
    if (await vscode.debug.startDebugging(vscode.workspace.getWorkspaceFolder(uri), configuration)) await ended;
  } finally {
    vscode.Disposable.from(...listeners).dispose();
  }
  if (result !== undefined) showResult(testRun, item, result);
  else if (problems.some(({ severity }) => severity === 'error')) showErrors(testRun, [item], problems);
  else throw new vscode.CancellationError();
}
