import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import fc from 'fast-check';
import { afterAll, expect, test } from 'vitest';
import { decodeText, encodeText, findFile, readTextFile, writeTextFile } from './text-file';

const folder = mkdtempSync(path.join(tmpdir(), 'scanline text $ 表示-'));
afterAll(() => rmSync(folder, { recursive: true }));

const text = '// 2 µs\n{ "a": 1 }\n';
const utf16 = Buffer.from(text, 'utf16le');
const join = (...parts: (number[] | string | Buffer)[]) => Buffer.concat(parts.map((part) => Buffer.from(part)));

test.each([
  ['UTF-8', join(text), text],
  ['UTF-8 with a mark', join([0xef, 0xbb, 0xbf], text), text],
  ['UTF-16LE with a mark', join([0xff, 0xfe], utf16), text],
  ['UTF-16LE', utf16, text],
  ['UTF-16BE with a mark', join([0xfe, 0xff], Buffer.from(utf16).swap16()), text],
  ['UTF-16BE', Buffer.from(utf16).swap16(), text],
  ['UTF-32LE', join([0xff, 0xfe, 0, 0, 0x41, 0, 0, 0]), 'A'],
  ['CRLF', join(text.replaceAll('\n', '\r\n')), text],
  ['CR', join(text.replaceAll('\n', '\r')), text],
  ['Latin-1', Buffer.from(text, 'latin1'), text],
  ['Windows-1252', join('it', [0x92], 's 5 ', [0x80]), 'it’s 5 €'],
  ['Shift-JIS, where a second byte is a backslash', join('"', [0x95, 0x5c, 0x8e, 0xa6], '"'), '"表示"'],
  ['Latin-1 that is also well-formed Shift-JIS', Buffer.from('général é\\n', 'latin1'), 'général é\\n'],
  ['an unknown code page', join('//', [0x81, 0x20, 0x8d]), '//\x81 \x8d'],
  ['nothing', join(''), ''],
])('reads %s, and writes the same bytes back', (_, bytes, expected) => {
  const file = decodeText(bytes);
  expect(file.text).toBe(expected);
  expect(Buffer.from(encodeText(file.text, file.format))).toEqual(bytes);
});

test('gives back any bytes that are not UTF-8', () => {
  const bytes = fc.uint8Array({ min: 0x20, maxLength: 40 }).map((tail) => join('// ', [...tail]));
  fc.assert(
    fc.property(bytes, (saved) => {
      const { text, format } = decodeText(saved);
      return saved.equals(encodeText(text, format));
    }),
    { seed: 1, numRuns: 300 },
  );
});

test('moves to UTF-8 when the old encoding cannot hold the new text', () => {
  const { format } = decodeText(Buffer.from(text, 'latin1'));
  expect(decodeText(encodeText('µ 表示', format)).text).toBe('µ 表示');
});

test('edits a file in its own encoding, and leaves nothing beside it', () => {
  const inner = path.join(folder, 'edit');
  mkdirSync(inner);
  const file = path.join(inner, 'a.json');
  writeFileSync(file, Buffer.from('\uFEFFone\r\n', 'utf16le'));
  const { text, format } = readTextFile(file);
  writeTextFile(file, `${text}two\n`, format);
  expect(readFileSync(file, 'utf16le')).toBe('\uFEFFone\r\ntwo\r\n');
  expect(readdirSync(inner)).toEqual(['a.json']);
});

test('finds a path in another letter case', () => {
  mkdirSync(path.join(folder, 'Src'));
  writeFileSync(path.join(folder, 'Src', 'MAIN.C'), '');
  expect(findFile(folder, 'src\\main.c')).toBe(path.join(folder, 'Src', 'MAIN.C'));
  expect(findFile(folder, 'src/other.c')).toBeUndefined();
  expect(findFile(path.join(folder, 'nowhere'), 'main.c')).toBeUndefined();
});

test('names the cause when a file cannot be read or written', () => {
  const large = path.join(folder, 'large');
  writeFileSync(large, Buffer.alloc(3000));
  expect(() => readTextFile(large, 2048)).toThrow('large: This file has 3 KiB, and the limit is 2 KiB.');
  expect(() => readTextFile(path.join(folder, 'absent'))).toThrow('absent: This file does not exist.');
  expect(() => readTextFile(folder)).toThrow('This is not a file.');
  expect(() => writeTextFile(path.join(folder, 'no', 'a'), '')).toThrow('Its folder does not exist.');
});
