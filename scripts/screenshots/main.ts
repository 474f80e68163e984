// Takes the pictures of the manual and the walkthrough from the real editor: all scenes, or those that are named.
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { EditorWindow } from '../../test/editor/harness/editor-window';
import { startInstalledEditor } from '../../test/editor/harness/installed-editor';
import { root } from '../bundles';
import { runScript } from '../run-script';
import { launchBrowser } from '../setup/browser.mjs';
import { Camera } from './camera';
import { scenes } from './scenes';

const WINDOW = { viewport: { width: 1640, height: 900 }, deviceScaleFactor: 1.25, colorScheme: 'dark' } as const;
const SETTINGS = {
  'window.autoDetectColorScheme': true,
  'workbench.activityBar.location': 'top',
  'breadcrumbs.enabled': false,
  'debug.toolBarLocation': 'commandCenter',
  'debug.internalConsoleOptions': 'neverOpen',
  'editor.fontSize': 12,
  'editor.lineHeight': 21,
  'editor.folding': false,
  'editor.wordWrap': 'on',
  'editor.stickyScroll.enabled': false,
  'editor.occurrencesHighlight': 'off',
  'editor.matchBrackets': 'never',
};

runScript(async (wanted) => {
  const unknown = wanted.filter((name) => !(name in scenes));
  if (unknown.length > 0) throw new Error(`No scene ${unknown[0]}. The scenes are: ${Object.keys(scenes).join(', ')}.`);
  const browser = await launchBrowser();
  const { editor: server, stop } = await startInstalledEditor();
  try {
    const settingsFile = path.join(server.profile, 'data', 'User', 'settings.json');
    const settings = JSON.parse(readFileSync(settingsFile, 'utf8')) as object;
    writeFileSync(settingsFile, JSON.stringify({ ...settings, ...SETTINGS }));
    const context = await browser.newContext(WINDOW);
    context.setDefaultTimeout(40_000);
    for (const name of wanted.length > 0 ? wanted : Object.keys(scenes)) {
      const { template, play } = scenes[name];
      const folder = path.join(server.scratch, name, template);
      cpSync(path.join(root, 'firmware-templates', template), folder, { recursive: true });
      const editor = new EditorWindow(await context.newPage(), server);
      await editor.load(folder);
      await editor.statusItem.waitFor();
      await play(editor, new Camera(editor.page), folder).catch(async (error: unknown) => {
        console.error(`${String(error)}\nThe window is in ${await editor.screenshot(`failed scene ${name}`)}`);
        process.exitCode = 1;
      });
      await editor.close();
      await editor.page.close();
    }
  } finally {
    await browser.close();
    await stop();
  }
});
