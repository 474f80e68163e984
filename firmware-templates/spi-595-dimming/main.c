/*
 * A brightness for each colour, to balance red against green.
 *
 *   MOSI -> rows -> green -> red -> MISO
 *
 * Each row gets two turns of 1 ms, one for red and one for green. Timer 1 drives
 * /OE with PWM: a turn starts dark, and is lit for as long as its colour asks.
 *
 *   /OE  ----_______--------___----_______
 *           red     green      red
 */
#include <avr/interrupt.h>
#include <avr/io.h>
#include <stdint.h>

#define OE_PIN PB1    /* Also OC1A, the PWM output of timer 1 */
#define LATCH_PIN PB2 /* /SS: a rising edge copies the shifted bits to the outputs */
#define MOSI_PIN PB3
#define SCK_PIN PB5

#define TURN_CYCLES 1024

/* Top row first; the highest bit is the left column. */
uint8_t red[8] = {0x07, 0x06, 0x04, 0x01, 0x03, 0x05, 0x0F, 0x11};
uint8_t green[8] = {0x67, 0xF6, 0xF4, 0x60, 0x00, 0x00, 0x00, 0x00};

/* 0 to 255. Pause, change one in the Variables view, and continue. */
volatile uint8_t red_brightness = 255;
volatile uint8_t green_brightness = 128;

void spi_init(void) {
  /* Set the levels before the pins become outputs, so that the display starts dark. */
  PORTB = _BV(OE_PIN) | _BV(SCK_PIN);
  DDRB = _BV(OE_PIN) | _BV(LATCH_PIN) | _BV(MOSI_PIN) | _BV(SCK_PIN);
  /* Master, mode 3, highest bit first, a quarter of the CPU clock: 250 kHz. */
  SPCR = _BV(SPE) | _BV(MSTR) | _BV(CPOL) | _BV(CPHA);
}

void spi_send(uint8_t value) {
  SPDR = value;
  loop_until_bit_is_set(SPSR, SPIF);
}

/*
 * Gets the next turn ready. Nothing shows yet: the registers wait for their
 * latch, and the timer takes a new OCR1A only when its next period begins.
 */
void prepare_turn(void) {
  static uint8_t turn;
  uint8_t row = turn / 2;
  uint8_t is_green = turn % 2;
  turn = (turn + 1) % 16;

  spi_send(is_green ? 0 : red[row]);
  spi_send(is_green ? green[row] : 0);
  spi_send(~_BV(row)); /* A low bit selects its row. */

  /* At most 765 cycles are lit, so the latch always comes in the dark. */
  uint16_t lit_cycles = 3 * (is_green ? green_brightness : red_brightness);
  OCR1A = TURN_CYCLES - 1 - lit_cycles; /* Put a breakpoint here, and press F5 again and again. */
}

ISR(TIMER1_OVF_vect) {
  PORTB |= _BV(LATCH_PIN);
  PORTB &= ~_BV(LATCH_PIN);
  prepare_turn();
}

int main(void) {
  spi_init();

  /* /OE is high for the whole first period, when the registers hold nothing yet. */
  OCR1A = TURN_CYCLES - 1;
  TCCR1A = _BV(COM1A1) | _BV(COM1A0);
  TCCR1C = _BV(FOC1A);

  /* 10-bit fast PWM at the CPU clock: /OE goes high as a period begins, and low at OCR1A. */
  TCCR1A = _BV(COM1A1) | _BV(WGM11) | _BV(WGM10);
  TCCR1B = _BV(WGM12) | _BV(CS10);
  TIMSK1 = _BV(TOIE1);
  prepare_turn();
  sei();

  for (;;) {
    /* The timer and its interrupt do all the work. */
  }
}
