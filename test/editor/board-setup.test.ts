// From a folder with only a C file to a lit matrix.
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { boards } from '../setup/boards';
import { PICTURE } from '../setup/matrix-firmware';
import { expect, folderWith, test } from './harness/fixtures';

const turned = [...PICTURE[0]].map((_, column) => PICTURE.map((row) => row[column]).join('')).reverse();
const inverted = PICTURE.map((row) => row.replace(/./g, (led) => (led === '.' ? 'R' : '.')));

test('F5, Set Up Board and one click give the right picture', async ({ open }) => {
  const folder = folderWith({ 'main.c': boards['one chain, row last'].source });
  const file = path.join(folder, 'scanline.json');
  const editor = await open(folder);
  await editor.openFile('main.c');
  await editor.page.keyboard.press('F5');
  await editor.pick('ATmega328P');
  await editor.pick(/^1\s?MHz/);
  await editor.webview.getByRole('button', { name: 'Set Up Board' }).click();
  await editor.quickInput.getByText('74HC595; data PB3, clock PB5, latch PB2').waitFor();
  await editor.showcase('setup offer');
  expect(existsSync(file)).toBe(false);
  await editor.pick(/^Yes/);
  await expect.poll(() => editor.board.picture()).toEqual(PICTURE);
  await editor.showcase('setup done');
  const written = readFileSync(file, 'utf8');
  expect(written).toMatch(/"mcu": "atmega328p",\s+"clock": "1 ?MHz"/);

  await editor.webview.getByRole('button', { name: 'anticlockwise' }).click();
  await expect.poll(() => editor.board.picture()).toEqual(turned);
  await editor.notifications
    .filter({ hasText: /Turned/ })
    .getByRole('button', { name: 'Undo' })
    .click();
  await expect.poll(() => editor.board.picture()).toEqual(PICTURE);
  expect(readFileSync(file, 'utf8')).toBe(written);

  await editor.command('Scanline: Fix Picture…');
  await editor.pick('Invert lit and dark');
  await expect.poll(() => editor.board.picture()).toEqual(inverted);
});

test('with no run, it asks step by step, and keeps the comments and the encoding of the file', async ({ open }) => {
  const old =
    '{\r\n  // Größe\r\n  "mcu": "atmega328p",\r\n  "clock": "1MHz",\r\n  "parts": { "old": { "type": "npn" } }\r\n}\r\n';
  const folder = folderWith({ 'main.c': boards.TPIC6B595.source, 'scanline.json': Buffer.from(old, 'latin1') });
  const saved = () => readFileSync(path.join(folder, 'scanline.json'), 'latin1');
  const editor = await open(folder);
  const asked = async (prompt: string) => {
    await editor.quickInput.locator('.quick-input-title', { hasText: prompt }).waitFor();
    await editor.showcase(`setup ${prompt}`);
  };
  const takeDefault = async (prompt: string) => {
    await asked(prompt);
    await editor.page.keyboard.press('Enter');
  };
  await editor.openFile('main.c');
  await editor.command('Scanline: Set Up Board');
  await editor.pick(/^No, /);
  await editor.pick('MAX7219');
  await asked('first MAX7219');
  await editor.quickInput.getByRole('button', { name: /^Back/ }).click();
  await asked('drives the columns');
  await editor.pick('TPIC6B595');
  await takeDefault('selects the rows');
  await takeDefault("columns' TPIC6B595");
  await takeDefault('colour');
  await asked('How large');
  await editor.quickInput.locator('input[type="text"]').fill('999 x 8');
  await editor.quickInput.getByText('A side can have').first().waitFor();
  await editor.quickInput.locator('input[type="text"]').fill('6 x 8');
  await editor.pick('6 wide, 8 high');
  await takeDefault('go to the rows');
  await takeDefault('between the chips');
  await editor.dialog.filter({ hasText: 'old' }).waitFor();
  await editor.showcase('setup replace');
  expect(saved()).toBe(old);
  await editor.dialog.getByRole('button', { name: 'Replace' }).click();
  await expect.poll(() => editor.board.picture()).toEqual(PICTURE.map((row) => row.slice(2)));
  expect(saved()).toContain('// Größe\r\n');
  expect(saved()).not.toMatch(/[^\r]\n|"old"/);
});
