// Where Scanline must do little or nothing: an unrelated folder, an untrusted one, and a machine with no compiler.
import { readdirSync } from 'node:fs';
import { scenariosFile } from '../support/scenarios';
import { lines, TEMPLATE } from './first-template';
import { retry } from './harness/editor-window';
import { copyOfTemplate, expect, folderWith, test } from './harness/fixtures';

test('in an unrelated folder the extension is not activated, and offers only what applies', async ({ open }) => {
  const editor = await open(folderWith({ 'notes.txt': 'Buy resistors.\n' }));
  await editor.openFile('notes.txt');
  expect(await editor.commandsOffered('Scanline:')).toEqual([
    'Scanline: Check Setup',
    'Scanline: Get Started',
    'Scanline: New Project…',
  ]);

  await editor.command('Developer: Show Running Extensions');
  const running = editor.page.locator('.runtime-extensions-editor .monaco-list-row');
  const scanline = running.filter({ hasText: 'Scanline' });
  await running.first().waitFor();
  expect(await scanline.count()).toBe(0);
  await editor.command('Scanline: Check Setup');
  await editor.page.locator('.output-view', { hasText: 'avr-gcc' }).waitFor();
  await editor.command('Developer: Show Running Extensions');
  await scanline.waitFor();
});

test("an untrusted workspace runs no command, neither past the menus' conditions nor for a scenario", async ({
  open,
}) => {
  const build = { command: [process.execPath, '-e', 'fs.writeFileSync("ran", "")'], elf: 'main.elf' };
  const folder = folderWith({
    'scanline.json': JSON.stringify({ mcu: 'atmega88', clock: '1MHz', build }),
    'main.c': 'int main(void) {}\n',
    'main.scenarios.json': scenariosFile({ quiet: [{ at: '1ms', expect: { findings: 'none' } }] }),
  });
  const editor = await open(folder, { untrusted: true });
  await editor.openFile('main.c');
  await editor.statusItem.filter({ hasText: 'ATmega88' }).waitFor();
  expect(await editor.commandsOffered('Scanline:')).not.toContain('Scanline: Build');

  const refusal = editor.notifications.filter({ hasText: 'not trusted' });
  for (const command of ['Build', 'Flash to Board']) {
    // A stray focus closes the menu.
    await retry(async (timeout) => {
      await editor.page.keyboard.press('Escape');
      await editor.page.locator('.editor-actions [aria-label^="Run or Debug"]').click({ timeout: 4 * timeout });
      await editor.chooseInMenu(command, 4 * timeout);
      await refusal.waitFor({ timeout: 4 * timeout });
    });
    await editor.command('Notifications: Clear All Notifications');
    await refusal.waitFor({ state: 'hidden' });
  }

  await editor.command('Testing: Focus on Test Explorer View');
  await editor.tests.click('main.scenarios.json', 'Run Test');
  await editor.dialog.filter({ hasText: 'Do you trust' }).getByRole('button', { name: 'Cancel' }).click();
  await editor.dialog.waitFor({ state: 'hidden' });
  expect(readdirSync(folder).sort()).toEqual(['main.c', 'main.scenarios.json', 'scanline.json']);
});

test('with no compiler a template can be stepped, and once edited says how to get one', async ({ open }) => {
  const folder = copyOfTemplate(TEMPLATE);
  const line = lines.sendRed;
  const nothing = folderWith({});
  const editor = await open(folder, { env: { PATH: nothing, HOME: nothing } });

  await editor.setBreakpoint('main.c', line);
  await editor.page.keyboard.press('F5');
  await editor.debug.stoppedAt('main.c', line);
  await editor.page.keyboard.press('F10');
  await editor.debug.stoppedAt('main.c', line + 1);
  await editor.debug.stop();

  await editor.command('Scanline: Flash to Board');
  await editor.notifications.filter({ hasText: 'Flashing needs avrdude' }).waitFor();

  await editor.openFile('main.c', line);
  await editor.page.keyboard.type('row = 0;');
  await editor.page.keyboard.press('F5');
  await editor.notifications.filter({ hasText: /avr-gcc.*To get it/s }).waitFor();
  await editor.showcase('no compiler');
});
