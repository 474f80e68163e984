// Firmware for the debugger's tests. A comment in brackets names its line.

/** Calls of every kind, under a timer interrupt that comes every 256 cycles and shares a function with `main`. */
export const calls = `#include <avr/interrupt.h>
#include <util/delay.h>
#define NOINLINE __attribute__((noinline))
volatile uint8_t ticks, sink;
volatile uint16_t total;
volatile uint32_t wide = 100000;

NOINLINE uint8_t twice(uint8_t value) {
  sink = value; /* [twice 1] */
  return value + sink; /* [twice 2] */
} /* [twice end] */

NOINLINE uint8_t countdown(uint8_t depth) {
  if (depth == 0) return 0; /* [countdown test] */
  uint8_t below = countdown(depth - 1); /* [countdown recurse] */
  sink = below; /* [countdown after] */
  return below + 1;
}

static inline __attribute__((always_inline)) void blink(void) {
  PORTB = 1; /* [blink 1] */
  PORTB = 2; /* [blink 2] */
}

void (*volatile action)(void);
NOINLINE void act(void) {
  sink = 9; /* [act] */
}

ISR(TIMER0_OVF_vect) {
  ticks++; /* [tick] */
  twice(200); /* [tick call] */
} /* [tick end] */

int main(void) {
  TCCR0B = _BV(CS00); /* [first] */
  TIMSK0 = _BV(TOIE0);
  action = act;
  sei();
  for (uint8_t round = 0;; round++) {
    /* [no code] */
    total = round * 3; /* [store] */
    twice(round); /* [call] */
    _delay_ms(3); /* [delay] */
    blink(); /* [inline] */
    wide = wide / 7 + 5000; /* [library] */
    countdown(3); /* [recursion] */
    action(); /* [pointer] */
    sink = 0; /* [last] */
  }
}
`;

/** Counts presses of a button on PD2, and sends back serial text in capitals. */
export const inputs = `#include <avr/io.h>
volatile uint8_t presses, received;
int main(void) {
  PORTD = _BV(PD2);
  UCSR0B = _BV(RXEN0) | _BV(TXEN0); /* [first] */
  for (;;) {
    if (bit_is_clear(PIND, PD2)) {
      presses++; /* [pressed] */
      loop_until_bit_is_set(PIND, PD2); /* [held] */
      PORTB = presses; /* [released] */
    }
    if (bit_is_set(UCSR0A, RXC0)) {
      received = UDR0;
      UDR0 = received - 32; /* [echo] */
    }
  }
}
`;

export const buttonBoard = {
  version: 1,
  mcu: 'atmega328p',
  clock: '16MHz',
  parts: { key: { type: 'button' } },
  wires: [
    ['PD2', 'key.A'],
    ['GND', 'key.B'],
  ],
};
