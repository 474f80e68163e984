import * as vscode from 'vscode';
import { CUSTOM_PREFIX } from '../../protocol/adapter-messages';
import { registerCommand } from '../host/commands';
import type { Services } from '../host/services';
import { settingsFor } from '../host/settings';

const SETTING = 'debug.numberFormat';
const formatsByCommand = { showNatural: 'natural', showDecimal: 'decimal', showHex: 'hex', showBinary: 'binary' };

/** The commands change the setting, so that the choice holds for later runs, and runs follow the setting. */
export function registerNumberFormat({ runs }: Services): vscode.Disposable[] {
  return [
    ...Object.entries(formatsByCommand).map(([command, format]) => registerCommand(command, () => choose(format))),
    vscode.workspace.onDidChangeConfiguration((change) => {
      if (!change.affectsConfiguration(`scanline.${SETTING}`)) return;
      const format = settingsFor(undefined).get(SETTING);
      for (const run of runs.all) void run.session.customRequest(`${CUSTOM_PREFIX}setNumberFormat`, { format });
    }),
  ];
}

async function choose(format: string): Promise<void> {
  const settings = settingsFor(undefined);
  const isSetInWorkspace = settings.inspect(SETTING)?.workspaceValue !== undefined;
  const { Workspace, Global } = vscode.ConfigurationTarget;
  await settings.update(SETTING, format, isSetInWorkspace ? Workspace : Global);
}
