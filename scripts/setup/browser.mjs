import { chromium } from 'playwright-core';
import { findProgram, SetupError } from './programs.mjs';
import { browserNames } from './system-packages.mjs';

const offline = [
  '--disable-quic',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
];

function launchOptions() {
  const executablePath = findProgram(...browserNames);
  if (!executablePath) throw new SetupError('Chromium is not on PATH. `npm test` installs it, or says how to.');
  return { executablePath, args: ['--disable-gpu', '--no-first-run', ...offline] };
}

/** The system's Chromium, headless, and able to reach nothing but this machine. */
export async function launchBrowser() {
  return chromium.launch(launchOptions());
}

/** The same, with a temporary profile on disk. Only such a one keeps the editor's large scripts, and their bytecode. */
export async function launchCachingBrowser(options) {
  return chromium.launchPersistentContext('', { ...launchOptions(), ...options });
}
