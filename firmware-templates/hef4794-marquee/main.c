/*
 * Text that scrolls across an 8x8 matrix, with no SPI: the bits are shifted by hand.
 *
 *   PD0..PD7 -> MIC2981 -> rows (anodes)      columns (cathodes) -> HEF4794 <- PC0..PC3
 *
 * The interrupt shows whatever is in row_buffer, and main() draws into it.
 */
#include <avr/interrupt.h>
#include <avr/io.h>
#include <avr/pgmspace.h>
#include <stdint.h>
#include <util/atomic.h>
#include <util/delay.h>

#include "font.h"

#define STROBE_PIN PC0 /* While it is high, the outputs follow the shifted bits */
#define DATA_PIN PC1
#define CLOCK_PIN PC2
#define ENABLE_PIN PC3 /* High turns the outputs on */

/* Chain up to four HEF4794, QS1 to D, for a wider display. The first drives the right end. */
#ifndef REGISTERS
#define REGISTERS 1
#endif

#if REGISTERS == 1
typedef uint8_t row_t;
#elif REGISTERS == 2
typedef uint16_t row_t;
#else
typedef uint32_t row_t;
#endif

static const char message[] PROGMEM = "Hello World!  ";

/* Row 0 is at the bottom, and the lowest bit is at the right. */
volatile row_t row_buffer[8];

void shift_out(row_t bits) {
  for (row_t mask = (row_t)1 << (8 * REGISTERS - 1); mask != 0; mask >>= 1) {
    if (bits & mask) {
      PORTC |= _BV(DATA_PIN);
    } else {
      PORTC &= ~_BV(DATA_PIN);
    }
    PORTC |= _BV(CLOCK_PIN); /* Put a breakpoint here, and press F5 once for each bit. */
    PORTC &= ~_BV(CLOCK_PIN);
  }
}

ISR(TIMER1_COMPA_vect) {
  static uint8_t row;

  shift_out(row_buffer[row]); /* The old row stays lit meanwhile. */

  PORTD = 0;
  _delay_us(3); /* The MIC2981 is slow to turn off. Without this wait, the old row ghosts. */
  PORTC |= _BV(STROBE_PIN);
  PORTC &= ~_BV(STROBE_PIN);
  PORTD = _BV(row);

  row = (row + 1) % 8;
}

/* Moves the picture one column to the left, and puts a new one at the right. */
void scroll_in(uint8_t column) {
  ATOMIC_BLOCK(ATOMIC_RESTORESTATE) { /* The interrupt must not show half a change. */
    for (uint8_t row = 0; row < 8; row++) {
      row_buffer[row] = row_buffer[row] << 1 | (column & 1);
      column >>= 1;
    }
  }
  _delay_ms(80);
}

void scroll_letter(char letter) {
  if (letter < ' ' || letter > '~') letter = '?';
  const struct glyph *glyph = &font[letter - ' '];
  uint8_t width = pgm_read_byte(&glyph->width);
  for (uint8_t x = 0; x < width; x++) scroll_in(pgm_read_byte(&glyph->columns[x]));
  scroll_in(0);
}

int main(void) {
  DDRD = 0xFF;
  DDRC = _BV(STROBE_PIN) | _BV(DATA_PIN) | _BV(CLOCK_PIN) | _BV(ENABLE_PIN);
  PORTC = _BV(ENABLE_PIN);

  /* Timer 1 counts CPU cycles, and starts again every millisecond. */
  OCR1A = F_CPU / 1000 - 1;
  TCCR1B = _BV(WGM12) | _BV(CS10);
  TIMSK = _BV(OCIE1A);
  sei();

  for (;;) {
    for (const char *next = message; pgm_read_byte(next) != '\0'; next++) scroll_letter(pgm_read_byte(next));
  }
}
