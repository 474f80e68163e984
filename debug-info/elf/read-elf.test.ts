import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { compileFirmware } from '../../test/support/firmware';
import { readElf } from './read-elf';

const source = `
  #include <avr/eeprom.h>
  #include <avr/io.h>
  FUSES = {.low = 0xE2, .high = 0xDF, .extended = 0xF9};
  LOCKBITS = 0xFC;
  uint8_t EEMEM kept[3] = {1, 2, 3};
  volatile uint8_t set[5] = {9}, cleared[7];
  volatile uint8_t left[11] __attribute__((section(".noinit")));
  int main(void) { return set[0] + cleared[0] + left[0]; }`;
const build = (...flags: string[]) => compileFirmware(source, { mcu: 'atmega88', flags: ['-Os', ...flags] });

test('images, sizes, symbols and the chip agree with binutils', () => {
  const { elf: file, flash, eeprom } = build();
  const elf = readElf(readFileSync(file));
  expect(elf).toMatchObject({ flash, eeprom, device: 'atmega88', architecture: 4, damage: [] });
  expect([...elf.fuses!]).toEqual([0xe2, 0xdf, 0xf9]);
  const size = execFileSync('avr-size', ['-C', file], { encoding: 'utf8' });
  expect([elf.flash.length, elf.staticRamBytes]).toEqual(
    ['Program', 'Data'].map((name) => Number(size.match(`${name}: +(\\d+)`)![1])),
  );
  expect(elf.staticDataEnd).toBe(elf.symbols.find(({ name }) => name === '_end')!.address - 0x800000);
  const defined = [
    ...execFileSync('avr-nm', ['--defined-only', file], { encoding: 'utf8' }).matchAll(/^(\w+) . (.+)/gm),
  ];
  expect(elf.symbols.map(({ name, address }) => `${name} ${address}`).sort()).toEqual(
    defined.map(([, address, name]) => `${name} ${Number.parseInt(address, 16)}`).sort(),
  );
});

test('compressed debug sections read as plain ones', () => {
  const section = (...flags: string[]) => [
    ...readElf(readFileSync(build(...flags).elf)).sections.get('.debug_abbrev')!,
  ];
  expect(section('-Wl,--compress-debug-sections=zlib-gabi')).toEqual(section());
});

test('a file that is cut short after its code still has the code', () => {
  const { elf: file, flash } = build();
  const elf = readElf(readFileSync(file).subarray(0, 2000));
  expect(elf).toMatchObject({ flash, symbols: [], damage: [expect.stringContaining('the section table')] });
});

test('what is no AVR program is refused with the reason', () => {
  const bytes = readFileSync(build().elf);
  const patched = (offset: number, value: number) => Uint8Array.from(bytes).fill(value, offset, offset + 1);
  expect(() => readElf(new Uint8Array())).toThrow('it is empty');
  expect(() => readElf(Buffer.from(':00000001FF'))).toThrow('it is not an ELF file');
  expect(() => readElf(patched(18, 40))).toThrow('it is built for ARM, not for AVR');
  expect(() => readElf(patched(16, 1))).toThrow('has not been linked');
  expect(() => readElf(bytes.subarray(0, 300))).toThrow(/^the code at 0x\w+: \d+ bytes are needed, but \d+ are left$/);
});
