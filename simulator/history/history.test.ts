import { readFileSync } from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseProject } from '../../project/read-project';
import { compileFirmware, repositoryRoot } from '../../test/support/firmware';
import { createSimulation } from '../create-simulation';
import type { Simulation } from '../simulation';
import { defaultHistoryLimits, History, type HistoryLimits } from './history';

/** Scans the template's board, with a picture that depends on every kind of input. */
const source = `#include <avr/eeprom.h>
#include <avr/interrupt.h>
#include <avr/pgmspace.h>
#include <avr/sleep.h>
volatile uint8_t mix;
static void send(uint8_t value) { SPDR = value; loop_until_bit_is_set(SPSR, SPIF); }
ISR(TIMER0_OVF_vect) {
  static uint8_t row;
  PORTB &= ~_BV(PB2);
  send(mix); send(ADCL + ADCH + pgm_read_byte(0x1f00)); send(~_BV(row++ & 7));
  PORTB |= _BV(PB2);
}
ISR(USART_RX_vect) { UDR0 = mix += UDR0; }
ISR(INT0_vect) { if (eeprom_is_ready()) eeprom_write_byte(0, ++mix); }
int main(void) {
  DDRB = 0x2e; PORTD = _BV(PD2);
  SPCR = _BV(SPE) | _BV(MSTR);
  TCCR0B = _BV(CS00); TIMSK0 = _BV(TOIE0);
  UCSR0B = _BV(RXEN0) | _BV(TXEN0) | _BV(RXCIE0);
  EICRA = _BV(ISC00); EIMSK = _BV(INT0);
  ADMUX = _BV(REFS0); ADCSRA = _BV(ADEN) | _BV(ADSC) | _BV(ADATE);
  mix = eeprom_read_byte(0);
  sei();
  for (;;) if (mix++ & 4) sleep_mode();
}
`;

function begin(limits: Partial<HistoryLimits> = {}) {
  const file = path.join(repositoryRoot, 'firmware-templates/spi-595-bicolor/scanline.json');
  const text = readFileSync(file, 'utf8')
    .replace('"parts": {', '"parts": { "key": { "type": "button" },')
    .replace('"wires": [', '"wires": [ ["PD2", "key.A"], ["GND", "key.B"],');
  const firmware = compileFirmware(source, { mcu: 'atmega88', clockHz: 1_000_000 });
  const simulation = createSimulation(parseProject(text, file).project!, firmware);
  const history = new History(simulation, [], { ...defaultHistoryLimits, workMilliseconds: Infinity, ...limits });
  const goTo = (cycle: number) => {
    if (cycle < history.now) history.returnTo(cycle);
    while (history.now < cycle) history.run(cycle);
  };
  return { simulation, history, goTo };
}

/** All that is saved, and also what the panel is shown, in case that rests on something that is not. */
function wholeState(simulation: Simulation) {
  const { analysis, layout, mcu } = simulation;
  const now = mcu.core.cycles;
  const { lanes, transfers, interrupts } = analysis.trace({
    nets: [...layout.nets.keys()],
    from: now - 400,
    to: now,
    width: 400,
  });
  return {
    saved: simulation.saveState(),
    patchedFlash: mcu.core.cpu.progBytes[0x1f00],
    snapshot: simulation.snapshot(),
    trace: { lanes, transfers, interrupts },
    serial: analysis.serial(0),
    measurements: analysis.measurements(),
  };
}

const byte = fc.integer({ min: 0, max: 255 });
const changes = fc.oneof(
  fc.boolean().map((pressed) => (board: Simulation) => board.apply({ kind: 'button', part: 'key', pressed })),
  fc.string({ maxLength: 4 }).map((text) => (board: Simulation) => board.apply({ kind: 'serial', text })),
  byte.map((level) => (board: Simulation) => board.apply({ kind: 'analog', channel: 0, volts: level / 100 })),
  fc.constant((board: Simulation) => board.apply({ kind: 'reset' })),
  byte.map((value) => (board: Simulation) => board.mcu.core.poke(0x100, value)),
  byte.map((value) => (board: Simulation) => board.mcu.core.writeFlash(0x1f00, Uint8Array.of(value))),
);
const stretches = fc.record({
  cycles: fc.oneof(fc.integer({ min: 1, max: 9 }), fc.integer({ min: 10, max: 20_000 })),
  changes: fc.array(changes, { maxLength: 2 }),
  leavesCheckpoint: fc.boolean(),
});

test('going back and forward again restores the whole state', () => {
  const runs = fc.array(stretches, { minLength: 8, maxLength: 24 });
  const property = fc.property(runs, fc.array(fc.nat(), { minLength: 6, maxLength: 6 }), (run, visits) => {
    const { simulation, history, goTo } = begin({ count: 8 });
    const seen = run.map(({ cycles, changes, leavesCheckpoint }) => {
      goTo(history.now + cycles);
      if (leavesCheckpoint) history.checkpoint();
      for (const change of changes) history.change(() => change(simulation));
      return { cycle: history.now, state: wholeState(simulation) };
    });
    for (const { cycle, state } of [...visits.map((visit) => seen[visit % seen.length]), seen.at(-1)!]) {
      goTo(cycle);
      expect(wholeState(simulation)).toEqual(state);
    }
  });
  fc.assert(property, { seed: 595, numRuns: 12, endOnFailure: true });
});

test('a change in the past drops the later changes', () => {
  const { simulation, history, goTo } = begin();
  goTo(5000);
  history.change(() => simulation.apply({ kind: 'button', part: 'key', pressed: true }));
  goTo(2000);
  expect(history.end).toBeGreaterThanOrEqual(5000);
  history.change(() => simulation.apply({ kind: 'analog', channel: 1, volts: 2 }));
  expect(history.end).toBe(history.now);
  goTo(1000);
  goTo(9000);
  expect(simulation.snapshot()).toMatchObject({ pressedButtons: [], analogVolts: expect.arrayContaining([2]) });
});

test('its start moves up with time, and with too many changes', () => {
  const { simulation, history, goTo } = begin({ seconds: 0.05, changes: 16 });
  for (let cycle = 10_000; cycle <= 200_000; cycle += 10_000) {
    goTo(cycle);
    history.checkpoint();
  }
  expect(history.now - history.start).toBeGreaterThanOrEqual(50_000);
  expect(history.now - history.start).toBeLessThan(60_010);

  for (let count = 0; count < 40; count++) {
    goTo(history.now + 100);
    history.change(() => simulation.apply({ kind: 'serial', text: 'a' }));
  }
  expect(history.start).toBeGreaterThan(202_000);
  const [end, state] = [history.now, wholeState(simulation)];
  goTo(history.start);
  goTo(end);
  expect(wholeState(simulation)).toEqual(state);
});
