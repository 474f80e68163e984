// F5 in a folder that was not made for Scanline.
import { existsSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { lineOf } from '../support/firmware';
import { expect, folderWith, test } from './harness/fixtures';

const blink = `#include <avr/io.h>
int main(void) {
  DDRB = 1;
  for (;;) {
    PORTB ^= 1;
  }
}
`;
const line = lineOf(blink, 'PORTB ^=');

test('asks for the chip and the clock that bare sources do not tell, once', async ({ open }) => {
  const editor = await open(folderWith({ 'blink.cpp': blink }));
  await editor.setBreakpoint('blink.cpp', line);
  await editor.page.keyboard.press('F5');
  await editor.pick('ATmega168');
  await editor.pick('Other…');
  await editor.quickInput.locator('.monaco-list-row').first().waitFor({ state: 'hidden' });
  await editor.enter('12 MHz');
  await editor.debug.stoppedAt('blink.cpp', line);
  await editor.statusItem.filter({ hasText: 'ATmega168: paused' }).waitFor();
  await editor.webview
    .getByText(/12\sMHz/)
    .first()
    .waitFor();
  await editor.showcase('bare chip');
  await editor.debug.stop();

  await editor.page.locator('.editor-actions [aria-label^="Debug in Simulator"]').click();
  await editor.statusItem.filter({ hasText: 'ATmega168: paused' }).waitFor();
});

test('F5 works in a folder that holds only a HEX file', async ({ open }) => {
  const editor = await open(folderWith({ 'loop.hex': ':02000000FFCF30\n:00000001FF\n' }));
  await editor.openFile('loop.hex');
  await editor.page.keyboard.press('F5');
  await editor.pick('ATmega88');
  await editor.pick(/^1\s?MHz/);
  await editor.statusItem.filter({ hasText: 'ATmega88: running' }).waitFor();
});

test("shows a Makefile's command before running it, and Cancel ends a build that hangs", async ({ open }) => {
  const makefile = `MCU = atmega328p
F_CPU = 8000000
blink.elf: blink.c
\ttouch started
\ttest -e go || sleep 987
\tavr-gcc -mmcu=$(MCU) -DF_CPU=$(F_CPU)UL -Og -gdwarf-4 -o blink.elf blink.c
`;
  const folder = folderWith({ 'blink.c': blink, Makefile: makefile });
  const editor = await open(folder);
  await editor.setBreakpoint('blink.c', line);
  await editor.page.keyboard.press('F5');
  await editor.dialog.filter({ hasText: 'touch started' }).waitFor();
  await editor.showcase('makefile question');
  expect(existsSync(path.join(folder, 'started'))).toBe(false);
  await editor.dialog.getByRole('button', { name: /^Run/ }).click();

  const leftOver = () => editor.processes().filter((command) => /^sleep 987|debug-adapter\.js/.test(command));
  await expect.poll(leftOver).toHaveLength(2);
  await editor.notifications.getByRole('button', { name: 'Cancel' }).click();
  await expect.poll(leftOver).toEqual([]);

  writeFileSync(path.join(folder, 'go'), '');
  await editor.openFile('blink.c');
  await editor.page.keyboard.press('F5');
  await editor.debug.stoppedAt('blink.c', line);
  await editor.statusItem.filter({ hasText: 'ATmega328P: paused' }).waitFor();
});
