// The driver of rgb-matrix, as a user would take it to boards of their own.
import { describe, expect, it } from 'vitest';
import { startTemplate } from './template';

interface Board {
  width: number;
  height: number;
  channels: 1 | 3;
  columnChips: '74hc595' | 'dm13a';
  rowDriver: 'pnp' | 'npn' | 'udn2981';
  grouped?: boolean;
  blankMicroseconds?: number;
  latch?: 'PB2' | 'PD4';
}

const count = (length: number) => Array.from({ length }, (_, index) => index);

/** Wires a chain from the published order of bits: the last bit sent is the top row, and the first is column 0. */
function describeBoard(board: Board) {
  const {
    width,
    height,
    channels,
    columnChips,
    rowDriver,
    grouped = false,
    blankMicroseconds = 3,
    latch = 'PB2',
  } = board;
  const colors = ['red', 'green', 'blue'].slice(0, channels);
  const rowsAre = rowDriver === 'npn' ? 'cathodes' : 'anodes';
  const driver = rowDriver === 'udn2981' ? { type: rowDriver } : { type: rowDriver, count: height };
  const parts: Record<string, object> = {
    driver,
    display: { type: 'led-matrix', rows: height, columns: width, colors, rowsAre, ohms: 470, forwardVolts: 2 },
  };
  const columnPins = grouped
    ? colors.flatMap((color) => count(width).map((column) => `display.${color}[${column}]`))
    : count(width).flatMap((column) => colors.map((color) => `display.${color}[${column}]`));
  const targets = [...count(height).map((row) => `driver.IN${row}`), ...columnPins.reverse()];
  const wires = count(height).map((row) => [`driver.OUT${row}`, `display.row[${row}]`]);

  for (let at = 0, feed = 'PB3'; at < targets.length;) {
    const type = at < height ? '74hc595' : columnChips;
    const [data, clock, strobe, output, onward] = (
      type === 'dm13a' ? 'DAI DCK LAT OUT DAO' : 'SER SRCLK RCLK Q Q7S'
    ).split(' ');
    const name = `chip${at}`;
    const driven = targets.slice(at, (at += type === 'dm13a' ? 16 : 8));
    parts[name] = { type };
    wires.push([feed, `${name}.${data}`], ['PB5', `${name}.${clock}`], [latch, `${name}.${strobe}`]);
    wires.push(...driven.map((pin, bit) => [`${name}.${output}${bit}`, pin]));
    feed = `${name}.${onward}`;
  }

  const defines = Object.entries({
    ROWS: height,
    COLUMNS: width,
    CHANNELS: channels,
    GROUP_BY_COLOR: +grouped,
    ROW_ON: +(rowDriver !== 'pnp'),
    COLUMN_ON: +(columnChips === 'dm13a' || rowsAre === 'cathodes'),
    BLANK_US: blankMicroseconds,
    LATCH_PORT: `PORT${latch[1]}`,
    LATCH_DDR: `DDR${latch[1]}`,
    LATCH_PIN: latch,
  }).map(([name, value]) => `MATRIX_${name}=${value}`);
  return { version: 1, mcu: 'atmega328p', clock: '16MHz', build: { defines, flags: ['-Werror'] }, parts, wires };
}

async function show(board: Board, drawing: string) {
  const main = `#include <avr/pgmspace.h>
    #include "draw.h"
    #include "timed_action.h"
    int main(void) { matrix_begin(); ${drawing}
    matrix_show(); for (;;) {} }`;
  const run = await startTemplate('rgb-matrix', { 'scanline.json': describeBoard(board), 'main.c': main });
  run.runTo(0.3);
  return run;
}

const plain: Board = { width: 8, height: 8, channels: 3, columnChips: '74hc595', rowDriver: 'pnp' };

it.each<Board>([
  { ...plain, width: 4, height: 4 },
  { ...plain, width: 5, height: 3, rowDriver: 'npn', grouped: true, latch: 'PD4' },
  { ...plain, channels: 1, rowDriver: 'udn2981' },
  { ...plain, columnChips: 'dm13a', rowDriver: 'udn2981', grouped: true },
  { ...plain, width: 32, height: 16, columnChips: 'dm13a' },
  { ...plain, width: 32, height: 16, channels: 1, rowDriver: 'npn', blankMicroseconds: 0 },
])('gives each LED its level of 8 on $width x $height x $channels, $columnChips and $rowDriver', async (board) => {
  const level = (x: number, y: number, channel: number) => (x + 3 * y + 5 * channel) % 8;
  const run = await show(
    board,
    `#define LEVEL(channel) (channel < MATRIX_CHANNELS ? (x + 3 * y + 5 * channel) % 8 * 32 : 0)
    for (int y = 0; y < MATRIX_ROWS; y++)
      for (int x = 0; x < MATRIX_COLUMNS; x++) draw_pixel(x, y, RGB(LEVEL(0), LEVEL(1), LEVEL(2)));`.replace(
      '#',
      '\n#',
    ),
  );
  const { duty, refreshHz } = run.report();
  const planes = Object.values(duty);
  const step = Math.max(...planes.flat(2)) / 7;
  const levels = planes.map((plane) => plane.map((row) => row.map((share) => Math.round((10 * share) / step) / 10)));
  expect(levels).toEqual(
    count(board.channels).map((channel) =>
      count(board.height).map((y) => count(board.width).map((x) => level(x, y, channel))),
    ),
  );
  expect(7 * step * board.height).toBeGreaterThan(0.85);
  expect(refreshHz).toBeCloseTo(100, 0);
  expect(run.warnings()).toEqual([]);
});

describe('behind a UDN2981', () => {
  const diagonal = async (blankMicroseconds: number) => {
    const run = await show({ ...plain, rowDriver: 'udn2981', blankMicroseconds }, 'draw_line(0, 0, 7, 7, COLOR_RED);');
    return { stray: run.report().duty.red[2][3], rules: run.simulation.analysis.findings().map(({ rule }) => rule) };
  };

  it('ghosts with no blank time', async () => {
    const { stray, rules } = await diagonal(0);
    expect(stray).toBeCloseTo(2e-6 * 100, 5);
    expect(rules).toEqual(['ghosting']);
  });

  it('does not with it', async () => {
    expect(await diagonal(2)).toEqual({ stray: 0, rules: [] });
  });
});

it('draws lines, rectangles, circles, text and bitmaps, clipped to the display', async () => {
  const run = await show(
    { ...plain, width: 32, columnChips: 'dm13a' },
    `static const uint8_t arrow[] PROGMEM = {0x40, 0xE0};
    static const color_t pair[] PROGMEM = {COLOR_CYAN, COLOR_MAGENTA};
    draw_circle(3, 3, 3, COLOR_RED);
    draw_filled_circle(10, 2, 2, COLOR_GREEN);
    draw_text(draw_text(14, 0, "H", COLOR_BLUE), 0, "i", COLOR_YELLOW);
    draw_rectangle(22, -1, 4, 4, COLOR_WHITE);
    draw_filled_rectangle(30, 6, 9, 9, COLOR_RED);
    draw_line(16, 7, 8, 5, COLOR_CYAN);
    draw_bitmap(27, 1, arrow, 3, 2, COLOR_GREEN);
    draw_color_bitmap(22, 6, pair, 2, 1);`,
  );
  expect(run.picture()).toEqual([
    '..RRR....GGG..B.B.YYY.W..W......',
    '.R...R..GGGGG.B.B..Y..W..W..G...',
    'R.....R.GGGGG.BBB..Y..WWWW.GGG..',
    'R.....R.GGGGG.B.B..Y............',
    'R.....R..GGG..B.B.YYY...........',
    '.R...R..CC......................',
    '..RRR.....CCCC........CM......RR',
    '..............CCC.............RR',
  ]);
});

it('runs a timed action at its rate', async () => {
  const run = await show(
    plain,
    `static int x;
    void extend(void) { draw_pixel(x++, 0, COLOR_RED); matrix_show(); }
    struct timed_action action = {.run = extend, .interval_ms = 80};
    for (;;) timed_action_poll(&action);`,
  );
  expect(run.picture()[0]).toBe('RRRR....');
});
