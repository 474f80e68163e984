// What an editor test imports. `open` gives a window of the real VS Code, with the packaged extension installed.
import { cpSync, mkdirSync, mkdtempSync } from 'node:fs';
import path from 'node:path';
import type { BrowserContext } from 'playwright-core';
import { test as base, inject } from 'vitest';
import { serveEditor } from '../../../scripts/setup/browser-editor.mjs';
import { launchCachingBrowser } from '../../../scripts/setup/browser.mjs';
import { repositoryRoot } from '../../support/firmware';
import { writeFiles, type Files } from '../../support/projects';
import { EditorWindow } from './editor-window';
import type { EditorServer } from './installed-editor';

export { expect } from 'vitest';

export interface OpenOptions {
  /** Gives the window a server of its own, with these environment variables. */
  env?: Record<string, string>;
  /** Gives the window a server of its own, on which the folder is not trusted. */
  untrusted?: boolean;
}

interface Fixtures {
  browser: BrowserContext;
  /** Opens a folder or a .code-workspace file. The window is closed after the test, and pictured if the test failed. */
  open: (target: string, options?: OpenOptions) => Promise<EditorWindow>;
}

export const test = base.extend<Fixtures>({
  browser: [
    // eslint-disable-next-line no-empty-pattern -- vitest reads a fixture's needs from this pattern
    async ({}, use) => {
      const context = await launchCachingBrowser({ viewport: { width: 1600, height: 1000 } });
      // For catching hangs on a loaded machine, not for measuring.
      context.setDefaultTimeout(60_000);
      await use(context);
      await context.close();
    },
    { scope: 'worker' },
  ],
  open: async ({ browser, task }, use) => {
    const windows: EditorWindow[] = [];
    const ownServers: (EditorServer & { stop(): Promise<void> })[] = [];
    await use(async (target, { env, untrusted } = {}) => {
      let server: EditorServer = inject('editor');
      if (env || untrusted) {
        // Without the first option, a login shell would set PATH again.
        const args = [
          ...inject('editor').args,
          '--vscode-option',
          'force-disable-user-env',
          ...(untrusted ? [] : ['--disable-workspace-trust']),
        ];
        server = ownServers[ownServers.push(await serveEditor(inject('editor').profile, { args, env })) - 1];
      }
      const window = new EditorWindow(await browser.newPage(), server);
      windows.push(window);
      await window.load(target);
      return window;
    });
    for (const window of windows) {
      if (task.result?.state === 'fail') await window.screenshot(`failed ${task.name}`);
      await window.close();
    }
    for (const server of ownServers) await server.stop();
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
