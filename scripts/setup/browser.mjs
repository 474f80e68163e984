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

/** The system's Chromium, headless, and able to reach nothing but this machine. */
export async function launchBrowser() {
  const executablePath = findProgram(...browserNames);
  if (!executablePath) throw new SetupError('Chromium is not on PATH. `npm test` installs it, or says how to.');
  return chromium.launch({ executablePath, args: ['--disable-gpu', '--no-first-run', ...offline] });
}
