import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import fc from 'fast-check';
import { afterAll, expect, test } from 'vitest';
import { debuggingSource } from '../test/support/debug-target';
import { compileFirmware } from '../test/support/firmware';
import { FormatError } from './format-error';
import { readIntelHex, writeIntelHex } from './intel-hex';

const folder = mkdtempSync(path.join(tmpdir(), 'scanline-hex-'));
afterAll(() => rmSync(folder, { recursive: true }));
const objcopy = (...args: string[]) => {
  execFileSync('avr-objcopy', [...args, path.join(folder, 'out')]);
  return readFileSync(path.join(folder, 'out'));
};
const small = ':020000000102FB\n:02000400030AED\n:00000001FF\n';

test("it reads avr-objcopy's HEX, with the EEPROM in it", () => {
  const { elf, flash, eeprom } = compileFirmware(debuggingSource('values.c'));
  expect(readIntelHex(objcopy('-O', 'ihex', elf).toString())).toEqual({ flash, eeprom, fuses: undefined });
});

test('avr-objcopy reads ours', () => {
  const bytes = Uint8Array.from({ length: 1001 }, (_, index) => index * 7);
  writeFileSync(path.join(folder, 'ours.hex'), writeIntelHex(bytes));
  expect(new Uint8Array(objcopy('-I', 'ihex', '-O', 'binary', path.join(folder, 'ours.hex')))).toEqual(bytes);
});

test('gaps are erased flash, and blank lines, case and line ends do not matter', () => {
  for (const text of [
    small,
    small.toLowerCase(),
    small.replaceAll('\n', ' \r\n\r\n') + '\x1a',
    small.replaceAll('\n', '\r'),
  ]) {
    expect([...readIntelHex(text).flash]).toEqual([1, 2, 0xff, 0xff, 3, 10]);
  }
});

test.each([
  [small.replace('ED', 'EE'), 2, 'the checksum is 0xee, but the bytes give 0xed'],
  [small.replace('030A', '03'), 2, 'the record has 12 hex digits, but its length field needs 14'],
  [small.replace('0102', '01O2'), 1, '"O" is not a hex digit'],
  [`int main\n${small}`, 1, 'the line does not start with ":"'],
  [small + small, 4, 'there is more after the end-of-file record'],
  [small.slice(0, 32), undefined, 'it stops before its end-of-file record'],
  [':00000001FF', undefined, 'it holds no code'],
  ['', undefined, 'it is empty'],
])('a bad file names its line and cause: %#', (text, line, message) => {
  expect(() => readIntelHex(text)).toThrow(
    expect.objectContaining({ line, message: expect.stringContaining(message) }),
  );
});

test('mutated files give an image or a FormatError', () => {
  const record = fc.tuple(fc.nat(0xffff), fc.nat(6), fc.uint8Array({ maxLength: 4 })).map(([address, type, data]) => {
    const bytes = [data.length, address >> 8, address & 0xff, type, ...data];
    return `\n:${Buffer.from([...bytes, -bytes.reduce((sum, byte) => sum + byte)]).toString('hex')}\n`;
  });
  const outcomes = new Set<string>();
  const mutations = fc.tuple(
    fc.oneof(fc.constantFrom(0, 16, 32), fc.nat(44)),
    fc.nat(2),
    fc.oneof(record, fc.string()),
  );
  for (const [at, removed, inserted] of fc.sample(mutations, { seed: 3, numRuns: 2000 })) {
    try {
      expect(readIntelHex(small.slice(0, at) + inserted + small.slice(at + removed)).flash.length).toBeLessThanOrEqual(
        0x800000,
      );
      outcomes.add('read');
    } catch (error) {
      if (!(error instanceof FormatError)) throw error;
      outcomes.add('refused');
    }
  }
  expect(outcomes.size).toBe(2);
});
