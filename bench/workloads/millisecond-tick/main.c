/* A 1 kHz interrupt for a conditional breakpoint, over a main loop that never waits. */
#include <avr/interrupt.h>

volatile uint16_t milliseconds;
volatile uint32_t noise = 1;

ISR(TIMER1_COMPA_vect) {
  milliseconds++;
}

int main(void) {
  OCR1A = F_CPU / 1000 - 1;
  TCCR1B = _BV(WGM12) | _BV(CS10);
  TIMSK1 = _BV(OCIE1A);
  sei();
  for (;;) noise = noise * 1103515245 + 12345;
}
