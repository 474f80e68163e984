import path from 'node:path';
import * as vscode from 'vscode';
import type { LaunchOptions } from '../../protocol/adapter-messages';
import { registerCommand } from '../host/commands';
import { showFailure } from '../host/failures';
import type { Services } from '../host/services';
import { launchDefaultsFor, resolveTypedPath } from '../host/settings';
import { openProjectAsking } from '../workspace/open-project';
import { chooseProjectFolder, findProjectFolders } from '../workspace/project-folders';
import { DEBUG_TYPE } from './run';

type Configuration = vscode.DebugConfiguration & Partial<LaunchOptions>;

const PLAIN_NAME = 'Scanline';
const plainConfiguration = { type: DEBUG_TYPE, request: 'launch', name: PLAIN_NAME };

/** F5 and the run button, with or without a launch.json. The manifest names the adapter's program. */
export function registerLaunch(services: Services): vscode.Disposable[] {
  return [
    registerCommand('debug', (target?: unknown) => start(target, { noDebug: false })),
    registerCommand('run', (target?: unknown) => start(target, { noDebug: true })),
    vscode.debug.registerDebugConfigurationProvider(DEBUG_TYPE, {
      resolveDebugConfiguration: (_folder, configuration) => ({ ...plainConfiguration, ...configuration }),
      resolveDebugConfigurationWithSubstitutedVariables: (folder, configuration) =>
        complete(services, folder, configuration).catch((error: unknown) => {
          showFailure(error);
          return undefined;
        }),
    }),
    vscode.debug.registerDebugConfigurationProvider(
      DEBUG_TYPE,
      { provideDebugConfigurations: async (folder) => (await findProjectFolders(folder)).map(configurationFor) },
      vscode.DebugConfigurationProviderTriggerKind.Dynamic,
    ),
  ];
}

function configurationFor(project: string): Configuration {
  return { ...plainConfiguration, name: `${PLAIN_NAME}: ${path.basename(project)}`, project };
}

async function start(target: unknown, options: vscode.DebugSessionOptions): Promise<boolean> {
  const project = await chooseProjectFolder(target);
  const workspaceFolder = vscode.workspace.getWorkspaceFolder(vscode.Uri.file(project));
  return vscode.debug.startDebugging(workspaceFolder, configurationFor(project), options);
}

/** Settles all that the adapter cannot: which project, the answers to its questions, and the settings. */
async function complete(
  services: Services,
  workspaceFolder: vscode.WorkspaceFolder | undefined,
  configuration: Configuration,
): Promise<Configuration> {
  const project =
    configuration.project === undefined
      ? await chooseProjectFolder(undefined, workspaceFolder)
      : resolveTypedPath(configuration.project, workspaceFolder?.uri.fsPath ?? '');
  const defaults = launchDefaultsFor(project);
  const elf = configuration.elf === undefined ? undefined : resolveTypedPath(configuration.elf, project);
  await openProjectAsking(services, project, { elf });
  return {
    // The board matters more than the console, which would otherwise take a third of its height.
    internalConsoleOptions: 'neverOpen',
    ...defaults,
    ...configuration,
    name: configuration.name === PLAIN_NAME ? configurationFor(project).name : configuration.name,
    project,
    elf,
    clientShowsProblems: true,
    tools: { ...defaults.tools, ...configuration.tools },
  };
}
