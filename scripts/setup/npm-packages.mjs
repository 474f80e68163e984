import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { npm, root, run, SetupError } from './programs.mjs';

function readManifest(folder) {
  const file = path.join(root, folder, 'package.json');
  return existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : undefined;
}

/** Runs `npm ci` unless every pinned package is there at its version. */
export async function ensureNpmPackages() {
  const { engines, devDependencies } = readManifest('.');
  const oldest = engines.node.replace('>=', '');
  if (process.versions.node.localeCompare(oldest, 'en', { numeric: true }) < 0) {
    throw new SetupError(`This is Node.js ${process.versions.node}. Install ${oldest} or later.`);
  }
  const isInstalled = ([name, version]) => readManifest(`node_modules/${name}`)?.version === version;
  if (Object.entries(devDependencies).every(isInstalled)) return;
  console.error('Installing the npm packages.');
  await run(
    npm('ci', '--global=false', '--include=dev', '--ignore-scripts', '--prefer-offline', '--no-audit', '--no-fund'),
  );
}
