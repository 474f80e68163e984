import { describe, expect, test } from 'vitest';
import { bareMcu } from '../../../test/support/bare-mcu';

const bytes = (text: string) => new TextEncoder().encode(text);

describe('sending', () => {
  test.each([
    ['8N1', 0x06, 0, '0 10000010 1'],
    ['7E2', 0x2c, 0, '0 1000001 0 11'],
    ['5O1', 0x30, 0, '0 10000 0 1'],
    ['9N1', 0x06, 0x05, '0 100000101 1'],
  ])('%s puts its frame on TXD, and sets TXC after the last stop bit', (_, format, control, frame) => {
    const chip = bareMcu();
    const bits = frame.replaceAll(' ', '');
    chip.write({ UBRR0: 1, UCSR0C: format, UCSR0B: 0x08 | control });
    expect(chip.pin('TXD')).toBe('high');
    chip.write({ UDR0: 0x41 });
    const seen = [...bits].map(() => {
      chip.run(31);
      const level = chip.pin('TXD') === 'high' ? 1 : 0;
      expect(chip.bits('UCSR0A')).toBe('UDRE0');
      chip.run(1);
      return level;
    });
    expect([seen.join(''), chip.bits('UCSR0A')]).toEqual([bits, 'TXC0 UDRE0']);
  });

  test('one byte waits in the buffer, and a third is lost', () => {
    const chip = bareMcu();
    chip.write({ UCSR0A: 'U2X0', UCSR0B: 'TXEN0' });
    for (const byte of bytes('abc')) chip.write({ UDR0: byte });
    chip.run(79);
    expect(chip.bits('UCSR0A')).toBe('U2X0');
    chip.run(1);
    expect(chip.bits('UCSR0A')).toBe('UDRE0 U2X0');
    chip.run(500);
    expect(chip.serial()).toBe('ab');
  });

  test('UDRE stays set in its handler, and TXC does not', () => {
    const chip = bareMcu();
    chip.write({ UCSR0B: 'TXEN0 TXCIE0', UDR0: 0, SREG: 'SREG_I' });
    chip.run(170);
    chip.write({ UCSR0B: 'TXEN0 UDRIE0', SREG: 'SREG_I' });
    chip.run(10);
    expect([chip.entered, chip.bits('UCSR0A'), chip.isPending('USART_UDRE')]).toEqual([
      ['USART_TX', 'USART_UDRE'],
      'UDRE0',
      true,
    ]);
  });

  test('turning TXEN off lets the bytes on their way finish', () => {
    const chip = bareMcu();
    chip.write({ UCSR0B: 'TXEN0', UDR0: 0x61 });
    chip.write({ UDR0: 0x62, UCSR0B: 0 });
    chip.run(319);
    expect(chip.pin('TXD')).toBe('high');
    chip.run(1);
    expect([chip.pin('TXD'), chip.serial()]).toEqual(['floating', 'ab']);
  });

  test("URSEL tells the ATmega8's UCSRC from its UBRRH, and two reads in a row give both", () => {
    const chip = bareMcu({ mcu: 'atmega8' });
    chip.write({ UBRRH: 1, UCSRC: 'URSEL USBS UCSZ1 UCSZ0' });
    const first = chip.read('UBRRH');
    chip.run(1);
    const second = chip.read('UBRRH');
    chip.run(2);
    expect([first, second, chip.read('UBRRH')]).toEqual([1, 0x8e, 1]);
    chip.write({ UCSRB: 'TXEN', UDR: 0xff });
    expect(chip.core.scheduler.nextLoudDue).toBe(3 + 11 * 16 * 257);
  });
});

describe('as an SPI master', () => {
  test.each([
    ['mode 0, MSB first', 0xc0, 2, '1100000100001111'],
    ['mode 3, LSB first', 0xc7, 4, '1000001111110000'],
  ])('%s: two bytes go out with no gap, and come back on RXD', (_, format, firstRise, bits) => {
    const chip = bareMcu({ wires: [['PD1', 'PD0']] });
    chip.write({ DDRD: 'DDD4', UCSR0C: format, UCSR0B: 'RXEN0 TXEN0', UBRR0: 1, UDR0: 0xc1 });
    chip.write({ UDR0: 0x0f });
    chip.run(64);
    const rises = chip.edges('XCK').flatMap(([cycle, level]) => (level && cycle > 0 ? cycle : []));
    expect(rises).toEqual(Array.from({ length: 16 }, (_, bit) => firstRise + 4 * bit));
    expect(rises.map((cycle) => chip.edges('TXD').findLast(([at]) => at <= cycle)?.[1]).join('')).toBe(bits);
    expect([chip.bits('UCSR0A'), chip.read('UDR0'), chip.read('UDR0')]).toEqual(['RXC0 TXC0 UDRE0', 0xc1, 0x0f]);
    expect([chip.serial(), chip.unmodelled]).toEqual(['', []]);
  });
});

describe('receiving', () => {
  test('typed bytes wait for RXEN, and arrive at the middle of their stop bits', () => {
    const chip = bareMcu();
    chip.mcu.receiveSerial(bytes('hi'));
    chip.run(1000);
    chip.write({ UCSR0B: 'RXEN0 RXCIE0' });
    chip.run(151);
    expect(chip.isPending('USART_RX')).toBe(false);
    chip.run(1);
    expect([chip.isPending('USART_RX'), chip.read('UDR0'), chip.isPending('USART_RX')]).toEqual([true, 0x68, false]);
    chip.run(160);
    expect(chip.read('UDR0')).toBe(0x69);
  });

  test('two bytes and the shift register wait unread, and the next start bit overruns', () => {
    const chip = bareMcu();
    chip.write({ UCSR0B: 'RXEN0' });
    chip.mcu.receiveSerial(bytes('abcd'));
    chip.run(479);
    expect(chip.bits('UCSR0A')).toBe('RXC0 UDRE0');
    chip.run(200);
    expect(chip.bits('UCSR0A')).toBe('RXC0 UDRE0 DOR0');
    expect(String.fromCharCode(...[1, 2, 3].map(() => chip.read('UDR0')))).toBe('abd');
    expect(chip.bits('UCSR0A')).toBe('UDRE0');
  });

  test('TXD wired to RXD receives what is sent, with the ninth bit', () => {
    const chip = bareMcu({ wires: [['PD1', 'PD0']] });
    chip.write({ UCSR0C: 'UPM01 UCSZ01 UCSZ00', UCSR0B: 'RXEN0 TXEN0 UCSZ02 TXB80', UDR0: 0xa6 });
    chip.run(200);
    expect([chip.bits('UCSR0A'), chip.peek('UCSR0B') & 2, chip.read('UDR0')]).toEqual(['RXC0 TXC0 UDRE0', 2, 0xa6]);
  });

  test('a line that stays low gives a frame error, and with odd parity a parity error', () => {
    const chip = bareMcu({ wires: [['PB0', 'PD0']] });
    chip.write({ DDRB: 1, PORTB: 1, UCSR0C: 0x36, UCSR0B: 'RXEN0' });
    chip.write({ PORTB: 0 });
    chip.run(200);
    expect(chip.bits('UCSR0A')).toBe('RXC0 UDRE0 FE0 UPE0');
    chip.write({ UCSR0B: 0 });
    expect(chip.bits('UCSR0A')).toBe('UDRE0');
  });
});
