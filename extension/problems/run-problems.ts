import type * as vscode from 'vscode';
import { UserError, type Problem } from '../../project/problem';
import type { Finding } from '../../protocol/snapshot';
import type { Run } from '../debug/run';
import { showFailure } from '../host/failures';
import type { Services } from '../host/services';
import { projectFileIn } from '../workspace/project-folders';
import { ProblemList, type ListedProblem } from './problem-list';

/** Lists what a run's build reported, and its findings. Findings outlast the run, so that they can be worked through. */
export function registerRunProblems({ runs, problems }: Services): vscode.Disposable[] {
  const findings = new ProblemList('scanline-findings');
  const reported = new WeakMap<Run, readonly Problem[]>();
  const listFindings = (folder: string, found: readonly Finding[]): void => {
    findings.setForProject(
      folder,
      found.map((finding) => toProblem(finding, folder)),
    );
  };
  return [
    findings,
    runs.on('problems', (run, event) => {
      problems.setForProject(run.folder, event.problems);
      listFindings(run.folder, []);
      reported.set(run, event.problems);
    }),
    // Not sooner: as a launch fails, the editor opens the Debug Console, which would cover the Problems view.
    runs.onDidEnd((run) => {
      const errors = reported.get(run)?.filter((problem) => problem.severity === 'error') ?? [];
      if (errors.length > 0) showFailure(new UserError('failed', errors));
    }),
    runs.on('findings', (run, event) => listFindings(run.folder, event.findings)),
  ];
}

function toProblem({ severity, message, rule, source }: Finding, folder: string): ListedProblem {
  return { severity, message, code: rule, ...(source ?? { file: projectFileIn(folder) ?? folder }) };
}
