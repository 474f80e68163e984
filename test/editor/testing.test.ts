// Scenarios in the Testing view.
import { existsSync, readFileSync, rmSync } from 'node:fs';
import path from 'node:path';
import { lineOf } from '../support/firmware';
import { writeFiles } from '../support/projects';
import { lampFiles, lampSource, scenariosFile } from '../support/scenarios';
import type { EditorWindow } from './harness/editor-window';
import { copyOfTemplate, expect, folderWith, test } from './harness/fixtures';

const FILE = 'main.scenarios.json';

const rowOf = (editor: EditorWindow, name: string) =>
  editor.page.locator('.test-explorer .monaco-list-row').filter({ hasText: name });
const reaches = (editor: EditorWindow, name: string, state: string) =>
  rowOf(editor, name)
    .and(editor.page.locator(`[aria-label*="(${state})"]`))
    .first()
    .waitFor();

async function clickOn(editor: EditorWindow, name: string, action: string) {
  await rowOf(editor, name).hover();
  await rowOf(editor, name).locator(`[aria-label^="${action}"]`).click();
}

async function expand(editor: EditorWindow, name: string) {
  await rowOf(editor, name).click();
  await editor.page.locator('.test-explorer .monaco-list').press('ArrowRight');
}

test('a scenario runs, fails with a diff at its line, is updated, and is debugged', async ({ open }) => {
  const folder = copyOfTemplate('spi-595-bicolor');
  const right = readFileSync(path.join(folder, FILE), 'utf8');
  const editor = await open(folder);
  await editor.openFile(FILE);
  await editor.watches(folder);
  await editor.command('Testing: Focus on Test Explorer View');
  await expand(editor, FILE);
  await editor.command('Test: Run All Tests');
  await reaches(editor, 'shows the picture', 'Passed');
  await reaches(editor, 'scans steadily', 'Passed');

  writeFiles(folder, { [FILE]: right.replace('"GGGG.YY."', '"GGGG.RR."') });
  await editor.page.locator('.view-line', { hasText: 'GGGG.RR.' }).waitFor();
  await clickOn(editor, 'shows the picture', 'Run Test');
  await reaches(editor, 'shows the picture', 'Failed');
  await editor.openFile(FILE, lineOf(right, '"picture"'));
  await editor.command('Test: Peek Output');
  const peek = editor.page.locator('.test-output-peek');
  await peek.locator('.editor.original .view-line', { hasText: 'GGGG.RR.' }).first().waitFor();
  await peek.locator('.editor.modified .view-line', { hasText: 'GGGG.YY.' }).first().waitFor();
  await editor.screenshot('scenario failed');
  await peek.getByText('Update Snapshots').click();
  await reaches(editor, 'shows the picture', 'Passed');
  expect(readFileSync(path.join(folder, FILE), 'utf8')).toBe(right);

  writeFiles(folder, {
    ...lampFiles,
    [FILE]: scenariosFile({
      lights: [
        { at: '30ms', press: 'key' },
        { at: '90ms', expect: { picture: ['G'] } },
      ],
    }),
  });
  const line = lineOf(lampSource, '[pressed]');
  await rowOf(editor, 'lights').waitFor();
  await editor.setBreakpoint('main.c', line);
  await clickOn(editor, 'lights', 'Debug Test');
  await editor.debug.stoppedAt('main.c', line);
  await editor.debug.click('Step Back');
  await editor.debug.stoppedAt('main.c', line - 1);
  await editor.debug.click('Continue');
  await editor.debug.stoppedAt('main.c', line);
  await editor.screenshot('scenario debugged');
  await editor.debug.click('Continue');
  await editor.debug.toolbar.waitFor({ state: 'hidden' });
  await editor.command('Testing: Focus on Test Explorer View');
  await reaches(editor, 'lights', 'Passed');
});

test('files are found in each folder as they come and go, mistakes show, and a run can be cancelled', async ({
  open,
}) => {
  const long = scenariosFile({ 'takes an hour': [{ at: '1h', expect: { findings: 'none' } }] });
  const [first, second] = ['first', 'second'].map((name) => folderWith(lampFiles, name));
  writeFiles(first, { 'long.scenarios.json': long });
  const workspace = JSON.stringify({ folders: [{ path: first }, { path: second }] });
  const editor = await open(path.join(folderWith({ 'both.code-workspace': workspace }), 'both.code-workspace'));
  await editor.openFile('long.scenarios.json');
  await editor.watches(second);
  await editor.command('Testing: Focus on Test Explorer View');
  const isRunning = () => editor.processes().some((command) => command.includes('cli.js test'));
  await clickOn(editor, 'long.scenarios.json', 'Run Test');
  await expect.poll(isRunning).toBe(true);
  await editor.command('Test: Cancel Test Run');
  await expect.poll(isRunning).toBe(false);

  writeFiles(second, { 'tests/new.scenarios.json': long.replace('"expect"', '"press": "kye" }, { "expect"') });
  await clickOn(editor, 'new.scenarios.json', 'Run Test');
  await reaches(editor, 'new.scenarios.json', 'Errored');
  await editor.command('Problems: Focus on Problems View');
  await expect.poll(() => editor.problems()).toEqual([expect.stringContaining('no button "kye"')]);
  rmSync(path.join(second, 'tests'), { recursive: true });
  await rowOf(editor, 'new.scenarios.json').waitFor({ state: 'hidden' });
});

test('an untrusted workspace lists its scenarios, and runs none', async ({ open }) => {
  const folder = copyOfTemplate('spi-595-bicolor');
  const editor = await open(folder, { untrusted: true });
  await editor.openFile(FILE);
  await editor.command('Testing: Focus on Test Explorer View');
  await clickOn(editor, FILE, 'Run Test');
  await editor.dialog.filter({ hasText: 'Do you trust' }).getByRole('button', { name: 'Cancel' }).click();
  await editor.dialog.waitFor({ state: 'hidden' });
  expect(existsSync(path.join(folder, '.scanline'))).toBe(false);
});
