import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { expect, test } from 'vitest';
import { compileFirmware } from '../../test/support/firmware';
import { readElf } from '../elf/read-elf';
import { emptyDebugInfo, readDebugInfo } from '../read-debug-info';
import { disassemble } from './disassemble';
import { listInstructions } from './listing';

test('all 65,536 opcodes read as avr-objdump reads them', () => {
  // Each is followed by a word that is its operand or a whole instruction, so that every opcode starts one.
  const words = Uint16Array.from({ length: 0x20000 }, (_, index) => (index % 2 === 0 ? index / 2 : 0x1a2b));
  const flash = new Uint8Array(words.buffer);
  const folder = mkdtempSync(path.join(tmpdir(), 'scanline-opcodes-'));
  writeFileSync(path.join(folder, 'all.bin'), flash);
  const args = ['-D', '-z', '-b', 'binary', '-m', 'avr:6', path.join(folder, 'all.bin')];
  const listing = execFileSync('avr-objdump', args, { encoding: 'utf8', maxBuffer: 1 << 26 });
  rmSync(folder, { recursive: true });

  const differences = [];
  let compared = 0;
  for (const [, at, bytes, text] of listing.matchAll(/^ *([\da-f]+):\t([\da-f ]+)\t([^;\n]*)/gm)) {
    const address = Number.parseInt(at, 16);
    if (address % 4 !== 0) continue;
    const { mnemonic, operands, bytes: ourBytes } = disassemble(flash, address);
    const ours = `${ourBytes.length} ${mnemonic} ${operands}`.trim();
    const theirs = `${bytes.trim().split(' ').length} ${text.trim().replace(/\s+/g, ' ')}`;
    if (ours !== theirs) differences.push([ours, theirs]);
    compared++;
  }
  expect(differences.slice(0, 10)).toEqual([]);
  expect(compared).toBe(0x10000);
});

const source = `
  #include <avr/io.h>
  #include <avr/pgmspace.h>
  const uint16_t table[] PROGMEM = {0x9100, 0x940c, 0x9000};
  volatile uint8_t pair[2];
  __attribute__((noinline)) void show(void) { PORTB = pair[1]; }
  int main(void) { for (;;) { show(); pair[0] = pgm_read_byte(&table[pair[1]]); } }`;

function program() {
  const elf = readElf(readFileSync(compileFirmware(source).elf));
  const flash = new Uint8Array(0x8000).fill(0xff);
  flash.set(elf.flash);
  const debugInfo = readDebugInfo(elf, []);
  const registerName = (address: number) => (address === 0x25 ? 'PORTB' : undefined);
  const list = (address: number, instructionOffset: number, count: number) =>
    listInstructions(flash, debugInfo, { address, instructionOffset, count, registerName });
  return { list, addressOf: (name: string) => debugInfo.symbolNamed(name)!.address };
}

test('a listing names variables, registers and functions, and shows PROGMEM as data', () => {
  const { list, addressOf } = program();
  const texts = (name: string, count: number) => list(addressOf(name), 0, count).map(({ text }) => text);
  expect(texts('show', 3)).toEqual(['lds r24, 0x0101 ; pair+1', 'out 0x05, r24 ; PORTB', 'ret']);
  expect(texts('main', 1)[0]).toMatch(/^call (0x\w+) ; \1 <show>$/);
  expect(texts('table', 3)).toEqual(['.word 0x9100', '.word 0x940c', '.word 0x9000']);
});

test('a listing has exactly the count asked for, backwards and past both ends too', () => {
  const { list, addressOf } = program();
  const whole = list(0, 0, 100);
  const index = whole.findIndex(({ address }) => address === addressOf('main'));
  expect(list(addressOf('main'), -20, 25)).toEqual(whole.slice(index - 20, index + 5));
  const summary = (...args: Parameters<typeof list>) =>
    list(...args).map(({ address, isValid }) => `${address} ${isValid}`);
  expect(summary(0, -2, 3)).toEqual(['-4 false', '-2 false', '0 true']);
  expect(summary(0x8002, -2, 3)).toEqual(['32766 true', '32768 false', '32770 false']);
});

test('a relative jump wraps around the end of the flash', () => {
  const flash = new Uint8Array(0x2000).fill(0xff);
  flash.set([0xfd, 0xcf]);
  const [{ text }] = listInstructions(flash, emptyDebugInfo(), { address: 0, instructionOffset: 0, count: 1 });
  expect(text).toBe('rjmp .-6 ; 0x1ffc');
});
