// The panel's requests that are for the editor, not the simulator.
import path from 'node:path';
import * as vscode from 'vscode';
import type { EditorRequests, ExportRequest } from '../../protocol/requests';
import type { SourceLocation } from '../../protocol/snapshot';
import type { Run } from '../debug/run';
import type { EditorRequest } from './panel-relay';

/** Each is given the project's folder as a URI. */
const commands: Record<EditorRequests['command']['params']['name'], string> = {
  start: 'scanline.debug',
  pause: 'workbench.action.debug.pause',
  continue: 'workbench.action.debug.continue',
  flash: 'scanline.flash',
  setUpBoard: 'scanline.setUpBoard',
};

const exportFilters = { png: 'PNG image', gif: 'Animated GIF', vcd: 'Value change dump' };

/** `run` is the one that the panel shows, which may have ended. */
export async function answerInEditor(request: EditorRequest, run: Run | undefined): Promise<void> {
  const folder = run && vscode.Uri.file(run.folder);
  switch (request.method) {
    case 'openSource':
      return openSource(request.params);
    case 'export':
      return exportFrom(run, request.params);
    case 'command':
      return void (await vscode.commands.executeCommand(commands[request.params.name], folder));
    case 'fixPicture':
      return void (await vscode.commands.executeCommand('scanline.fixPicture', folder, request.params));
  }
}

/** Opens it among the code, never over the panel. */
async function openSource({ file, line }: SourceLocation): Promise<void> {
  const uri = vscode.Uri.file(file);
  const editors = vscode.window.visibleTextEditors.filter((editor) => editor.viewColumn !== undefined);
  const editor = editors.find(({ document }) => document.uri.fsPath === uri.fsPath) ?? editors.at(0);
  const document = await vscode.workspace.openTextDocument(uri);
  const text = document.lineAt(Math.min(Math.max(line, 1), document.lineCount) - 1);
  const selection = text.range.with(text.range.start.with({ character: text.firstNonWhitespaceCharacterIndex }));
  const viewColumn = editor?.viewColumn ?? vscode.ViewColumn.Beside;
  await vscode.window.showTextDocument(document, { viewColumn, selection });
}

async function exportFrom(run: Run | undefined, request: ExportRequest): Promise<void> {
  if (!run) throw new Error('Nothing is running. Press F5 to start.');
  const { format } = request;
  const target = await vscode.window.showSaveDialog({
    defaultUri: vscode.Uri.file(path.join(run.folder, `${format === 'vcd' ? 'trace' : 'display'}.${format}`)),
    filters: { [exportFilters[format]]: [format] },
  });
  if (!target) return;
  await run.request('exportTo', { ...request, path: target.fsPath });
  vscode.window.setStatusBarMessage(`Saved ${path.basename(target.fsPath)}`, 5000);
}
