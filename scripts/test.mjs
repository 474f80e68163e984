// `npm test`: installs what is lacking, then runs every check. With arguments, only those: `npm test -- unit api`.
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { ensureEditor } from './setup/browser-editor.mjs';
import { ensureNpmPackages } from './setup/npm-packages.mjs';
import { attempt, npm, packageScript, runMain, SetupError } from './setup/programs.mjs';
import { ensureSystemPackages, testPackages } from './setup/system-packages.mjs';

const reports = mkdtempSync(path.join(tmpdir(), 'scanline-reports-'));
process.once('exit', () => rmSync(reports, { recursive: true, force: true }));

function vitest(project, ...options) {
  const report = path.join(reports, `${project}.json`);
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
  build: { command: npm('run', '--silent', 'build') },
  lint: { command: npm('run', '--silent', 'lint') },
  types: { command: npm('run', '--silent', 'types') },
  unit: vitest('unit', '--maxWorkers=100%'),
  editor: vitest('editor'),
  api: {
    command: npm('run', '--silent', 'test:api'),
    count: (output) => ({
      passed: Number(/(\d+) passing/.exec(output)?.[1] ?? 0),
      failed: Number(/(\d+) failing/.exec(output)?.[1] ?? 0),
    }),
  },
};

/** Stages follow one another, and the steps of a stage run side by side. An editor gets the machine to itself. */
const stages = [['build'], ['unit', 'lint', 'types'], ['editor'], ['api']];

async function runStep(name, isAlone) {
  const started = Date.now();
  const { succeeded, output } = await attempt(steps[name].command, { quiet: true, echo: isAlone });
  const { passed = 0, failed = 0 } = steps[name].count?.(output) ?? {};
  const seconds = Math.round((Date.now() - started) / 1000);
  if (!isAlone && output.trim()) console.log(output.trimEnd());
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
  if (wants('unit', 'editor', 'api')) await ensureSystemPackages(testPackages);
  if (wants('editor', 'api')) await ensureEditor();

  const results = [];
  for (const stage of stages) {
    const chosen = stage.filter((name) => wanted.includes(name));
    if (chosen.length > 0) console.log(`\nRunning: ${chosen.join(', ')}`);
    results.push(...(await Promise.all(chosen.map((name) => runStep(name, chosen.length === 1)))));
  }

  const failures = results.filter((result) => result.failed > 0).map((result) => result.name);
  if (failures.length > 0) {
    console.log(`\nFailed steps: ${failures.join(', ')}`);
    process.exitCode = 1;
  }
  const total = (key) => results.reduce((sum, result) => sum + result[key], 0);
  console.log(`\n${total('passed')} passed, ${total('failed')} failed`);
});
