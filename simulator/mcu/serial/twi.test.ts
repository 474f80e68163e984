import { expect, test } from 'vitest';
import { bareMcu } from '../../../test/support/bare-mcu';

/** 100 kHz at 16 MHz. */
const PERIOD = 160;

test.each(['atmega328p', 'atmega8'])('nobody answers the %s', (mcu) => {
  const chip = bareMcu({ mcu });
  const step = (control: string, periods: number) => {
    chip.write({ TWCR: `TWINT TWEN${control}` });
    chip.run(periods * PERIOD - 1);
    expect([chip.peek('TWCR') & 0x80, chip.peek('TWSR')]).toEqual([0, 0xf8]);
    chip.run(1);
    return chip.peek('TWSR');
  };
  chip.write({ TWBR: 72 });
  expect(step(' TWSTA', 1)).toBe(0x08);
  chip.write({ TWDR: 0xa0 });
  expect([step('', 9), step('', 9), step(' TWSTA', 1)]).toEqual([0x20, 0x30, 0x10]);
  chip.write({ TWDR: 0xa1 });
  expect([step(' TWIE', 9), chip.isPending('TWI')]).toEqual([0x48, true]);
  expect([step(' TWSTO', 1), chip.bits('TWCR'), chip.unmodelled]).toEqual([0xf8, 'TWEN', []]);
});

test('a write to TWDR while TWINT is clear collides', () => {
  const chip = bareMcu();
  chip.write({ TWCR: 'TWEN', TWDR: 5 });
  expect([chip.bits('TWCR'), chip.peek('TWDR')]).toEqual(['TWWC TWEN', 0xff]);
});

test('a board that wires SDA is told that the pins do not move', () => {
  const chip = bareMcu({ wires: [['PC4', 'PD7']] });
  chip.write({ TWCR: 'TWINT TWSTA TWEN' });
  expect(chip.unmodelled).toEqual(['TWI signals on SDA and SCL']);
});
