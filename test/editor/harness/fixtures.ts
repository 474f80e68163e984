// What an editor test imports. `open` gives a window of the real VS Code, with the packaged extension installed.
import { cpSync, mkdirSync, mkdtempSync } from 'node:fs';
import path from 'node:path';
import type { Page } from 'playwright-core';
import { test as base, inject } from 'vitest';
import { serveEditor } from '../../../scripts/setup/browser-editor.mjs';
import { launchCachingBrowser } from '../../../scripts/setup/browser.mjs';
import { repositoryRoot } from '../../support/firmware';
import { writeFiles, type Files } from '../../support/projects';
import { EditorWindow } from './editor-window';

export { expect } from 'vitest';

export interface OpenOptions {
  /** Gives the window a server of its own, with these environment variables. */
  env?: Record<string, string>;
  /** Gives the window a server of its own, on which the folder is not trusted. */
  untrusted?: boolean;
}

interface Fixtures {
  /** Shows every window in turn, which spares each of them a third of its start. */
  tab: Page;
  /** Opens a folder or a .code-workspace file. The window is closed after the test, and pictured if the test failed. */
  open: (target: string, options?: OpenOptions) => Promise<EditorWindow>;
}

export const test = base.extend<Fixtures>({
  tab: [
    // eslint-disable-next-line no-empty-pattern -- vitest reads a fixture's needs from this pattern
    async ({}, use) => {
      const context = await launchCachingBrowser({ viewport: { width: 1366, height: 860 } });
      // For catching hangs on a loaded machine, not for measuring.
      context.setDefaultTimeout(60_000);
      await use(context.pages()[0]);
      await context.close();
    },
    { scope: 'worker' },
  ],
  open: async ({ tab, task }, use) => {
    let window: EditorWindow | undefined;
    let ownServer: Awaited<ReturnType<typeof serveEditor>> | undefined;
    await use(async (target, { env, untrusted } = {}) => {
      if (window) throw new Error('A test has one window.');
      const shared = inject('editor');
      if (env || untrusted) {
        // Without this option, a login shell would set PATH again.
        const args = [...shared.args, '--vscode-option', 'force-disable-user-env'];
        if (!untrusted) args.push('--disable-workspace-trust');
        ownServer = await serveEditor(shared.profile, { args, env });
      }
      window = new EditorWindow(tab, ownServer ?? shared);
      await window.load(target);
      return window;
    });
    if (task.result?.state === 'fail') await window?.screenshot(`failed ${task.name}`);
    await window?.close();
    await ownServer?.stop();
  },
});

/** A new folder that holds these files. It lasts as long as the editor's server, which may still be watching it. */
export function folderWith(files: Files, name = 'project') {
  const folder = path.join(mkdtempSync(path.join(inject('editor').scratch, 'case-')), name);
  mkdirSync(folder);
  return writeFiles(folder, files);
}

export function copyOfTemplate(template: string, name = template) {
  const folder = folderWith({}, name);
  cpSync(path.join(repositoryRoot, 'firmware-templates', template), folder, { recursive: true });
  return folder;
}
