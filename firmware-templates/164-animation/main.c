/*
 * Plays the frames of animation.frames.json, and reports each on the serial port at 38400 baud.
 *
 * Send w, a, s or d to steer a dot over the animation: the start of a game.
 */
#include <avr/interrupt.h>
#include <avr/io.h>
#include <avr/sleep.h>
#include <stdio.h>

#define BAUD 38400
#include <util/setbaud.h>

#include "animation.frames.h" /* Generated from animation.frames.json by each Scanline build */
#include "display.h"

volatile int8_t dot_x = 3, dot_y = 3;
volatile uint8_t dot_is_shown;

int serial_put(char letter, FILE *stream) {
  (void)stream;
  loop_until_bit_is_set(UCSRA, UDRE);
  UDR = letter;
  return 0;
}

FILE serial = FDEV_SETUP_STREAM(serial_put, NULL, _FDEV_SETUP_WRITE);

void serial_init(void) {
  UBRRH = UBRRH_VALUE;
  UBRRL = UBRRL_VALUE;
  UCSRA = USE_2X << U2X;
  UCSRB = _BV(RXCIE) | _BV(RXEN) | _BV(TXEN);
  stdout = &serial; /* printf now writes to the serial port. */
}

/* The dot leaves at one edge, and comes back at the other. */
ISR(USART_RXC_vect) {
  char key = UDR;
  int8_t across = (key == 'd') - (key == 'a');
  int8_t down = (key == 's') - (key == 'w');
  if (across == 0 && down == 0) return;
  dot_x = (dot_x + across + DISPLAY_SIZE) % DISPLAY_SIZE;
  dot_y = (dot_y + down + DISPLAY_SIZE) % DISPLAY_SIZE;
  dot_is_shown = 1;
}

void show_frame(uint16_t frame) {
  draw_frame(animation_frames[frame]);
  if (dot_is_shown) draw_pixel(dot_x, dot_y, pixel_at(dot_x, dot_y) == RED ? GREEN : RED);
  display_show();
}

int main(void) {
  serial_init();
  display_init();
  sei();

  uint32_t frame_end = 0;
  for (uint16_t frame = 0;; frame = (frame + 1) % ANIMATION_FRAME_COUNT) {
    printf_P(PSTR("frame %u\r\n"), frame);
    frame_end += pgm_read_word(&animation_ms[frame]);
    while ((int32_t)(frame_end - display_milliseconds()) > 0) {
      show_frame(frame);
      sleep_mode(); /* Until the next row, or the next key */
    }
  }
}
