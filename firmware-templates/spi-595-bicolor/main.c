/*
 * An 8x8 red and green matrix, scanned through three 74HC595 shift registers.
 *
 *   MOSI -> rows -> green -> red -> MISO
 *
 * Only one row is lit at a time. A timer interrupt moves on to the next row
 * every 2 ms, which is fast enough for the eye to see one steady picture.
 */
#include <avr/interrupt.h>
#include <avr/io.h>
#include <stdint.h>

#define OE_PIN PB1    /* /OE of all three registers: low turns the outputs on */
#define LATCH_PIN PB2 /* /SS: a rising edge copies the shifted bits to the outputs */
#define MOSI_PIN PB3
#define SCK_PIN PB5

/* Top row first; the highest bit is the left column. Both colours together look orange. */
uint8_t red[8] = {0x07, 0x06, 0x04, 0x01, 0x03, 0x05, 0x0F, 0x11};
uint8_t green[8] = {0x67, 0xF6, 0xF4, 0x60, 0x00, 0x00, 0x00, 0x00};

uint8_t row = 7; /* The row that is lit. The first interrupt moves on to row 0. */

void spi_init(void) {
  /* Set the levels before the pins become outputs, so that the display starts dark. */
  PORTB = _BV(OE_PIN) | _BV(LATCH_PIN) | _BV(SCK_PIN);
  DDRB = _BV(OE_PIN) | _BV(LATCH_PIN) | _BV(MOSI_PIN) | _BV(SCK_PIN);
  /* Master, mode 3, highest bit first, a quarter of the CPU clock: 250 kHz. */
  SPCR = _BV(SPE) | _BV(MSTR) | _BV(CPOL) | _BV(CPHA);
}

void spi_begin(void) {
  PORTB &= ~_BV(LATCH_PIN);
}

/* Shifts a byte into the first register. Each passes its old byte to the next. */
void spi_send(uint8_t value) {
  SPDR = value;
  loop_until_bit_is_set(SPSR, SPIF);
}

void spi_end(void) {
  PORTB |= _BV(OE_PIN);    /* Outputs off */
  PORTB |= _BV(LATCH_PIN); /* The latch edge */
  PORTB &= ~_BV(OE_PIN);   /* Outputs on: the new row lights */
}

ISR(TIMER0_OVF_vect) {
  row = (row + 1) % 8;
  uint8_t cathodes = ~_BV(row); /* A low bit selects its row. */

  spi_begin();
  spi_send(red[row]); /* Put a breakpoint here, press F5, then step with F10. */
  spi_send(green[row]);
  spi_send(cathodes);
  spi_end();
}

int main(void) {
  spi_init();

  /* Timer 0 counts at 1 MHz / 8, so it overflows every 2.048 ms. */
  TCCR0B = _BV(CS01);
  TIMSK0 = _BV(TOIE0);
  sei();

  for (;;) {
    /* The interrupt does all the work. */
  }
}
