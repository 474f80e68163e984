import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { parse } from 'jsonc-parser';
import { describe, expect, it } from 'vitest';
import type { BoardInput } from '../protocol/requests';
import { chainOf, circuitOf } from '../test/support/board-rig';
import { compileFirmware, repositoryRoot } from '../test/support/firmware';
import { createSimulation } from './create-simulation';
import type { Simulation, SimulationOptions } from './simulation';

const INCLUDES = '#include <avr/io.h>\n#include <avr/interrupt.h>\n#include <util/delay.h>\n';
const SPI = `${INCLUDES}
static void send(uint8_t value) { SPDR = value; loop_until_bit_is_set(SPSR, SPIF); }
static void latch(void) { PORTB |= _BV(PB2); PORTB &= ~_BV(PB2); }
static void start(uint8_t mode) { DDRB = 0x2e; SPCR = _BV(SPE) | _BV(MSTR) | mode << CPHA; }
`;
const pinsOf595 = ['SER', 'Q7S', 'SRCLK'];

function simulate(keys: object, source: string, options?: SimulationOptions) {
  const circuit = circuitOf(keys);
  const { flash } = compileFirmware(source, { mcu: circuit.chip.name, clockHz: circuit.clockHz });
  return createSimulation(circuit, { flash }, options);
}

function runFor(simulation: Simulation, seconds: number) {
  simulation.run(simulation.mcu.core.cycles + seconds * simulation.circuit.clockHz);
  return simulation;
}

const bytesOf = (duty: number[][], least = 0) =>
  duty.map((row) => row.reduce((bits, share) => bits * 2 + Number(share > least), 0));

describe('the first reference board', () => {
  const read = (file: string) => readFileSync(`${repositoryRoot}/firmware-templates/spi-595-bicolor/${file}`, 'utf8');
  const start = () => simulate(parse(read('scanline.json')), read('main.c'));

  it('shows its picture at 61.04 Hz, each LED for an eighth of the time', () => {
    const { refreshHz, duty } = runFor(start(), 0.2).displayReport('display');
    expect(refreshHz).toBeCloseTo(61.04, 1);
    expect(bytesOf(duty.red)).toEqual([0x07, 0x06, 0x04, 0x01, 0x03, 0x05, 0x0f, 0x11]);
    expect(bytesOf(duty.green)).toEqual([0x67, 0xf6, 0xf4, 0x60, 0, 0, 0, 0]);
    for (const share of duty.red.flat().filter(Boolean)) expect(share).toBeCloseTo(1 / 8, 2);
  });

  it('takes 3.9 and 4.4 mA an LED, and 67 mA for a full row', () => {
    const full = read('main.c').replace('{0x07,', '{0xFF,').replace('{0x67,', '{0xFF,');
    const simulation = runFor(simulate(parse(read('scanline.json')), full), 0.2);
    const [red, green] = ['red', 'green'].map((color) =>
      simulation.readLed({ display: 'display', color, row: 0, column: 7 }),
    );
    expect(red).toMatchObject({ milliamps: expect.closeTo(1300 / 330), anode: 'red.Q0', cathode: 'rows.Q0' });
    expect(green.milliamps).toBeCloseTo(800 / 180);
    const rows = simulation.analysis.measurements().currents.find(({ part }) => part === 'rows')!;
    expect(rows.pinPeakMilliamps).toBeCloseTo(67.07, 1);
  });

  it('looks steady at any rate of snapshots', () => {
    const simulation = runFor(start(), 0.05);
    const looks = [0.001, 1 / 144, 1 / 60, 1 / 30, 0.0047].flatMap((seconds) =>
      Array.from({ length: 10 }, () => runFor(simulation, seconds).snapshot().displays[0].brightness[7]),
    );
    expect(Math.min(...looks)).toBeGreaterThan(0.99);
    expect(Math.max(...looks) - Math.min(...looks)).toBeLessThan(0.002);
  });

  it('stops at the very instruction that lights an LED', () => {
    const simulation = runFor(start(), 0.05);
    const { core } = simulation.mcu;
    const led = { display: 'display', color: 'red', row: 3, column: 7 };
    core.expectsStops = true;
    simulation.onLedLit(led, () => core.requestStop());
    expect(simulation.run(1e6)).toBe('requested');
    expect(simulation.readLed(led).conducting).toBe(true);
    expect(simulation.analysis.nearestEdge(1, core.cycles)).toMatchObject({ cycle: core.cycles, level: 0 });
  });
});

describe('hardware SPI', () => {
  it.each([
    [0, 0xa5],
    [3, 0xa5],
    [1, 0x52],
  ])('in mode %i leaves %i in a 74HC595 that is sent 165', (mode, expected) => {
    const board = chainOf(1, { type: '74hc595' }, pinsOf595, { PB2: 'RCLK' });
    const simulation = simulate(board, `${SPI} int main(void) { start(${mode}); send(0xa5); latch(); for (;;); }`);
    const latched: string[] = [];
    simulation.latched.on((part) => latched.push(part));
    expect(runFor(simulation, 0.001).partRegisters('r0')).toEqual([expected, expected]);
    expect(latched).toEqual(['r0']);
  });
});

describe('ghosts', () => {
  /** The worst dark LED of a diagonal against a lit one, and how much of that is told as stray. */
  function ghostOf(simulation: Simulation) {
    const { red } = runFor(simulation, 0.15).displayReport('display').duty;
    const dark = red.flatMap((row, index) => row.filter((_, column) => column !== index));
    const isFound = simulation.analysis.findings().some(({ rule }) => rule === 'ghosting');
    return [Math.max(...dark) / red[0][0], isFound];
  }

  it.each([
    [0, expect.closeTo(2 / 200, 3), true],
    [3, 0, false],
  ])('of a UDN2981 with a blank time of %i µs', (blank, ...expected) => {
    const { parts, wires } = chainOf(2, { type: '74hc595' }, pinsOf595, { PB2: 'RCLK' });
    const board = {
      parts: { ...parts, source: { type: 'udn2981' }, display: { type: 'led-matrix' } },
      wires: [
        ...wires,
        ['r0.Q[0..7]', 'source.IN[0..7]'],
        ['source.OUT[0..7]', 'display.row[0..7]'],
        ['r1.Q[0..7]', 'display.red[0..7]'],
      ],
    };
    const source = `${SPI} int main(void) {
      start(0);
      for (uint8_t row = 1;; row = row << 1 | row >> 7) {
        if (${blank}) { send(0xff); send(0); latch(); _delay_us(${blank}); }
        send(~row); send(row); latch(); _delay_us(195);
      }
    }`;
    expect(ghostOf(simulate(board, source))).toEqual(expected);
  });

  it('of a 74HC164, whose bits ripple past the lit row', () => {
    const { parts, wires } = chainOf(1, { type: '74hc164' }, ['A', 'Q7', 'CLK']);
    const board = {
      parts: { ...parts, display: { type: 'led-matrix' } },
      wires: [...wires, ['PD[0..7]', 'display.row[0..7]'], ['r0.Q[0..7]', 'display.red[0..7]']],
    };
    const scan = (blanks: number) => `${SPI} int main(void) {
      start(0); DDRD = 0xff;
      for (uint8_t row = 1;; row = row << 1 | row >> 7) { if (${blanks}) PORTD = 0; send(~row); PORTD = row; _delay_us(100); }
    }`;
    const [share, isFound] = ghostOf(simulate(board, scan(0)));
    expect([Number(share) > 0.002, Number(share) < 0.02, isFound]).toEqual([true, true, true]);
    expect(ghostOf(simulate(board, scan(1)))).toEqual([0, false]);
  });
});

describe('a 64x32 RGB display', () => {
  it('shows every LED where it is wired', () => {
    const colors = ['red', 'green', 'blue'];
    const { parts, wires } = chainOf(12, { type: 'dm13a' }, ['DAI', 'DAO', 'DCK'], { PB2: 'LAT', PB1: 'EN' });
    const decoders = [0, 1, 2, 3];
    const board = {
      parts: {
        ...parts,
        ...Object.fromEntries(decoders.map((index) => [`u${index}`, { type: '74hc138' }])),
        rows: { type: 'pnp', count: 32 },
        display: { type: 'led-matrix', rows: 32, columns: 64, colors },
      },
      wires: [
        ...wires,
        ['PD[0..2]', ...decoders.map((index) => `u${index}.A[0..2]`)],
        ...decoders.flatMap((index) => [
          [`PD${4 + index}`, `u${index}.G1`],
          [`u${index}.Y[0..7]`, `rows.IN[${8 * index}..${8 * index + 7}]`],
        ]),
        ['rows.OUT[0..31]', 'display.row[0..31]'],
        ...Object.keys(parts).map((name, index) => [
          `${name}.OUT[15..0]`,
          `display.${colors[2 - (index >> 2)]}[${48 - (index % 4) * 16}..${63 - (index % 4) * 16}]`,
        ]),
      ],
    };
    const source = `${SPI} int main(void) {
      start(0); DDRD = 0xff;
      for (uint8_t row = 0;; row = (row + 1) & 31) {
        for (uint8_t byte = 0; byte < 24; byte++) send(row * 7 + byte * 29);
        PORTB |= _BV(PB1); latch(); PORTD = (row & 7) | 16 << (row >> 3); PORTB &= ~_BV(PB1);
        _delay_us(200);
      }
    }`;
    const { refreshHz, duty } = runFor(simulate(board, source), 0.06).displayReport('display');
    const sent = (plane: number, row: number, column: number) =>
      ((row * 7 + (plane * 8 + (column >> 3)) * 29) >> (7 - (column % 8))) & 1;
    const wrong = colors.flatMap((color, plane) =>
      duty[color].flatMap((shares, row) =>
        shares.filter((share, column) => Math.round(share * 32) !== sent(plane, row, column)),
      ),
    );
    expect(wrong).toEqual([]);
    expect(Math.abs(refreshHz - 120)).toBeLessThan(10);
  });
});

describe('a board with every kind of state', () => {
  const board = {
    clock: '1MHz',
    parts: {
      max: { type: 'max7219' },
      columns: { type: 'hef4794' },
      rows: { type: '74hc164' },
      source: { type: 'udn2981', turnOff: '30us' },
      go: { type: 'button' },
      lamp: { type: 'led', ohms: 20 },
      module: { type: 'led-matrix', rowsAre: 'cathodes' },
      display: { type: 'led-matrix' },
    },
    wires: [
      ['PB3', 'max.DIN', 'columns.D'],
      ['PB5', 'max.CLK', 'columns.CP'],
      ['PB2', 'max.LOAD', 'columns.STR'],
      ['max.DOUT', 'PB4'],
      ['PD6', 'rows.A'],
      ['PD7', 'rows.CLK'],
      ['RESET', 'rows.CLR'],
      ['rows.Q[0..7]', 'source.IN[0..7]'],
      ['source.OUT[0..7]', 'display.row[0..7]'],
      ['columns.Q[0..7]', 'display.red[0..7]'],
      ['max.DIG[0..7]', 'module.row[0..7]'],
      ['max.SEG[0..7]', 'module.red[0..7]'],
      ['PD2', 'go.A'],
      ['GND', 'go.B', 'lamp.K'],
      ['PB1', 'lamp.A'],
    ],
  };
  const source = `${SPI}
    volatile uint8_t presses;
    ISR(INT0_vect) { presses++; }
    int main(void) {
      start(0); DDRD = 0xc0; PORTD = 4; EICRA = _BV(ISC01); EIMSK = 1;
      OCR1A = 70; TCCR1A = _BV(COM1A1) | _BV(WGM10); TCCR1B = _BV(CS10);
      send(11); send(7); latch(); send(12); send(1); latch(); sei();
      for (uint8_t row = 0;; row = (row + 1) & 7) {
        send(row + 1); send(row * 37 + presses); latch();
        PORTD = row ? 4 : 0x44; PORTD |= 0x80;
        _delay_us(700);
      }
    }`;

  it('lets firmware see a button', () => {
    const simulation = runFor(simulate(board, source), 0.01);
    simulation.apply({ kind: 'button', part: 'go', pressed: true });
    expect(runFor(simulation, 0.01).partRegisters('max').slice(1, 3)).toEqual([1, 38]);
    expect(simulation.snapshot().pressedButtons).toEqual(['go']);
    expect(() => simulation.apply({ kind: 'analog', channel: 99, volts: 1 })).toThrow('needs a channel from 0 to');
  });

  it('runs the same whatever the engine, the slices, the looking and the going back', () => {
    const input = fc.oneof<fc.Arbitrary<BoardInput>[]>(
      {
        arbitrary: fc.record({ kind: fc.constant('button'), part: fc.constant('go'), pressed: fc.boolean() }),
        weight: 4,
      },
      fc.constant({ kind: 'reset' }),
    );
    const cycles = fc.noBias(fc.integer({ min: 1, max: 60_000 }));
    const steps = fc.array(
      fc.record({ input, length: cycles, detour: cycles, slice: fc.integer({ min: 300, max: 9000 }) }),
      { minLength: 4, maxLength: 6 },
    );
    const outcomeOf = (simulation: Simulation) => {
      const nets = simulation.layout.nets.map((_, net) => net);
      const to = simulation.mcu.core.cycles;
      const { lanes } = simulation.analysis.trace({ nets, from: to - 3000, to, width: 3000 });
      return { state: simulation.saveState(), snapshot: simulation.snapshot(), lanes };
    };
    const property = fc.property(steps, (script) => {
      const plain = simulate(board, source, { engine: 'interpreter' });
      const restless = simulate(board, source);
      for (const { input, length, detour, slice } of script) {
        const until = plain.mcu.core.cycles + length;
        plain.apply(input);
        plain.run(until);

        const state = restless.saveState();
        restless.apply({ kind: 'button', part: 'go', pressed: detour % 2 === 0 });
        restless.run(restless.mcu.core.cycles + detour);
        restless.restoreState(state);
        restless.apply(input);
        while (restless.mcu.core.cycles < until) {
          restless.run(Math.min(until, restless.mcu.core.cycles + slice));
          restless.snapshot();
          restless.openWindow()();
        }
        expect(outcomeOf(restless)).toEqual(outcomeOf(plain));
      }
    });
    fc.assert(property, { seed: 4, numRuns: 6, endOnFailure: true });
  });
});
