import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { readElf } from '../debug-info/elf/read-elf';
import { writeIntelHex } from '../debug-info/intel-hex';
import { templateFile } from '../test/support/debug-target';
import { compileFirmware, lineOf } from '../test/support/firmware';
import { folderWith } from '../test/support/projects';
import { loadProject } from './load-project';

const projectFile = (more = {}) => JSON.stringify({ version: 1, mcu: 'atmega88', clock: '1MHz', ...more });
const templateFor = (mcu: string) => compileFirmware(templateFile('main.c'), { mcu, flags: ['-Og'] });

test("a built project tells the simulator of its memory, its clock and the user's lines", async () => {
  const source = `
    #include "clock.h"
    #include <stdlib.h>
    #include <util/delay.h>
    char *volatile kept;
    int main(void) {
      kept = malloc(4); /* allocates */
      _delay_ms(1); /* waits */
    }`;
  const folder = folderWith({
    'scanline.json': projectFile(),
    'main.c': source,
    'clock.h': '#undef F_CPU\n#define F_CPU 8000000UL\n',
  });
  const { firmware, debugInfo } = await loadProject(folder);
  const inData = (name: string) => debugInfo.symbolNamed(name)!.address - 0x800000;
  expect(firmware).toMatchObject({
    staticDataEnd: inData('__heap_start'),
    heapEndPointer: inData('__brkval'),
    declaredClock: { hz: 8e6, source: { file: path.join(folder, 'clock.h'), line: 2 } },
  });

  const place = (marker: string) => ({ file: path.join(folder, 'main.c'), line: lineOf(source, marker) });
  const inDelay = debugInfo.rows.find(({ file }) => file.endsWith('util/delay.h'))!.start;
  expect(firmware.locate!([inDelay])).toEqual(place('waits'));
  const inMain = debugInfo.rows.find(({ line }) => line === place('allocates').line)!.start;
  expect(firmware.locate!([debugInfo.symbolNamed('malloc')!.address, inMain])).toEqual(place('allocates'));
  expect(firmware.locate!([0])).toBeUndefined();
});

test('a fallback for F_CPU that the build overrides is no declared clock', async () => {
  const source = '#ifndef F_CPU\n#define F_CPU 8000000UL\n#endif\nint main(void) {}\n';
  const { firmware } = await loadProject(folderWith({ 'scanline.json': projectFile(), 'main.c': source }));
  expect(firmware).toMatchObject({ declaredClock: undefined, heapEndPointer: undefined });
});

test("an ELF from another folder runs with the project's sources", async () => {
  const folder = folderWith({ 'scanline.json': projectFile(), 'main.c': templateFile('main.c') });
  const { elf, flash, sourceFile } = templateFor('atmega88');
  const { firmware, sources, problems } = await loadProject(folder, { elf });
  expect(firmware.flash).toEqual(flash);
  expect(sources.recordedPaths(path.join(folder, 'main.c'))).toEqual([sourceFile]);
  expect(problems).toEqual([]);
});

test('a HEX file runs with no debug information', async () => {
  const { flash } = templateFor('atmega88');
  const folder = folderWith({
    'scanline.json': projectFile({ build: { hex: 'old.hex' } }),
    'old.hex': writeIntelHex(flash),
  });
  expect(await loadProject(folder)).toMatchObject({
    firmware: { flash },
    debugInfo: { format: 'none', functions: [] },
  });
});

test('firmware for another chip, or too large, is refused with both figures', async () => {
  const folder = folderWith({
    'scanline.json': projectFile({ build: { hex: 'big.hex' } }),
    'big.hex': writeIntelHex(new Uint8Array(9000)),
  });
  await expect(loadProject(folder)).rejects.toThrow(/9000 bytes of flash.*has 8192/);
  await expect(loadProject(folder, { elf: templateFor('atmega328p').elf })).rejects.toThrow(/ATmega328P.*ATmega88/);
});

test('damaged debug information is a warning, and the firmware still loads', async () => {
  const { elf, flash } = templateFor('atmega88');
  const bytes = readFileSync(elf);
  readElf(bytes).sections.get('.debug_line')!.fill(0xee);
  const folder = folderWith({ 'scanline.json': projectFile({ build: { elf: 'main.o' } }) });
  writeFileSync(path.join(folder, 'main.o'), bytes);
  const { firmware, debugInfo, problems } = await loadProject(folder);
  expect(firmware.flash).toEqual(flash);
  expect(problems).toEqual([
    { severity: 'warning', file: path.join(folder, 'main.o'), message: expect.stringContaining('.debug_line at 0x') },
  ]);
  expect(debugInfo.globals.map(({ name }) => name)).toContain('row');
});
