import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { loadProject } from '../../runner/load-project';
import { compileFirmware, lineOf } from '../support/firmware';
import { copyOfFixture, folderWith, projectFile, sayHeader, writeFiles } from '../support/projects';
import { runJson, scanline } from './scanline';

const AWKWARD_NAME = `my "LED" board's $HOME 表示`;

test('C, C++ and assembly, in a folder with an awkward name', async () => {
  const { serial, stderr } = await runJson(copyOfFixture('mixed-languages', AWKWARD_NAME));
  expect({ serial, stderr }).toEqual({ serial: 'sum is 42', stderr: '' });
});

describe('a Makefile whose default target flashes', () => {
  test('is not run with no terminal, until --yes; then only the target that links is shown and runs', async () => {
    const folder = copyOfFixture('makefile');
    const unasked = await runJson(folder);
    expect(unasked.serial).toBe('make 12000000');
    expect(unasked.stderr).toContain('scanline build --yes');
    expect(existsSync(path.join(folder, 'main.o'))).toBe(false);

    const { serial, cycles, stderr } = await runJson(folder, ['--yes', '--for', '10ms']);
    expect(stderr).toContain('-o main.elf main.o word.o');
    expect(serial).toBe('make 12000000');
    expect(cycles / 120_000).toBeCloseTo(1, 3);
    expect(existsSync(path.join(folder, 'main.elf'))).toBe(true);
    expect(existsSync(path.join(folder, 'flashed'))).toBe(false);

    // The answer is kept for the debugger, which also finds the lines in what plain -g wrote.
    const { project, debugInfo } = await loadProject(folder);
    expect(project.build).toMatchObject({ kind: 'command' });
    expect(debugInfo.files.map((file) => path.basename(file))).toContain('main.c');
  });

  test('gives its sources and defines to our own build with --no-command', async () => {
    const folder = copyOfFixture('makefile');
    expect((await runJson(folder, ['--no-command'])).serial).toBe('make 12000000');
    expect(existsSync(path.join(folder, 'main.elf'))).toBe(false);
  });
});

test('platformio.ini', async () => {
  const { serial, stderr } = await runJson(copyOfFixture('platformio'));
  expect(serial).toBe('pio 8000000');
  expect(stderr).toContain('ATmega88P at 8 MHz (from platformio.ini)');
});

test('an Atmel Studio project', async () => {
  const { serial, stderr } = await runJson(copyOfFixture('studio'));
  expect(serial).toBe('studio 200');
  expect(stderr).toContain('ATmega168PA at 7.3728 MHz');
});

test('several files with main get a question, and the clock comes from the chosen one', async () => {
  const folder = copyOfFixture('several-mains');
  const asked = await scanline(folder, ['build']);
  expect(asked.status).toBe(2);
  expect(asked.stderr).toContain('Pass --main with one of: first.c, second.c.');
  const { serial, stderr } = await runJson(folder, ['--main', 'second.c', '--mcu', 'ATmega48']);
  expect(serial).toBe('second program');
  expect(stderr).toMatch(/^info: .* at 4 MHz \(from second\.c:1\).*\n$/);
});

test('older code is built with what it needs, and that is said', async () => {
  const { serial, stderr } = await runJson(copyOfFixture('older-code'));
  expect(serial).toBe('older code');
  const remedies = ['__AVR_LIBC_DEPRECATED_ENABLE__', '__PROG_TYPES_COMPAT__', '__DELAY_BACKWARD_COMPATIBLE__'];
  for (const remedy of [...remedies, 'lenient PROGMEM', 'compat/deprecated.h']) expect(stderr).toContain(remedy);
});

test('a sketch with tabs and a library, in an awkward folder of another name, binds breakpoints in the .ino', async () => {
  const folder = copyOfFixture('sketch', AWKWARD_NAME);
  expect((await runJson(folder)).serial).toBe('42 after a wait');

  const log: string[] = [];
  const { debugInfo, sources } = await loadProject(folder, { log: (line) => log.push(line) });
  expect(log).toEqual([]);
  for (const [name, marker] of [
    ['Counter.ino', 'the line to bind'],
    ['libraries/Twice/src/Twice.cpp', 'calls++'],
  ]) {
    const file = path.join(folder, name);
    expect(debugInfo.linesWithCode(sources.recordedPaths(file))).toContain(lineOf(readFileSync(file, 'utf8'), marker));
  }
});

test('a command of the user, as a line for the shell', async () => {
  const build = { command: 'mkdir -p out && avr-gcc -mmcu=atmega88 -Os *.c -o out/fw', elf: 'out/fw' };
  const main = '#include "say.h"\nint main(void) { say("own"); }';
  const folder = folderWith({ 'scanline.json': projectFile({ build }), 'main.c': main, 'say.h': sayHeader });
  expect((await runJson(folder)).serial).toBe('own');
});

describe('ready firmware', () => {
  const firmware = () => compileFirmware(`${sayHeader}\nint main(void) { say("ready"); }`, { mcu: 'atmega168' });

  test('an ELF called main.o tells its chip, and only the clock is asked', async () => {
    const folder = folderWith({ 'main.o': readFileSync(firmware().elf) });
    const asked = await scanline(folder, ['run']);
    expect(asked.status).toBe(2);
    expect(asked.stderr).toContain('--clock 16MHz');
    const { serial, stderr } = await runJson(folder, ['--clock', '8MHz']);
    expect(serial).toBe('ready');
    expect(stderr).toContain('ATmega168 (from main.o)');
  });

  test('Intel HEX alone, with the EEPROM data that objcopy leaves in it', async () => {
    const source = `${sayHeader}\n#include <avr/eeprom.h>\nchar EEMEM saved[] = "ready";
      int main(void) { char word[6]; eeprom_read_block(word, saved, 6); say(word); }`;
    const folder = folderWith();
    const { elf } = compileFirmware(source, { mcu: 'atmega168' });
    execFileSync('avr-objcopy', ['-O', 'ihex', elf, path.join(folder, 'FW.HEX')]);
    expect((await runJson(folder, ['--mcu', 'atmega168', '--clock', '1000000'])).serial).toBe('ready');
  });

  test('--elf skips the build, and one for another chip is refused with both names', async () => {
    const folder = folderWith({ 'scanline.json': projectFile({ mcu: 'atmega168' }), 'main.c': '#error' });
    expect((await runJson(folder, ['--elf', firmware().elf])).serial).toBe('ready');
    writeFiles(folder, { 'scanline.json': projectFile({ mcu: 'atmega8' }) });
    const refused = await scanline(folder, ['run', '--elf', firmware().elf]);
    expect(refused.status).toBe(1);
    expect(refused.stderr).toMatch(/built for the ATmega168, but the project's chip is the ATmega8\./);
  });
});
