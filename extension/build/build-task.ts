import path from 'node:path';
import * as vscode from 'vscode';
import { formatProblem } from '../../project/problem';
import { messageOf } from '../host/failures';
import type { Services } from '../host/services';
import { resolveTypedPath } from '../host/settings';
import { findProjectFolders } from '../workspace/project-folders';
import { buildFolder, describeBuild } from './build-folder';

const TASK_TYPE = 'scanline';

interface BuildTaskDefinition extends vscode.TaskDefinition {
  /** Relative to the workspace folder, which it is when absent. */
  readonly project?: string;
}

export function registerBuildTask(services: Services): vscode.Disposable[] {
  return [
    vscode.tasks.registerTaskProvider(TASK_TYPE, {
      async provideTasks() {
        const lists = (vscode.workspace.workspaceFolders ?? []).map(async (scope) =>
          (await findProjectFolders(scope)).map((folder) => {
            const project = path.relative(scope.uri.fsPath, folder).replaceAll(path.sep, '/');
            return createTask(services, scope, project ? { type: TASK_TYPE, project } : { type: TASK_TYPE });
          }),
        );
        return (await Promise.all(lists)).flat();
      },
      resolveTask: ({ scope, definition }) =>
        typeof scope === 'object' ? createTask(services, scope, definition) : undefined,
    }),
  ];
}

function createTask(services: Services, scope: vscode.WorkspaceFolder, definition: BuildTaskDefinition): vscode.Task {
  const execution = new vscode.CustomExecution(({ project = '.' }: BuildTaskDefinition) =>
    Promise.resolve(buildTerminal(services, resolveTypedPath(project, scope.uri.fsPath))),
  );
  const name = definition.project ? `build ${definition.project}` : 'build';
  // The build lists its own problems. A matcher would race the end of so short a task, and clear them if it lost.
  const task = new vscode.Task(definition, scope, name, TASK_TYPE, execution, []);
  task.group = vscode.TaskGroup.Build;
  task.detail = 'Build the AVR firmware';
  return task;
}

function buildTerminal(services: Services, folder: string): vscode.Pseudoterminal {
  const written = new vscode.EventEmitter<string>();
  const closed = new vscode.EventEmitter<number>();
  const stopper = new AbortController();
  const print = (text: string): void => written.fire(`${text}\n`.replace(/\r?\n/g, '\r\n'));

  const build = async (): Promise<number> => {
    try {
      const result = await buildFolder(services, folder, { signal: stopper.signal });
      for (const problem of result.problems) print(formatProblem(problem));
      print(describeBuild(result));
      return 0;
    } catch (error) {
      print(messageOf(error));
      return 1;
    }
  };
  return {
    onDidWrite: written.event,
    onDidClose: closed.event,
    open: () => void build().then((status) => closed.fire(status)),
    close: () => stopper.abort(),
  };
}
