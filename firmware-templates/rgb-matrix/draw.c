#include "draw.h"

#include <avr/pgmspace.h>
#include <ctype.h>
#include <stdbool.h>
#include <stdlib.h>

#include "font.h"

void draw_clear(color_t color) {
  draw_filled_rectangle(0, 0, MATRIX_COLUMNS, MATRIX_ROWS, color);
}

void draw_pixel(int16_t x, int16_t y, color_t color) {
  if (x >= 0 && x < MATRIX_COLUMNS && y >= 0 && y < MATRIX_ROWS) matrix_picture[y][x] = color;
}

/* Bresenham's method: `error` tells how far the pixels have strayed from the true line. */
void draw_line(int16_t x, int16_t y, int16_t to_x, int16_t to_y, color_t color) {
  int16_t across = abs(to_x - x), down = abs(to_y - y);
  int16_t error = across - down;
  for (draw_pixel(x, y, color); x != to_x || y != to_y; draw_pixel(x, y, color)) {
    int32_t twice = 2L * error;
    if (twice > -down) {
      error -= down;
      x += to_x > x ? 1 : -1;
    }
    if (twice < across) {
      error += across;
      y += to_y > y ? 1 : -1;
    }
  }
}

void draw_rectangle(int16_t x, int16_t y, int16_t width, int16_t height, color_t color) {
  if (width <= 0 || height <= 0) return;
  draw_filled_rectangle(x, y, width, 1, color);
  draw_filled_rectangle(x, y + height - 1, width, 1, color);
  draw_filled_rectangle(x, y, 1, height, color);
  draw_filled_rectangle(x + width - 1, y, 1, height, color);
}

void draw_filled_rectangle(int16_t x, int16_t y, int16_t width, int16_t height, color_t color) {
  for (int16_t row = y < 0 ? 0 : y; row < y + height && row < MATRIX_ROWS; row++) {
    for (int16_t column = x < 0 ? 0 : x; column < x + width && column < MATRIX_COLUMNS; column++) {
      matrix_picture[row][column] = color;
    }
  }
}

/* Draws the four points that are `across` and `down` from a centre, or the two rows between them. */
static void mirror(int16_t x, int16_t y, int16_t across, int16_t down, bool is_filled, color_t color) {
  int16_t step = is_filled || across == 0 ? 1 : 2 * across;
  for (int16_t column = x - across; column <= x + across; column += step) {
    draw_pixel(column, y - down, color);
    draw_pixel(column, y + down, color);
  }
}

/* Follows an eighth of the circle, and mirrors it. */
static void circle(int16_t x, int16_t y, uint8_t radius, bool is_filled, color_t color) {
  int32_t limit = (int32_t)radius * radius + radius;
  for (int16_t far = radius, near = 0; near <= far; near++) {
    if ((int32_t)far * far + (int32_t)near * near > limit) far--;
    mirror(x, y, far, near, is_filled, color);
    mirror(x, y, near, far, is_filled, color);
  }
}

void draw_circle(int16_t x, int16_t y, uint8_t radius, color_t color) {
  circle(x, y, radius, false, color);
}

void draw_filled_circle(int16_t x, int16_t y, uint8_t radius, color_t color) {
  circle(x, y, radius, true, color);
}

int16_t draw_text(int16_t x, int16_t y, const char *text, color_t color) {
  for (; *text != '\0'; text++, x += DRAW_CHARACTER_WIDTH) {
    int letter = toupper((unsigned char)*text);
    if (letter < FONT_FIRST || letter > FONT_LAST) letter = '?';
    uint16_t bits = pgm_read_word(&font[letter - FONT_FIRST]);
    for (int8_t row = 4; row >= 0; row--) {
      for (int8_t column = 2; column >= 0; column--, bits >>= 1) {
        if (bits & 1) draw_pixel(x + column, y + row, color);
      }
    }
  }
  return x;
}

void draw_bitmap(int16_t x, int16_t y, const uint8_t *bits, uint8_t width, uint8_t height, color_t color) {
  for (uint8_t row = 0; row < height; row++, bits += (width + 7) / 8) {
    for (uint8_t column = 0; column < width; column++) {
      if (pgm_read_byte(&bits[column / 8]) & 0x80 >> column % 8) draw_pixel(x + column, y + row, color);
    }
  }
}

void draw_color_bitmap(int16_t x, int16_t y, const color_t *pixels, uint8_t width, uint8_t height) {
  for (uint8_t row = 0; row < height; row++) {
    for (uint8_t column = 0; column < width; column++) draw_pixel(x + column, y + row, pgm_read_word(pixels++));
  }
}
