// Firmware for each way of wiring a matrix. All show the same picture, which no turn or mirror maps to itself.
import { parseProject } from '../../project/read-project';
import { textArt } from '../../pictures/text-art';
import { createSimulation } from '../../simulator/create-simulation';
import { compileFirmware } from '../support/firmware';

export const PICTURE = ['RRRRRR..', 'RR......', 'RR......', 'RRRRR...', 'RR......', 'RR......', 'RR.....R', 'R.....RR'];
export const FILE = '/project/scanline.json';
export const BARE = '{\n  "mcu": "atmega328p",\n  "clock": "1MHz"\n}\n';

const bytes = PICTURE.map((row) => `0b${row.replaceAll('R', '1').replaceAll('.', '0')}`);
const prelude = `#include <avr/io.h>
#include <util/delay.h>
#define PULSE(port, bit) (port |= 1 << (bit), port &= ~(1 << (bit)))
static const uint8_t picture[8] = {${bytes.join(', ')}};
static inline void spi_on(void) { DDRB |= 0x2C; SPCR = 0x50; }
static inline void spi(uint8_t value) { SPDR = value; while (!(SPSR & 0x80)); }
static inline void bang(uint8_t value) {
  for (uint8_t bit = 0x80; bit; bit >>= 1) {
    if (value & bit) PORTC |= 1; else PORTC &= ~1;
    PULSE(PORTC, 1);
  }
}
`;

/** `turn` shows `bits` on `row`. `spi` sends on PB3 and PB5, and `bang` on PC0 and PC1. */
export function scanning(setUp: string, turn: string, rows = 8) {
  return `${prelude}int main(void) {
  ${setUp}
  for (;;) {
    for (uint8_t row = 0; row < ${rows}; row++) {
      uint8_t bits = picture[row % 8];
      ${turn}
      _delay_loop_2(${Math.round(3200 / rows)});
    }
  }
}
`;
}

/** Module n shows the picture moved n to the right. It is sent once, after a wait. */
export function max7219(modules: number) {
  return `${prelude}static void send(uint8_t address, uint8_t value, uint8_t step) {
  PORTC &= ~4;
  for (uint8_t module = 0; module < ${modules}; module++) { bang(address); bang(value >> (module * step)); }
  PORTC |= 4;
}
int main(void) {
  DDRC = 7;
  _delay_ms(400);
  send(11, 7, 0); send(10, 15, 0); send(12, 1, 0);
  for (uint8_t row = 0; row < 8; row++) send(row + 1, picture[row], 1);
  for (;;);
}
`;
}

export function projectOf(text: string) {
  const { project, problems } = parseProject(text, FILE);
  if (project === undefined) throw new Error(`${problems[0].message}\n${text}`);
  return project;
}

const compiled = new Map<string, { flash: Uint8Array }>();

export function firmwareOf(source: string) {
  if (!compiled.has(source)) compiled.set(source, { flash: compileFirmware(source, { clockHz: 1e6 }).flash });
  return compiled.get(source)!;
}

/** Each display as text art. A ghost, as of a register with no latch, is left out. */
export function simulate(text: string, source: string) {
  const simulation = createSimulation(projectOf(text), firmwareOf(source), { engine: 'interpreter' });
  simulation.run(source.includes('_delay_ms') ? 470_000 : 70_000);
  const pictures = simulation.layout.displays.map((layout) => {
    const duties = Object.values(simulation.displayReport(layout.name).duty).flat(2);
    const most = Math.max(...duties);
    return textArt(layout, { brightness: duties.map((duty) => Number(duty > most / 3)) });
  });
  return { pictures, findings: simulation.analysis.findings(), measurements: simulation.analysis.measurements() };
}
