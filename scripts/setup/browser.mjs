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

function launchOptions(...extra) {
  const executablePath = findProgram(...browserNames);
  if (!executablePath) throw new SetupError('Chromium is not on PATH. `npm test` installs it, or says how to.');
  return { executablePath, args: ['--disable-gpu', '--no-first-run', ...offline, ...extra] };
}

/** The system's Chromium, headless, and able to reach nothing but this machine. */
export async function launchBrowser() {
  return chromium.launch(launchOptions());
}

/**
 * The same, for many short visits to the editor. Only a profile on disk keeps its large scripts, and a visit is over
 * before optimising them or collecting their garbage would pay.
 */
export async function launchCachingBrowser(options) {
  const engine = '--js-flags=--no-maglev --no-turbofan --min-semi-space-size=64 --initial-old-space-size=1500';
  return chromium.launchPersistentContext('', { ...launchOptions(engine), ...options });
}
