// `npm test`: installs what is lacking, then runs every check. With arguments, only those: `npm test -- unit api`.
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { ensureEditor } from './setup/browser-editor.mjs';
import { ensureNpmPackages } from './setup/npm-packages.mjs';
import { attempt, npm, packageScript, runMain, SetupError } from './setup/programs.mjs';
import { ensureSystemPackages, testPackages } from './setup/system-packages.mjs';

const scratch = mkdtempSync(path.join(tmpdir(), 'scanline-checks-'));
process.once('exit', () => rmSync(scratch, { recursive: true, force: true }));

const vsix = path.join(scratch, 'scanline.vsix');

function vitest(project, ...options) {
  const report = path.join(scratch, `${project}.json`);
  const reporters = ['--reporter=default', '--reporter=json', `--outputFile.json=${report}`];
  return {
    command: packageScript('vitest/vitest.mjs', 'run', `--project=${project}`, ...reporters, ...options),
    count() {
      if (!existsSync(report)) return {};
      const { numPassedTests, numFailedTests } = JSON.parse(readFileSync(report, 'utf8'));
      return { passed: numPassedTests, failed: numFailedTests };
    },
  };
}

const steps = {
  build: { command: npm('run', '--silent', 'package', '--', vsix) },
  unit: vitest('unit', '--maxWorkers=100%'),
  lint: { command: npm('run', '--silent', 'lint') },
  types: { command: npm('run', '--silent', 'types') },
  install: vitest('install'),
  editor: vitest('editor'),
  api: {
    command: npm('run', '--silent', 'test:api'),
    count: (output) => ({
      passed: Number(/(\d+) passing/.exec(output)?.[1] ?? 0),
      failed: Number(/(\d+) failing/.exec(output)?.[1] ?? 0),
    }),
  },
};

/** The editor's tests spend much of their time waiting, so these run beside them, one after another. */
const besideEditor = ['types', 'lint', 'install', 'api'];

/** With `echo`, its output is shown as it comes, and otherwise at its end. */
async function runStep(name, echo) {
  const started = Date.now();
  if (echo) console.log(`\nRunning: ${name}`);
  const { succeeded, output } = await attempt(steps[name].command, { quiet: true, echo });
  const { passed = 0, failed = 0 } = steps[name].count?.(output) ?? {};
  const seconds = Math.round((Date.now() - started) / 1000);
  if (!echo && output.trim()) console.log(output.trimEnd());
  console.log(`${name}: ${succeeded ? 'ok' : 'FAILED'} (${seconds} s)`);
  // A step that fails outside any test, such as the linter or a file that does not load, counts as one failure.
  return { name, passed, failed: succeeded ? failed : Math.max(failed, 1) };
}

await runMain(async () => {
  const names = Object.keys(steps);
  const wanted = process.argv.length > 2 ? process.argv.slice(2) : names;
  const unknown = wanted.find((name) => !names.includes(name));
  if (unknown) throw new SetupError(`There is no step "${unknown}". The steps are: ${names.join(', ')}.`);
  const wants = (...some) => some.some((name) => wanted.includes(name));

  await ensureNpmPackages();
  if (wants('build', 'unit', 'install', 'editor', 'api')) await ensureSystemPackages(testPackages);
  if (wants('editor', 'api')) await ensureEditor();

  if (wants('editor', 'api')) wanted.push('build');
  // The editor's tests would otherwise make one of their own.
  process.env.SCANLINE_VSIX = vsix;

  const results = [];
  const inTurn = async (some, echo) => {
    for (const name of some) if (wants(name)) results.push(await runStep(name, echo));
  };
  await inTurn(['build', 'unit'], true);
  await Promise.all([inTurn(['editor'], true), inTurn(besideEditor, !wants('editor'))]);

  const failures = results.filter((result) => result.failed > 0).map((result) => result.name);
  if (failures.length > 0) {
    console.log(`\nFailed steps: ${failures.join(', ')}`);
    process.exitCode = 1;
  }
  const total = (key) => results.reduce((sum, result) => sum + result[key], 0);
  console.log(`\n${total('passed')} passed, ${total('failed')} failed`);
});
