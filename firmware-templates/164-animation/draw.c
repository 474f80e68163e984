/* Drawing at run time. display.h describes each function. */
#include <avr/pgmspace.h>
#include <stdlib.h>
#include <string.h>

#include "display.h"

uint16_t canvas[DISPLAY_SIZE];

static uint8_t is_inside(int8_t x, int8_t y) {
  return x >= 0 && x < DISPLAY_SIZE && y >= 0 && y < DISPLAY_SIZE;
}

void draw_clear(void) {
  memset(canvas, 0, sizeof canvas);
}

void draw_frame(const uint16_t *frame) {
  memcpy_P(canvas, frame, sizeof canvas);
}

void draw_pixel(int8_t x, int8_t y, enum color color) {
  if (!is_inside(x, y)) return;
  uint8_t shift = 14 - 2 * x;
  canvas[y] = (canvas[y] & ~(3U << shift)) | (uint16_t)color << shift;
}

enum color pixel_at(int8_t x, int8_t y) {
  return is_inside(x, y) ? (canvas[y] >> (14 - 2 * x)) & 3 : DARK;
}

/* Bresenham's way: `error` says whether the next step goes across, down, or both. */
void draw_line(int8_t x0, int8_t y0, int8_t x1, int8_t y1, enum color color) {
  int16_t width = abs(x1 - x0), height = abs(y1 - y0);
  int16_t error = width - height;
  for (;;) {
    draw_pixel(x0, y0, color);
    if (x0 == x1 && y0 == y1) return;
    int16_t twice = 2 * error;
    if (twice > -height) {
      error -= height;
      x0 += x0 < x1 ? 1 : -1;
    }
    if (twice < width) {
      error += width;
      y0 += y0 < y1 ? 1 : -1;
    }
  }
}

void draw_box(int8_t x, int8_t y, int8_t width, int8_t height, enum color color) {
  for (int8_t row = 0; row < DISPLAY_SIZE; row++) {
    for (int8_t column = 0; column < DISPLAY_SIZE; column++) {
      if (column >= x && column < x + width && row >= y && row < y + height) draw_pixel(column, row, color);
    }
  }
}
