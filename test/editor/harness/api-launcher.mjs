#!/usr/bin/env node
// Stands where @vscode/test-cli expects the desktop editor's program, and runs the tests in the browser editor.
import { cpSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { format } from 'node:util';
import { createProfile, leanBuiltIns, serveEditor } from '../../../scripts/setup/browser-editor.mjs';
import { launchBrowser } from '../../../scripts/setup/browser.mjs';

const GIVE_UP_MS = 300_000;

const args = process.argv.slice(2);
const folder = args.find((argument) => !argument.startsWith('--'));
const valuesOf = (name) => args.flatMap((argument) => argument.split(`--${name}=`).slice(1));
const profile = mkdtempSync(path.join(tmpdir(), 'scanline-api-profile-'));
// Unlike the desktop editor, this one would save a test's unsaved edit after a second.
createProfile(profile, { settings: { 'files.autoSave': 'off' } });
// The browser editor takes one extension under development, so the others are installed.
const [extension, ...others] = valuesOf('extensionDevelopmentPath');
for (const other of others) cpSync(other, path.join(profile, 'extensions', path.basename(other)), { recursive: true });
// Without the driver the editor never calls the two functions below.
const options = ['--disable-workspace-trust', '--vscode-option', 'enable-smoke-test-driver'];
const server = await serveEditor(profile, { args: [...options, ...leanBuiltIns(path.join(profile, 'built-in'))] });
const browser = await launchBrowser();

const remote = (file) => `vscode-remote://${new URL(server.url).host}${encodeURI(file)}`;
const payload = [
  ['extensionDevelopmentPath', remote(extension)],
  ['extensionTestsPath', remote(valuesOf('extensionTestsPath')[0])],
];

// The editor's start-up chatter is shown only if the tests never begin. Mocha begins with an empty line.
let chatter = [];
function log(line) {
  if (line.trim() === '') chatter = undefined;
  if (chatter) chatter.push(line);
  else console.log(line);
}

try {
  const page = await browser.newPage();
  await page.exposeFunction('codeAutomationLog', (_type, parts) => log(format(...parts)));
  await page.addInitScript('globalThis.codeAutomationExit = (code) => { globalThis.ended = { code }; }');
  await page.goto(
    `${server.url}/?folder=${encodeURIComponent(folder)}&payload=${encodeURIComponent(JSON.stringify(payload))}`,
    { timeout: GIVE_UP_MS },
  );
  const ended = await page.waitForFunction('globalThis.ended', undefined, { timeout: GIVE_UP_MS, polling: 100 });
  process.exitCode = (await ended.jsonValue()).code;
} finally {
  if (chatter) console.error(chatter.join('\n'));
  await browser.close();
  await server.stop();
  rmSync(profile, { recursive: true, force: true, maxRetries: 5 });
}
