import { folderWith, projectFile, sayHeader, type Files } from './projects';

/** The text of a scenarios file, with each value on a line of its own. */
export function scenariosFile(stepsByName: Record<string, object[]>) {
  const scenarios = Object.entries(stepsByName).map(([name, steps]) => ({ name, steps }));
  return JSON.stringify({ version: 1, scenarios }, undefined, 2);
}

export const lampBoard = {
  parts: { key: { type: 'button' }, lamp: { type: 'led', color: 'green' } },
  wires: [
    ['PD2', 'key.A'],
    ['GND', 'key.B', 'lamp.K'],
    ['PB0', 'lamp.A'],
  ],
};

/** The key lights the lamp. Serial text is echoed, but "v" reads ADC1, and "s" slows the clock. */
export const lampSource = `
#include <avr/io.h>
#include <avr/power.h>
#include "say.h"
volatile uint8_t presses;
int main(void) {
  DDRB = 1;
  PORTD = _BV(PD2);
  say("boot\\n");
  UCSR0B |= _BV(RXEN0);
  for (;;) {
    uint8_t is_down = !(PIND & _BV(PD2));
    if (is_down && !(PORTB & 1)) {
      presses++; /* [pressed] */
    }
    PORTB = is_down;
    if (!(UCSR0A & _BV(RXC0))) continue;
    char letter = UDR0;
    if (letter == 's') {
      clock_prescale_set(clock_div_8);
    } else if (letter == 'v') {
      ADMUX = _BV(REFS0) | 1;
      ADCSRA = _BV(ADEN) | _BV(ADSC) | 6;
      loop_until_bit_is_clear(ADCSRA, ADSC);
      say_number(ADC);
    } else {
      UDR0 = letter;
    }
  }
}
`;

export const lampFiles = { 'scanline.json': projectFile(lampBoard), 'main.c': lampSource, 'say.h': sayHeader };

export function lampProject(stepsByName: Record<string, object[]>, files: Files = {}, name?: string) {
  return folderWith({ ...lampFiles, 'main.scenarios.json': scenariosFile(stepsByName), ...files }, name);
}
