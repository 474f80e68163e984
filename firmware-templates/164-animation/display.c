/*
 * Scans the matrix through three 74HC164, on four pins.
 *
 *   PD6, PD7 -> 74HC164 -> UDN2981 -> rows (anodes)      columns (cathodes) <- two 74HC164 <- PD4, PD5
 *
 * A 74HC164 has no latch, so a row's bits ripple past the LEDs while they are shifted in.
 */
#include "display.h"

#include <avr/interrupt.h>
#include <avr/io.h>
#include <util/atomic.h>

#define COLUMN_DATA_PIN PD4
#define COLUMN_CLOCK_PIN PD5
#define ROW_DATA_PIN PD6
#define ROW_CLOCK_PIN PD7

/* Puts one bit on a data pin, and clocks it in. */
#define SHIFT_BIT(data_pin, clock_pin, is_high) \
  do {                                          \
    if (is_high) {                              \
      PORTD |= _BV(data_pin);                   \
    } else {                                    \
      PORTD &= ~_BV(data_pin);                  \
    }                                           \
    PORTD |= _BV(clock_pin);                    \
    PORTD &= ~_BV(clock_pin);                   \
  } while (0)

/* What the interrupt shows. */
volatile uint16_t shown[DISPLAY_SIZE];

static volatile uint32_t milliseconds;

/* The lowest bit goes first, and ends up at the right. A low output lights its LED. */
void shift_columns(uint16_t pixels) {
  for (uint8_t count = 0; count < 16; count++) {
    SHIFT_BIT(COLUMN_DATA_PIN, COLUMN_CLOCK_PIN, (pixels & 1) == 0);
    pixels >>= 1;
  }
}

ISR(TIMER0_OVF_vect) {
  static uint8_t row;

  TCNT0 = 256 - 125; /* 125 counts of 16 us make 2 ms. */

  /* A single 1 enters at the top row, and each clock walks it down by one. */
  SHIFT_BIT(ROW_DATA_PIN, ROW_CLOCK_PIN, row == 0);
  shift_columns(shown[row]);

  row = (row + 1) % DISPLAY_SIZE;
  milliseconds += 2;
}

void display_init(void) {
  DDRD |= _BV(COLUMN_DATA_PIN) | _BV(COLUMN_CLOCK_PIN) | _BV(ROW_DATA_PIN) | _BV(ROW_CLOCK_PIN);

  /* The registers wake up holding anything. */
  for (uint8_t row = 0; row < DISPLAY_SIZE; row++) SHIFT_BIT(ROW_DATA_PIN, ROW_CLOCK_PIN, 0);
  shift_columns(0);

  TCCR0 = _BV(CS02); /* The CPU clock divided by 256 */
  TIMSK |= _BV(TOIE0);
}

uint32_t display_milliseconds(void) {
  uint32_t now;
  ATOMIC_BLOCK(ATOMIC_RESTORESTATE) { now = milliseconds; }
  return now;
}

void display_show(void) {
  ATOMIC_BLOCK(ATOMIC_RESTORESTATE) { /* The interrupt must not read half a word. */
    for (uint8_t row = 0; row < DISPLAY_SIZE; row++) shown[row] = canvas[row];
  }
}
