import { cpSync, mkdirSync, mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { repositoryRoot } from './firmware';

const fixtures = path.join(repositoryRoot, 'test/fixtures/projects');

export type Files = Record<string, string | Uint8Array>;

/** `say("text")` and `say_number(n)` for firmware: they send on the USART. */
export const sayHeader = readFileSync(path.join(fixtures, 'say.h'), 'utf8');

/** A new folder that lasts as long as the test run. */
export function folderWith(files: Files = {}, name = 'project') {
  const folder = path.join(mkdtempSync(path.join(tmpdir(), 'in-')), name);
  mkdirSync(folder);
  return writeFiles(folder, files);
}

export function writeFiles(folder: string, files: Files) {
  for (const [name, contents] of Object.entries(files)) {
    mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    writeFileSync(path.join(folder, name), contents, { mode: String(contents).startsWith('#!') ? 0o755 : 0o644 });
  }
  return folder;
}

/** A copy of one of test/fixtures/projects, with say.h. */
export function copyOfFixture(fixture: string, name = 'project') {
  const folder = folderWith({ [fixture === 'platformio' ? 'include/say.h' : 'say.h']: sayHeader }, name);
  cpSync(path.join(fixtures, fixture), folder, { recursive: true });
  return folder;
}

export function projectFile(settings: object = {}) {
  return JSON.stringify({ mcu: 'atmega88', clock: '8MHz', ...settings }, undefined, 2);
}
