// How long the packaged extension takes to activate, as the real editor's Running Extensions view reports it.
import path from 'node:path';
import { launchBrowser } from '../scripts/setup/browser.mjs';
import { EditorWindow } from '../test/editor/harness/editor-window';
import { startInstalledEditor } from '../test/editor/harness/installed-editor';
import { median, type Figure } from './figure';

const WINDOWS = 5;
const project = path.resolve(__dirname, '../firmware-templates/spi-595-bicolor');

export async function measureActivation(): Promise<Figure[]> {
  const browser = await launchBrowser();
  const { editor, stop } = await startInstalledEditor();
  const times: number[] = [];
  try {
    const context = await browser.newContext();
    while (times.length < WINDOWS) {
      const window = new EditorWindow(await context.newPage(), editor);
      await window.load(project);
      await window.statusItem.waitFor();
      await window.command('Developer: Show Running Extensions');
      const row = window.page.locator('.runtime-extensions-editor .monaco-list-row', { hasText: 'Scanline' });
      times.push(Number(/(\d+)ms/.exec(await row.locator('.activation-time').innerText())?.[1]));
      await window.close();
    }
  } finally {
    await browser.close();
    await stop();
  }
  const name = `Activation, with loading the code: median of ${WINDOWS} windows`;
  return [{ name, value: median(times), unit: 'ms', atMost: 100 }];
}
