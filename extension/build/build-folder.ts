import * as vscode from 'vscode';
import { UserError } from '../../project/problem';
import type { BuildOptions, BuildResult } from '../../toolchain/build-result';
import { describeMemoryUse } from '../../toolchain/memory-use';
import type { Services } from '../host/services';
import { toolPathsFor } from '../host/settings';
import { openProjectAsking } from '../workspace/open-project';

/** Saves the open files and builds a project. Its problems go to the Problems view; a failure throws as well. */
export async function buildFolder(
  services: Services,
  folder: string,
  options: Omit<BuildOptions, 'tools'>,
): Promise<BuildResult> {
  const tools = toolPathsFor(folder);
  await vscode.workspace.saveAll(false);
  const opened = await openProjectAsking(services, folder);
  const { buildProject } = await import('../../toolchain/build');
  try {
    const result = await buildProject(opened.project, { ...options, tools });
    const problems = [...opened.problems, ...result.problems];
    services.problems.setForProject(folder, problems);
    services.built.fire(folder);
    return { ...result, problems };
  } catch (error) {
    if (options.signal?.aborted) throw new vscode.CancellationError();
    if (error instanceof UserError) services.problems.setForProject(folder, [...opened.problems, ...error.problems]);
    throw error;
  }
}

export function describeBuild(result: BuildResult): string {
  return `${result.upToDate ? 'Up to date' : 'Built'}: ${describeMemoryUse(result)}.`;
}
