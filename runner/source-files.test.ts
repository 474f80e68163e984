import { symlinkSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { recordedPath } from '../debug-info/recorded-path';
import { folderWith } from '../test/support/projects';
import { findSourceFiles } from './source-files';

const empty = (...names: string[]) => folderWith(Object.fromEntries(names.map((name) => [name, ''])));

function locate(folder: string, recorded: string[]) {
  const sources = findSourceFiles(folder, recorded);
  return recorded.map((each) => sources.localPath(each)).map((local) => local && path.relative(folder, local));
}

test('an ELF from Windows finds its sources, in any letter case', () => {
  const folder = empty('Main.c', 'a/util.c', 'b/util.c', 'delay.h');
  const recorded = [
    '..\\MAIN.C',
    '..\\b\\util.c',
    '../a/./util.c',
    'c:\\WinAVR\\bin\\..\\avr\\include\\util\\delay.h',
    '..\\lost.c',
  ].map((file) => recordedPath('C:\\Users\\Ann\\My Matrix\\Debug', file));
  expect(recorded[0]).toBe('C:/Users/Ann/My Matrix/MAIN.C');
  expect(locate(folder, recorded)).toEqual(['Main.c', 'b/util.c', 'a/util.c', undefined, undefined]);
  const sources = findSourceFiles(folder, recorded);
  expect(sources.recordedPaths(path.join(folder, 'Main.c'))).toEqual([recorded[0]]);
  expect(sources.recordedPaths(path.join(folder, 'main.C'))).toEqual([recorded[0]]);
  expect(recorded.map(sources.isUserCode)).toEqual([true, true, true, false, true]);
});

test('two equally good files are not guessed between', () => {
  expect(locate(empty('a/util.c', 'b/util.c'), ['/gone/util.c'])).toEqual([undefined]);
});

test("a copied project uses its own files, though the original's are still there", () => {
  const original = empty('src/main.c');
  expect(locate(empty('src/main.c'), [path.join(original, 'src/main.c')])).toEqual(['src/main.c']);
});

test('a file beside the project is not taken for its namesake inside, and moves with it', () => {
  const root = empty('app/main.c', 'app/font.c', 'common/font.c', 'common/spi.c');
  const folder = path.join(root, 'app');
  expect(
    locate(
      folder,
      ['app/font.c', 'common/font.c'].map((file) => path.join(root, file)),
    ),
  ).toEqual(['font.c', '../common/font.c']);
  expect(locate(folder, ['/old/app/main.c', '/old/app/font.c', '/old/common/font.c', '/old/common/spi.c'])).toEqual([
    'main.c',
    'font.c',
    '../common/font.c',
    '../common/spi.c',
  ]);
});

test("a prebuilt template's relative paths lie in the project", () => {
  expect(locate(empty('main.c', 'driver/spi.c'), ['main.c', 'driver/spi.c'])).toEqual(['main.c', 'driver/spi.c']);
});

test("Arduino's copies stand for the sketch's own files", () => {
  const copies = [
    '.scanline/arduino/sources/sketch/Blink/Blink.ino',
    '.scanline/arduino/build/sketch/font.h',
    '.scanline/arduino/sources/libraries/Matrix/Matrix.cpp',
  ];
  const generated = '.scanline/arduino/build/sketch/Blink.ino.cpp';
  const folder = empty('Blink/Blink.ino', 'Blink/font.h', 'libraries/Matrix/Matrix.cpp', ...copies, generated);
  const recorded = [...copies, generated].map((file) => path.join(folder, file));
  expect(locate(folder, recorded)).toEqual([
    'Blink/Blink.ino',
    'Blink/font.h',
    'libraries/Matrix/Matrix.cpp',
    generated,
  ]);
  const core = '/usr/share/arduino/hardware/arduino/avr/cores/arduino/wiring.c';
  const sources = findSourceFiles(folder, [...recorded, core]);
  expect([...recorded, core].map(sources.isUserCode)).toEqual([true, true, true, false, false]);
});

test('a project that is opened through a link keeps the path that the editor knows', () => {
  const root = empty('real/main.c');
  symlinkSync(path.join(root, 'real'), path.join(root, 'link'));
  const recorded = path.join(root, 'real/main.c');
  const sources = findSourceFiles(path.join(root, 'link'), [recorded]);
  expect(sources.localPath(recorded)).toBe(path.join(root, 'link/main.c'));
  for (const each of ['link', 'real'])
    expect(sources.recordedPaths(path.join(root, each, 'main.c'))).toEqual([recorded]);
});
