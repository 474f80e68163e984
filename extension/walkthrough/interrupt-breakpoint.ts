import path from 'node:path';
import * as vscode from 'vscode';
import { UserError } from '../../project/problem';
import { findScanHandler } from './find-handler';

const MOST_SOURCES = 500;

/** Puts a breakpoint at the start of a project's scan interrupt. */
export async function breakInInterrupt(folder: string): Promise<void> {
  const sources = new vscode.RelativePattern(folder, '**/*.{c,C,cc,cpp,ino}');
  const files = await vscode.workspace.findFiles(sources, '**/.{scanline,pio}/**', MOST_SOURCES);
  const handler = findScanHandler(files.map((file) => file.fsPath));
  if (!handler) {
    throw new UserError(
      'failed',
      `No source file of ${path.basename(folder)} has an ISR(…). To stop elsewhere, put the cursor on a line and press F9.`,
    );
  }
  const place = new vscode.Location(vscode.Uri.file(handler.file), new vscode.Position(handler.line, 0));
  const earlier = vscode.debug.breakpoints.filter(
    (other) =>
      other instanceof vscode.SourceBreakpoint &&
      other.location.uri.fsPath === place.uri.fsPath &&
      other.location.range.start.line === handler.line,
  );
  if (!earlier.some(({ enabled }) => enabled)) vscode.debug.addBreakpoints([new vscode.SourceBreakpoint(place)]);
}
