// The packaged extension in the real editor: how long it takes to activate, and from the F5 key to light in the panel.
import { cpSync } from 'node:fs';
import path from 'node:path';
import { setTimeout as wait } from 'node:timers/promises';
import { launchBrowser } from '../scripts/setup/browser.mjs';
import { EditorWindow } from '../test/editor/harness/editor-window';
import { startInstalledEditor } from '../test/editor/harness/installed-editor';
import { median, type Figure } from './figure';

const WINDOWS = 5;
/** A window that has just opened is busy with its own start for a while. */
const SETTLING_MILLISECONDS = 3000;
/** Runs in the panel's own frame, since looking in from outside would take CPU time from the editor. */
const REPORT_LIGHT = `if (window !== top) {
  let wasLit = false;
  setInterval(() => {
    const isLit = document.querySelector('.panel[data-state="running"] [data-picture*="R"]') !== null;
    if (isLit && !wasLit) console.log('lit at ' + Date.now());
    wasLit = isLit;
  }, 10);
}`;
const template = path.resolve(__dirname, '../firmware-templates/spi-595-bicolor');

export async function measureEditor(): Promise<Figure[]> {
  const browser = await launchBrowser();
  const { editor, stop } = await startInstalledEditor();
  const [activation, cold, built]: number[][] = [[], [], []];
  try {
    const context = await browser.newContext();
    await context.addInitScript(REPORT_LIGHT);
    for (let round = 0; round < WINDOWS; round++) {
      const project = path.join(editor.scratch, `project-${round}`);
      cpSync(template, project, { recursive: true, filter: (file) => path.basename(file) !== '.scanline' });
      const window = new EditorWindow(await context.newPage(), editor);
      await window.load(project);
      await window.statusItem.waitFor();
      cold.push(await secondsToLight(window));
      built.push(await secondsToLight(window));
      activation.push(await activationMilliseconds(window));
      await window.close();
      await window.page.close();
    }
  } finally {
    await browser.close();
    await stop();
  }
  return [
    { name: 'Activation, with loading the code', value: median(activation), unit: 'ms', atMost: 100 },
    { name: "A window's first F5 to light, cold build", value: median(cold), unit: 's', atMost: 1.5 },
    { name: 'The next F5 to light, nothing to build', value: median(built), unit: 's', atMost: 0.5 },
  ];
}

async function secondsToLight(window: EditorWindow): Promise<number> {
  await window.openFile('main.c');
  await wait(SETTLING_MILLISECONDS);
  const light = window.page.waitForEvent('console', (message) => message.text().startsWith('lit at '));
  const began = Date.now();
  await window.page.keyboard.press('F5');
  const litAt = Number((await light).text().replace('lit at ', ''));
  await window.debug.stop();
  return (litAt - began) / 1000;
}

async function activationMilliseconds(window: EditorWindow): Promise<number> {
  await window.command('Developer: Show Running Extensions');
  const rows = window.page.locator('.runtime-extensions-editor .monaco-list-row');
  const row = rows.filter({ hasText: 'Scanline' });
  // The slowest come first, and only the rows in view exist.
  await rows.first().click();
  if (!(await row.isVisible())) await window.page.keyboard.press('End');
  return Number(/(\d+)ms/.exec(await row.locator('.activation-time').innerText())?.[1]);
}
