// What ten times the run time, and ten times the board, cost.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { median, type Figure } from './figure';
import { runHeadless, workloadFolder } from './headless';

const ROUNDS = 5;
/** Ten, with room for the noise between runs. */
const ABOUT_TEN = 11;

/** Eight rows, each of which lights another pattern in all `bytes` column registers, 500 rows a second. */
const firmware = (bytes: number): string => `#include "display.h"
ISR(TIMER0_OVF_vect) {
  static uint8_t row;
  PORTB &= ~_BV(PB2);
  for (uint8_t at = 0; at < ${bytes}; at++) spi_byte(row * 37 + at * 101);
  spi_byte(~_BV(row));
  PORTB |= _BV(PB2);
  row = (row + 1) & 7;
}
int main(void) {
  start_spi();
  TCCR0B = _BV(CS01) | _BV(CS00);
  TIMSK0 = _BV(TOIE0);
  sei();
  for (;;) {}
}
`;

/** A chain of one row register and `bytes` column registers. */
function writeBoard(folder: string, bytes: number): string {
  const chain = ['rows', ...Array.from({ length: bytes }, (_, at) => `columns${at}`)];
  const everyPin = (pin: string): string[] => chain.map((part) => `${part}.${pin}`);
  const display = { type: 'led-matrix', rows: 8, columns: 8 * bytes, rowsAre: 'cathodes', ohms: 1000 };
  const project = {
    version: 1,
    mcu: 'atmega328p',
    clock: '8MHz',
    build: { includes: [workloadFolder('')], flags: ['-Os'] },
    parts: { ...Object.fromEntries(chain.map((part) => [part, { type: '74hc595' }])), display },
    wires: [
      ...chain.map((part, at) => [at === 0 ? 'PB3' : `${chain[at - 1]}.Q7S`, `${part}.SER`]),
      ['PB5', ...everyPin('SRCLK')],
      ['PB2', ...everyPin('RCLK')],
      ['rows.Q[0..7]', 'display.row[0..7]'],
      ...chain.slice(1).map((part, at) => [`${part}.Q[0..7]`, `display.red[${8 * at}..${8 * at + 7}]`]),
    ],
  };
  mkdirSync(folder);
  writeFileSync(path.join(folder, 'main.c'), firmware(bytes));
  writeFileSync(path.join(folder, 'scanline.json'), JSON.stringify(project));
  return folder;
}

function costRatio(name: string, small: [string, number], large: [string, number]): Figure {
  const ratios = Array.from(
    { length: ROUNDS },
    () => runHeadless(...large).wallSeconds / runHeadless(...small).wallSeconds,
  );
  return { name, value: median(ratios), unit: 'x', atMost: ABOUT_TEN };
}

export async function measureScaling(): Promise<Figure[]> {
  const scratch = mkdtempSync(path.join(tmpdir(), 'scanline-bench-'));
  try {
    const busy = workloadFolder('busy');
    const [narrow, wide] = [2, 20].map((bytes) => writeBoard(path.join(scratch, `board-${bytes}`), bytes));
    return [
      costRatio('Cost of 100 s of busy, against 10 s', [busy, 10], [busy, 100]),
      costRatio('Cost of 20 column registers and 1280 LEDs, against 2 and 128', [narrow, 60], [wide, 60]),
    ];
  } finally {
    rmSync(scratch, { recursive: true });
  }
}
