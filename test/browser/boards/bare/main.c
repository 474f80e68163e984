/* A chip with nothing wired to it: PB0 is high, PB1 low, and PB5 blinks. */
#include <avr/io.h>
#include <util/delay.h>

int main(void) {
  DDRB = _BV(PB0) | _BV(PB1) | _BV(PB5);
  PORTB = _BV(PB0);
  for (;;) {
    PINB = _BV(PB5);
    _delay_ms(100);
  }
}
