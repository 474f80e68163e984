/*
 * SPI sends and receives at once. The far end of this chain of three 74HC595
 * goes back to MISO, so each byte that is sent pushes an old one into the AVR.
 *
 *   MOSI -> rows -> green -> red -> MISO
 *
 * Only the even rows have a picture in memory. Each odd row shows, in green,
 * the red byte of the row above, as it is read back from the registers.
 */
#include <avr/interrupt.h>
#include <avr/io.h>
#include <stdint.h>

#define OE_PIN PB1    /* /OE of all three registers: low turns the outputs on */
#define LATCH_PIN PB2 /* /SS: a rising edge copies the shifted bits to the outputs */
#define MOSI_PIN PB3
#define SCK_PIN PB5

/* For rows 0, 2, 4 and 6; the highest bit is the left column. */
uint8_t red[4] = {0x18, 0x3C, 0x7E, 0xDB};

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

/*
 * Returns the byte that falls out of the last register. That register moves MISO
 * on the very edge at which the AVR samples it, and the AVR is just the quicker.
 */
uint8_t spi_send(uint8_t value) {
  SPDR = value;
  loop_until_bit_is_set(SPSR, SPIF);
  return SPDR;
}

void spi_end(void) {
  PORTB |= _BV(OE_PIN);    /* Outputs off */
  PORTB |= _BV(LATCH_PIN); /* The latch edge */
  PORTB &= ~_BV(OE_PIN);   /* Outputs on: the new row lights */
}

ISR(TIMER0_OVF_vect) {
  row = (row + 1) % 8;

  spi_begin();
  if (row % 2 == 0) {
    spi_send(red[row / 2]);
    spi_send(0);
  } else {
    uint8_t red_above = spi_send(0); /* Put a breakpoint here, press F5, then step with F10. */
    spi_send(red_above);
  }
  spi_send(~_BV(row)); /* A low bit selects its row. */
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
