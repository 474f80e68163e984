import { describe, expect, test } from 'vitest';
import { observe, projectInRepository } from '../../../test/support/observed-run';

const reference = projectInRepository('firmware-templates/spi-595-bicolor');
const summary = (run: ReturnType<typeof observe>, count: number) =>
  run.analysis
    .transfers(run.now() + 1, count)
    .map(({ sent, bits, endedIn }) => `${sent.toString(16)}/${bits} ${endedIn}`);

const SHIFT = `
  static void shift(uint8_t value, uint8_t bits, uint8_t data, uint8_t clock) {
    for (uint8_t mask = 1 << (bits - 1); mask; mask >>= 1) {
      if (value & mask) PORTD |= _BV(data); else PORTD &= ~_BV(data);
      PORTD |= _BV(clock); /* clock */
      PORTD &= ~_BV(clock);
    }
  }`;
const scanning = (turn: string) =>
  `${SHIFT} int main(void) { DDRD = 0xFF; for (uint8_t row = 0;; row = (row + 1) % 8) { ${turn} _delay_ms(1); } }`;
const latched = scanning(
  'shift(0xA0 | row, 8, 0, 1); shift(0x5C, 8, 0, 1); PORTD |= 8; PORTD |= 4; PORTD &= ~4; PORTD &= ~8;',
);
const unlatched = scanning('shift(row == 0, 1, 6, 7); shift(0xA0 | row, 8, 4, 5); shift(0x5C, 8, 4, 5);');

describe('hardware SPI', () => {
  const start = () => observe(reference.code, { board: reference.board, flags: ['-Og'] });

  test('has the bytes out and in, the time, the line and the register', () => {
    const run = start().until(0.005);
    const transfers = run.analysis.transfers(run.now(), 3);
    expect(transfers).toMatchObject([
      { kind: 'spi', sent: 0x06, received: 0x07, endedIn: 'red', source: { line: run.line('SPDR = value') } },
      { sent: 0xf6, received: 0x67, endedIn: 'green', calledFrom: { line: run.line('spi_send(green[row])') } },
      { sent: 0xfd, received: 0xfe, endedIn: 'rows' },
    ]);
    expect(transfers[0].to - transfers[0].from).toBe(32);
    expect(transfers[0].seconds).toBeCloseTo(transfers[0].from / 1e6, 9);
    expect(run.analysis.transfers(transfers[1].from, 1)).toEqual([transfers[0]]);
  });

  test('before the latch, a byte is in the register that holds it now', () => {
    const [red, green] = start().until(0.003).analysis.transfers(3000, 3);
    const run = start();
    run.simulation.run(red.to + 1);
    expect(summary(run, 9)).toEqual(['7/8 rows']);
    run.simulation.run(green.from + 8);
    const [shifting] = run.analysis.transfers(run.now(), 1);
    expect([shifting.sent, shifting.received, shifting.endedIn]).toEqual([0x67, undefined, undefined]);
    run.simulation.run(green.to + 1);
    expect(summary(run, 9)).toEqual(['7/8 green', '67/8 rows']);
  });
});

describe('bit-banged shifting', () => {
  const chain = (type: string, wires: string[][]) => ({
    parts: { near: { type }, far: { type }, rows: { type } },
    wires,
  });
  const with595 = chain('74hc595', [
    ['PD0', 'near.SER'],
    ['near.Q7S', 'far.SER'],
    ['PD1', 'near.SRCLK', 'far.SRCLK'],
    ['PD2', 'near.RCLK', 'far.RCLK'],
  ]);

  test('bytes stay whole when the latch never comes', () => {
    const run = observe(scanning('shift(0xA7, 8, 0, 1); shift(0x5C, 8, 0, 1);'), { board: with595 }).until(1.3005);
    const bytes = run.analysis.transfers(run.now(), 6).map(({ sent }) => sent);
    expect(new Set(bytes)).toEqual(new Set([0xa7, 0x5c]));
  });

  test('is cut into bytes from the latch, wherever the question starts', () => {
    const run = observe(latched, { board: with595 }).until(0.0025);
    expect(summary(run, 3)).toEqual(['5c/8 near', 'a2/8 far', '5c/8 near']);
    const [byte] = run.analysis.transfers(run.now(), 1);
    expect(byte).toMatchObject({
      kind: 'bit-bang',
      clockNet: run.net('PD1'),
      source: { line: run.line('/* clock */') },
    });
    const middle = (byte.from + byte.to) / 2;
    expect(run.analysis.trace({ nets: [], from: middle, to: middle + 5, width: 100 }).transfers).toEqual([byte]);
  });

  test('a byte too many falls off the end', () => {
    const run = observe(scanning('for (uint8_t i = 1; i < 4; i++) shift(i, 8, 0, 1); PORTD |= 4; PORTD &= ~4;'), {
      board: with595,
    });
    expect(summary(run.until(0.0015), 3)).toEqual(['1/8 undefined', '2/8 far', '3/8 near']);
  });

  test('with no latch, and a second register that takes one bit', () => {
    const board = chain('74hc164', [
      ['PD4', 'near.A'],
      ['VCC', 'near.B'],
      ['near.Q7', 'far.A', 'far.B'],
      ['PD5', 'near.CLK', 'far.CLK'],
      ['PD6', 'rows.A', 'rows.B'],
      ['PD7', 'rows.CLK'],
    ]);
    const run = observe(unlatched, { board }).until(0.0015);
    expect(summary(run, 6)).toEqual(['1/1 rows', 'a0/8 far', '5c/8 near', '0/1 rows', 'a1/8 far', '5c/8 near']);
  });

  test('is decoded on a bare chip too', () => {
    expect(summary(observe(latched).until(0.0105), 2)).toEqual(['a2/8 undefined', '5c/8 undefined']);
  });
});

describe('the pins that shift', () => {
  const pinsOf = (code: string, board = {}) => observe(code, { board }).until(0.1).analysis.shiftPins();

  test('SPI, with its latch told from /OE', () => {
    expect(pinsOf(reference.code, { mcu: 'atmega88', clock: '1MHz' })).toEqual([
      { kind: 'spi', clock: 'PB5', data: 'PB3', latch: 'PB2', enable: 'PB1' },
    ]);
  });

  test('bit-banged', () => {
    expect(pinsOf(latched)).toEqual([{ kind: 'bit-bang', clock: 'PD1', data: 'PD0', latch: 'PD2', enable: 'PD3' }]);
  });

  test('beside rows on a port and a PWM output', () => {
    const turn =
      'DDRB = 0xFF; TCCR0A = 0x83; TCCR0B = 1; OCR0A = 99; shift(0x35 << row, 8, 0, 1); PORTB = 0; PORTD |= 4; PORTD &= ~4; PORTB = 1 << row;';
    expect(pinsOf(scanning(turn))).toEqual([{ kind: 'bit-bang', clock: 'PD1', data: 'PD0', latch: 'PD2' }]);
  });

  test('a quick latch is no clock, though another pin moves between its pulses', () => {
    const code = `int main(void) {
      DDRB = 0x2C; DDRD = 2; SPCR = 0x50;
      for (uint8_t n = 0; n < 12; n++) {
        PORTB &= ~4; SPDR = n; while (!(SPSR & 0x80)); PORTB |= 4;
        if (n == 9) PORTD = 2;
      }
      for (;;);
    }`;
    expect(pinsOf(code)).toEqual([{ kind: 'spi', clock: 'PB5', data: 'PB3', latch: 'PB2' }]);
  });

  test('two registers with no latch', () => {
    expect(pinsOf(unlatched)).toEqual([
      { kind: 'bit-bang', clock: 'PD5', data: 'PD4' },
      { kind: 'bit-bang', clock: 'PD7', data: 'PD6' },
    ]);
  });

  test('none for a matrix on the ports', () => {
    expect(pinsOf(scanning('DDRB = 0xFF; PORTB = 0; PORTD = row * 37; PORTB = 1 << row;'))).toEqual([]);
  });
});
