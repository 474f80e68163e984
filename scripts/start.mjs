// `npm start`: builds, draws a template's matrix in the terminal, makes the .vsix and opens the template in VS Code.
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { createProfile, ensureEditor, installExtension, serveEditor } from './setup/browser-editor.mjs';
import { findDesktopEditor } from './setup/desktop-editor.mjs';
import { ensureNpmPackages } from './setup/npm-packages.mjs';
import { attempt, npm, root, run, runMain, SetupError } from './setup/programs.mjs';
import {
  canInstallPackages,
  compilerPackages,
  editorPackages,
  ensureSystemPackages,
} from './setup/system-packages.mjs';

const TEMPLATE = 'spi-595-bicolor';
/** A copy, so that trying things changes nothing that is committed. It is kept from one start to the next. */
const project = path.join(root, 'playground', TEMPLATE);
const { name, version } = JSON.parse(readFileSync(path.join(root, 'package.json'), 'utf8'));
const vsix = path.join(root, `${name}-${version}.vsix`);

const scanline = (...args) => [process.execPath, path.join(root, 'dist', 'cli.js'), ...args];

/** Scanline's own search also finds the compiler that came with Arduino or PlatformIO. */
async function ensureCompiler() {
  await run(npm('run', '--silent', 'build', '--', 'cli'));
  const { succeeded, output } = await attempt(scanline('doctor'), { quiet: true });
  if (succeeded) return;
  if (!canInstallPackages()) throw new SetupError(output);
  await ensureSystemPackages(compilerPackages);
}

async function openInBrowserEditor() {
  await ensureSystemPackages(editorPackages);
  await ensureEditor();
  const profile = path.join(root, '.vscode-test', 'profile');
  const password = randomBytes(12).toString('hex');
  createProfile(profile, { password });
  await installExtension(profile, vsix);
  const editor = await serveEditor(profile, { args: ['--disable-workspace-trust'] });
  const address = `${editor.url}/?folder=${encodeURIComponent(project)}`;
  console.log(
    `\nVS Code is at ${address}\nThe password is ${password}\nOpen main.c and press F5. Ctrl+C here ends it.`,
  );
  // With no desktop there is no browser to start, and the address above serves.
  void attempt([process.platform === 'darwin' ? 'open' : 'xdg-open', address], { quiet: true });
  await Promise.race(['SIGINT', 'SIGTERM', 'SIGHUP'].map((signal) => once(process, signal)));
  await editor.stop();
  process.exit();
}

await runMain(async () => {
  await ensureNpmPackages();
  await ensureCompiler();
  console.log('Building Scanline.');
  await run(npm('run', '--silent', 'package'), { quiet: true });

  if (!existsSync(project)) await run(scanline('new', TEMPLATE, project), { quiet: true });
  console.log(`Running the template ${TEMPLATE}.`);
  // The copy may have been edited into something that does not build, and the editor is the place to mend that.
  await attempt(scanline('run', project));
  console.log(`\nMade ${path.basename(vsix)}.`);

  const desktop = findDesktopEditor();
  if (!process.stdout.isTTY || (!desktop && process.platform === 'win32')) {
    const [file, folder] = [vsix, project].map((place) => path.relative(root, place));
    console.log(`To try it in VS Code:\n\n  code --install-extension ${file}\n  code ${folder}\n`);
    console.log('Then open main.c and press F5. In a terminal, `npm start` opens the editor itself.');
  } else if (desktop) {
    await desktop('--install-extension', vsix, '--force');
    await desktop('--new-window', project, path.join(project, 'main.c'));
    console.log('The template is open in VS Code. Press F5 there.');
  } else {
    await openInBrowserEditor();
  }
});
