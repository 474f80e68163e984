// The API tests, which run inside the extension host: `npm run build && npm run test:api`.
import { cpSync, mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { defineConfig } from '@vscode/test-cli';
import { isEditorInstalled } from './scripts/setup/browser-editor.mjs';
import { root } from './scripts/setup/programs.mjs';

const workspaceFolder = realpathSync(mkdtempSync(path.join(tmpdir(), 'scanline-api-')));
process.once('exit', () => rmSync(workspaceFolder, { recursive: true, force: true, maxRetries: 5 }));
cpSync(path.join(root, 'firmware-templates', 'spi-595-bicolor'), workspaceFolder, { recursive: true });

export default defineConfig({
  files: 'test/editor/api/*.test.cjs',
  extensionDevelopmentPath: ['.', 'test/editor/api/intellisense-settings'],
  workspaceFolder,
  // Where `npm test` has not installed the browser editor, the desktop one is downloaded.
  useInstallation: isEditorInstalled()
    ? { fromPath: path.join(root, 'test/editor/harness/api-launcher.mjs') }
    : undefined,
  mocha: { timeout: 120_000 },
});
