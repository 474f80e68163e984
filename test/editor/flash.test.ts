import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { readHexFile } from '../../toolchain/firmware-file';
import { Stk500Target } from '../support/stk500-target';
import { TEMPLATE } from './first-template';
import { copyOfTemplate, expect, test } from './harness/fixtures';

test('Flash to Board asks once, writes the chip, and changes fuses only after a confirmation', async ({ open }) => {
  const folder = copyOfTemplate(TEMPLATE);
  const wrongChip = await Stk500Target.start({ chip: 'atmega328p' });
  const target = await Stk500Target.start({ fuses: { low: 0xe2 } });
  const editor = await open(folder);
  const notice = (text: string) => editor.notifications.filter({ hasText: text });
  const answer = (name: string) => editor.dialog.getByRole('button', { name, exact: true }).click();
  const choose = async (programmer: string, port: string) => {
    await editor.pick(programmer);
    await editor.quickInput.filter({ hasText: /which port|No serial port/ }).waitFor();
    await editor.showcase('flash port');
    await editor.pick('Other…');
    await editor.quickInput.locator('.quick-input-message:visible').waitFor();
    await editor.enter(port);
  };

  await editor.openFile('main.c');
  await editor.command('Scanline: Flash to Board');
  await editor.quickInput.filter({ hasText: 'How is the board connected?' }).waitFor();
  await editor.showcase('flash programmer');
  await choose('Arduino as ISP', wrongChip.port);
  await notice('The chip is an ATmega328P').getByRole('button', { name: 'Show Output' }).waitFor();
  await editor.showcase('flash wrong chip');
  await notice('The chip is an ATmega328P').getByRole('button', { name: 'Choose Programmer…' }).click();
  await choose('Arduino as ISP', target.port);
  await notice('Flashing will use').getByRole('button', { name: 'Flash', exact: true }).click();

  await editor.dialog.filter({ hasText: "wipes the chip's EEPROM" }).waitFor();
  await editor.showcase('flash confirmation');
  expect(target.writes).toEqual([]);
  await answer('Flash');
  await notice('Wrote and verified').waitFor();
  const { flash } = readHexFile(path.join(folder, '.scanline/firmware.hex'));
  expect(target.flash.subarray(0, flash.length)).toEqual(flash);
  expect([target.writes, wrongChip.writes]).toEqual([['erase', 'flash'], []]);

  await notice('internal 8 MHz').getByRole('button', { name: 'Write Fuses…' }).click();
  await editor.dialog.filter({ hasText: 'Clock: internal 8 MHz → internal 1 MHz' }).waitFor();
  await editor.showcase('flash fuses');
  expect(target.fuses.low).toBe(0xe2);
  await answer('Write Fuses');
  await notice('Wrote and verified the fuses').waitFor();
  expect(target.fuses.low).toBe(0x62);

  await editor.command('Scanline: Read Fuses');
  await editor.dialog.filter({ hasText: /low 0x62.*Clock: internal 1 MHz/s }).waitFor();
  await editor.showcase('flash read fuses');
  await answer('OK');

  // F5 leaves its record for the task, which asks nothing else now.
  const board = path.join(folder, 'scanline.json');
  writeFileSync(board, readFileSync(board, 'utf8').replace('"3V"', '"5V"').replace('[330, 180]', '[47, 47]'));
  await editor.command('Scanline: Run in Simulator');
  const record = path.join(folder, '.scanline/runs.json');
  await expect.poll(() => readFileSync(record, 'utf8')).toContain('mA');
  await editor.debug.stop();
  await editor.command('Tasks: Run Task');
  await editor.pick(/^\s*scanline$/);
  await editor.pick('scanline: flash');
  await editor.dialog.filter({ hasText: 'over-current' }).waitFor();
  await answer('Flash');
  await expect.poll(() => target.writes).toEqual(['erase', 'flash', 'low', 'erase', 'flash']);
});
