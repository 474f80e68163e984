#include "matrix.h"

#include <avr/interrupt.h>
#include <avr/io.h>
#include <stdbool.h>
#include <string.h>
#include <util/atomic.h>

/* A line is what fills the chain once. Spare bits go first, and end up past the last output in use. */
#define LINE_BITS (MATRIX_COLUMNS * MATRIX_CHANNELS + MATRIX_ROWS)
#define LINE_BYTES ((LINE_BITS + 7) / 8)
#define SPARE_BITS (8 * LINE_BYTES - LINE_BITS)

/* With too little RAM for a second stream, the rows of the only one are replaced one by one. */
#define STREAM_BYTES (1L * MATRIX_ROWS * MATRIX_COLOR_BITS * LINE_BYTES)
#define PICTURE_BYTES (2L * MATRIX_ROWS * MATRIX_COLUMNS)
#define STREAMS (PICTURE_BYTES + 2 * STREAM_BYTES <= (RAMEND - RAMSTART) * 3 / 4 ? 2 : 1)

/* Each row has a turn for each pass, and then perhaps a blank one. No turn is shorter than the interrupt. */
#define TURNS (MATRIX_COLOR_BITS + (MATRIX_BLANK_US > 0))
#define SHORTEST_TURN (240 + 40L * LINE_BYTES)
#define BLANK_WANTED (F_CPU / 1000 * MATRIX_BLANK_US / 1000)
#define BLANK_CYCLES (MATRIX_BLANK_US == 0 ? 0 : BLANK_WANTED > SHORTEST_TURN ? BLANK_WANTED : SHORTEST_TURN)
#define ROW_CYCLES (F_CPU / MATRIX_REFRESH_HZ / MATRIX_ROWS)
#define FIRST_PASS_CYCLES ((ROW_CYCLES - BLANK_CYCLES) / ((1 << MATRIX_COLOR_BITS) - 1))

#if MATRIX_COLOR_BITS < 1 || MATRIX_COLOR_BITS > 5
#error "MATRIX_COLOR_BITS must be 1 to 5."
#elif ROW_CYCLES < BLANK_CYCLES || FIRST_PASS_CYCLES < SHORTEST_TURN
#error "The shortest pass leaves no time to shift. Lower MATRIX_COLOR_BITS or MATRIX_REFRESH_HZ."
#elif FIRST_PASS_CYCLES << (MATRIX_COLOR_BITS - 1) > 65535
#error "The longest pass is too long for timer 1. Raise MATRIX_REFRESH_HZ."
#endif

color_t matrix_picture[MATRIX_ROWS][MATRIX_COLUMNS];

static uint8_t streams[STREAMS][MATRIX_ROWS][MATRIX_COLOR_BITS][LINE_BYTES];
static uint8_t blank_line[LINE_BYTES];
static volatile uint8_t scanned_stream;
static volatile bool wants_swap;
static volatile uint32_t milliseconds;

static void shift_line(const uint8_t *line) {
  for (uint8_t at = 0; at < LINE_BYTES; at++) {
    SPDR = line[at];
    loop_until_bit_is_set(SPSR, SPIF);
  }
}

static void latch(void) {
  MATRIX_LATCH_PORT |= _BV(MATRIX_LATCH_PIN);
  MATRIX_LATCH_PORT &= ~_BV(MATRIX_LATCH_PIN);
}

static void count_time(uint32_t cycles) {
  static uint32_t uncounted;
  for (uncounted += cycles; uncounted >= F_CPU / 1000; uncounted -= F_CPU / 1000) milliseconds++;
}

/* Shows the line that waits in the chain, and then shifts in the next. So every turn starts on time. */
ISR(TIMER1_COMPA_vect) {
  static uint8_t row, turn;

  latch(); /* Put a breakpoint here, and press F5 again and again to see the passes of a row. */
  uint16_t cycles = turn < MATRIX_COLOR_BITS ? (uint16_t)FIRST_PASS_CYCLES << turn : BLANK_CYCLES;
  OCR1A = cycles - 1;
  if (TCNT1 >= cycles - 1) TCNT1 = 0; /* Another interrupt made us late. The timer would run on to 65535. */
  if (turn == 0) count_time(FIRST_PASS_CYCLES * ((1 << MATRIX_COLOR_BITS) - 1) + BLANK_CYCLES);

  if (++turn == TURNS) {
    turn = 0;
    if (++row == MATRIX_ROWS) row = 0;
    if (row == 0 && wants_swap) {
      scanned_stream ^= 1;
      wants_swap = false;
    }
  }
  shift_line(turn < MATRIX_COLOR_BITS ? streams[scanned_stream][row][turn] : blank_line);
}

/* In a copy of the blank line, this turns an output on. Position 0 is the first column bit. */
static void flip(uint8_t *line, uint16_t position) {
  position += SPARE_BITS;
  line[position / 8] ^= 0x80 >> (position % 8);
}

/* 0 to 31. */
static uint8_t level_of(color_t color, uint8_t channel) {
  uint8_t red = color >> 11, green = color >> 6 & 31, blue = color & 31;
  if (MATRIX_CHANNELS == 3) return channel == 0 ? red : channel == 1 ? green : blue;
  uint8_t brighter = red > green ? red : green;
  return brighter > blue ? brighter : blue;
}

static void encode_row(uint8_t row, uint8_t lines[MATRIX_COLOR_BITS][LINE_BYTES]) {
  for (uint8_t pass = 0; pass < MATRIX_COLOR_BITS; pass++) {
    memcpy(lines[pass], blank_line, LINE_BYTES);
    flip(lines[pass], LINE_BITS - 1 - row);
  }
  for (uint8_t column = 0; column < MATRIX_COLUMNS; column++) {
    for (uint8_t channel = 0; channel < MATRIX_CHANNELS; channel++) {
      uint16_t position = MATRIX_GROUP_BY_COLOR ? channel * MATRIX_COLUMNS + column : column * MATRIX_CHANNELS + channel;
      uint8_t level = level_of(matrix_picture[row][column], channel) >> (5 - MATRIX_COLOR_BITS);
      for (uint8_t pass = 0; level != 0; pass++, level >>= 1) {
        if (level & 1) flip(lines[pass], position);
      }
    }
  }
}

void matrix_show(void) {
  wants_swap = false; /* A picture that is still waiting is replaced. */
  uint8_t stream = STREAMS == 2 ? !scanned_stream : 0;
  for (uint8_t row = 0; row < MATRIX_ROWS; row++) {
    uint8_t lines[MATRIX_COLOR_BITS][LINE_BYTES];
    encode_row(row, lines);
    memcpy(streams[stream][row], lines, sizeof lines);
  }
  __asm__ volatile("" ::: "memory"); /* The stream must be whole before the interrupt hears of it. */
  wants_swap = STREAMS == 2;
}

void matrix_begin(void) {
  /* /SS must be an output, or a low level on it would make the SPI a slave. */
  DDRB |= _BV(PB2) | _BV(PB3) | _BV(PB5);
  MATRIX_LATCH_DDR |= _BV(MATRIX_LATCH_PIN);
  /* Master, mode 0, highest bit first, half the CPU clock. */
  SPCR = _BV(SPE) | _BV(MSTR);
  SPSR = _BV(SPI2X);

  memset(blank_line, 0, LINE_BYTES);
  for (uint16_t position = 0; position < LINE_BITS; position++) {
    bool is_row = position >= LINE_BITS - MATRIX_ROWS;
    if (!(is_row ? MATRIX_ROW_ON : MATRIX_COLUMN_ON)) flip(blank_line, position);
  }
  shift_line(blank_line);
  latch();
  for (uint8_t row = 0; row < MATRIX_ROWS; row++) {
    for (uint8_t pass = 0; pass < MATRIX_COLOR_BITS; pass++) memcpy(streams[scanned_stream][row][pass], blank_line, LINE_BYTES);
  }

  /* Timer 1 counts CPU cycles, and starts again at OCR1A. */
  TCCR1A = 0;
  TCCR1B = _BV(WGM12) | _BV(CS10);
  OCR1A = SHORTEST_TURN;
  TCNT1 = 0;
  TIMSK1 = _BV(OCIE1A);
  sei();
}

uint32_t matrix_millis(void) {
  uint32_t now;
  ATOMIC_BLOCK(ATOMIC_RESTORESTATE) {
    now = milliseconds;
  }
  return now;
}
