// code-server: the real VS Code, served to a browser on loopback. It is kept out of the project's dependencies.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { compileForNode, installNode, nodeVersion } from './editor-node.mjs';
import { npm, root, run, SetupError } from './programs.mjs';

const serverPackage = 'code-server@4.139.1';
const pinned = `${serverPackage} node@${nodeVersion}`;

const home = path.join(root, '.vscode-test', 'editor');
const stamp = path.join(home, 'installed.txt');
const serverHome = path.join(home, 'node_modules', 'code-server');

export function isEditorInstalled() {
  return existsSync(stamp) && readFileSync(stamp, 'utf8') === pinned;
}

export async function ensureEditor() {
  if (isEditorInstalled()) return;
  console.log(`Installing the browser editor (${serverPackage}, about 800 MB) in ${path.relative(root, home)}.`);
  rmSync(home, { recursive: true, force: true });
  mkdirSync(home, { recursive: true });
  writeFileSync(path.join(home, 'package.json'), '{ "private": true }\n');

  const install = npm('install', '--ignore-scripts', '--no-audit', '--no-fund');
  const workbench = path.join(serverHome, 'lib', 'vscode');
  await installNode(home);
  await run([...install, '--save-exact', serverPackage], { cwd: home, quiet: true });
  await run([...install, '--omit=dev'], { cwd: workbench, quiet: true });
  await compileForNode(home, ['@vscode/spdlog', '@vscode/native-watchdog'], workbench);
  writeFileSync(stamp, pinned);
}

/** Makes a folder for the editor's settings and extensions. Without `password`, anyone on this machine can connect. */
export function createProfile(folder, { password, settings } = {}) {
  const settingsFile = path.join(folder, 'data', 'User', 'settings.json');
  mkdirSync(path.dirname(settingsFile), { recursive: true });
  const access = password ? `auth: password\npassword: "${password}"\n` : 'auth: none\n';
  writeFileSync(path.join(folder, 'config.yaml'), access, { mode: 0o600 });
  if (existsSync(settingsFile)) return;
  const quietStart = {
    'workbench.startupEditor': 'none',
    'workbench.secondarySideBar.defaultVisibility': 'hidden',
    'chat.disableAIFeatures': true,
    'remote.autoForwardPorts': false,
  };
  writeFileSync(settingsFile, JSON.stringify({ ...quietStart, ...settings }, undefined, 2));
}

/** The built-in extensions that firmware's files meet, and the JavaScript debugger, which competes for F5. */
const USED_BUILT_INS = /^(cpp|make|json.*|markdown-basics|log|theme-(defaults|seti)|ms-vscode\.js-debug)$/;

/** Links those into `folder`, and gives the arguments that use it. */
export function leanBuiltIns(folder) {
  const builtIn = path.join(serverHome, 'lib', 'vscode', 'extensions');
  mkdirSync(folder);
  for (const name of readdirSync(builtIn).filter((each) => USED_BUILT_INS.test(each))) {
    symlinkSync(path.join(builtIn, name), path.join(folder, name));
  }
  return ['--vscode-option', `builtin-extensions-dir=${folder}`];
}

function editorCommand(profile, ...args) {
  return [
    path.join(home, 'node', 'bin', 'node'),
    path.join(serverHome, 'out', 'node', 'entry.js'),
    ...['--config', path.join(profile, 'config.yaml')],
    ...['--user-data-dir', path.join(profile, 'data')],
    ...['--extensions-dir', path.join(profile, 'extensions')],
    ...args,
  ];
}

function editorEnvironment(overrides) {
  // PORT and PASSWORD would override the address and the profile; the hook would hand over to an enclosing editor.
  const unset = { PORT: undefined, PASSWORD: undefined, VSCODE_IPC_HOOK_CLI: undefined };
  return { ...process.env, ...unset, EXTENSIONS_GALLERY: '{}', ...overrides };
}

export async function installExtension(profile, vsix) {
  await run(editorCommand(profile, '--install-extension', vsix, '--force'), { env: editorEnvironment(), quiet: true });
}

/**
 * Starts the editor on a free port. `stop` ends it and every process that it started.
 * @param {string} profile
 * @param {{ args?: string[], env?: Record<string, string> }} options
 * @returns {Promise<{ url: string, pid: number, stop: () => Promise<void> }>}
 */
export async function serveEditor(profile, { args = [], env } = {}) {
  const [program, ...rest] = editorCommand(
    profile,
    ...['--bind-addr', '127.0.0.1:0', '--disable-telemetry', '--disable-update-check', '--disable-proxy'],
    '--disable-getting-started-override',
    ...args,
  );
  const server = spawn(program, rest, {
    env: editorEnvironment(env),
    detached: true,
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const ended = once(server, 'exit');
  const kill = () => {
    try {
      process.kill(-server.pid, 'SIGKILL');
    } catch {
      // It has ended already.
    }
  };
  process.once('exit', kill);

  let log = '';
  const url = await new Promise((resolve, reject) => {
    const read = (text) => {
      log = (log + text).slice(-10_000);
      const address = /listening on (http:\/\/127\.0\.0\.1:\d+)\//.exec(log);
      if (address) resolve(address[1]);
    };
    server.stdout.on('data', read);
    server.stderr.on('data', read);
    ended.then(() => reject(new SetupError(`The browser editor did not start:\n${log}`)), reject);
  });
  return {
    url,
    pid: server.pid,
    async stop() {
      process.off('exit', kill);
      kill();
      await ended;
    },
  };
}
