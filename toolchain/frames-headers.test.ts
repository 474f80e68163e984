import { readdirSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { readIntelHex } from '../debug-info/intel-hex';
import { readProject } from '../project/read-project';
import { compileFirmware } from '../test/support/firmware';
import { framesText } from '../test/support/frames';
import { folderWith, projectFile, writeFiles } from '../test/support/projects';
import { buildProject } from './build';
import { isHeaderIncluded, updateFramesHeader } from './frames-headers';
import { createProject } from './templates';

const FRAMES = 'walk.frames.json';
const HEADER = 'walk.frames.h';
const drawing = (lastRow: string) => framesText([`R.R..R.R/RR.RRRR./.R.RR.R./${lastRow}`], { colors: ['red'] });
const USE = `#include "${HEADER}"\nconst void *volatile used;\n`;
const MAIN = `${USE}int main(void) { used = walk_frames; }\n`;

function generated(text = drawing('........')) {
  const folder = folderWith({ [FRAMES]: text });
  const update = () => updateFramesHeader(path.join(folder, FRAMES));
  return { folder, update, header: () => readFileSync(path.join(folder, HEADER), 'utf8') };
}

test.each([
  [true, { 'main.c': MAIN }],
  [true, { 'Sketch/art.h': '#include "..\\art\\WALK.Frames.H"\n', 'odd.h': Buffer.from([0, 1, 0, 0, 2, 0, 0]) }],
  [false, { 'main.c': `// ${USE}`, 'README.md': USE }],
  [false, { 'main.c': '#include "sidewalk.frames.h"\n' }],
])('whether the header is included: %s, case %#', (isIncluded, files) => {
  const folder = folderWith(files);
  expect(isHeaderIncluded(folder, path.join(folder, FRAMES))).toBe(isIncluded);
});

test.each([
  ['our own build', '', {}, { 'main.c': MAIN }],
  [
    'a build command',
    '',
    { build: { command: ['avr-gcc', '-mmcu=atmega88', 'main.c', '-o', 'a.elf'], elf: 'a.elf' } },
    { 'main.c': MAIN },
  ],
  [
    'a sketch',
    'Walk/',
    { mcu: 'atmega328p', clock: '16MHz', build: { sketch: 'Walk' } },
    { 'Walk/Walk.ino': `${USE}void setup() { used = walk_frames; }\nvoid loop() {}\n` },
  ],
])('%s has the latest drawing in its firmware', async (_, within, settings, files) => {
  const folder = folderWith({ 'scanline.json': projectFile(settings), ...files });
  for (const [row, byte] of [
    ['RRRR....', 'f0'],
    ['......RR', '03'],
  ]) {
    writeFiles(folder, { [within + FRAMES]: drawing(row) });
    const { hex } = await buildProject(readProject(folder));
    expect(Buffer.from(readIntelHex(readFileSync(hex, 'utf8')).flash).toString('hex')).toContain(`a5de5a${byte}`);
  }
});

test('a ready ELF gets the header too, for the build that made it', async () => {
  const { elf } = compileFirmware('int main(void) {}', { mcu: 'atmega88' });
  const folder = folderWith({
    'scanline.json': projectFile({ build: { elf } }),
    'Art.FRAMES.json': drawing('........'),
  });
  await buildProject(readProject(folder));
  expect(readdirSync(folder)).toContain('Art.frames.h');
});

test('the header is written only when its C changes, and keeps its line ends', () => {
  const { folder, update, header } = generated();
  expect(update()).toBe(true);
  writeFiles(folder, { [HEADER]: header().replaceAll('\n', '\r\n'), [FRAMES]: `// note\n${drawing('........')}` });
  const { ino, mtimeMs } = statSync(path.join(folder, HEADER));
  expect(update()).toBe(false);
  expect(statSync(path.join(folder, HEADER))).toMatchObject({ ino, mtimeMs });

  writeFiles(folder, { [HEADER]: header().replaceAll('    0x', '\t0x'), [FRAMES]: drawing('RRRRRRRR') });
  expect(update()).toBe(true);
  expect(header()).toContain('0xff, /* RRRRRRRR */\r\n');
});

test.each([
  ['of the user', () => 'int mine;\n', 'Scanline did not write this file'],
  ['that was edited', (text: string) => text.replace('0xa5', '0xa6'), 'has been edited'],
  ['with a line above', (text: string) => `#define MINE\n${text}`, 'Scanline did not write this file'],
])('a header %s is never replaced', (_, change, message) => {
  const { folder, update, header } = generated();
  update();
  const theirs = change(header());
  writeFiles(folder, { [HEADER]: theirs, [FRAMES]: drawing('RRRRRRRR') });
  expect(update).toThrow(message);
  expect(header()).toBe(theirs);
});

test('a file of a newer version fails the build, and leaves the header alone', async () => {
  const { folder, update, header } = generated();
  update();
  const before = header();
  writeFiles(folder, { 'scanline.json': projectFile(), 'main.c': MAIN, [FRAMES]: '{ "version": 2 }' });
  await expect(buildProject(readProject(folder))).rejects.toThrow(/walk.frames.json:1:14: This file is version 2/);
  expect(header()).toBe(before);
});

test('frames that no AVR array can hold are refused, as avr-gcc would', () => {
  const picture = Array(32).fill(Array(64).fill('......').join(' ')).join('/');
  expect(generated(framesText(Array(8).fill(picture), { colors: 'rgb' })).update).toThrow('take 32768 bytes');
  expect(() => compileFirmware('extern char a[32768]; int main(void) {}')).toThrow('too large');
  expect(() => compileFirmware('extern char a[32767]; int main(void) {}')).not.toThrow();
});

test("the template's header is current, for those who build with its Makefile", async () => {
  const { folder } = await createProject('164-animation', folderWith());
  expect(updateFramesHeader(path.join(folder, 'animation.frames.json'))).toBe(false);
});
