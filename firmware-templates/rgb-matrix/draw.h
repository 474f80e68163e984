/* Draws into matrix_picture. x counts from the left and y from the top; what falls outside is left out. */
#ifndef DRAW_H
#define DRAW_H

#include "matrix.h"

#ifdef __cplusplus
extern "C" {
#endif

/* A character is 3 by 5 pixels, and the next begins this far to the right. */
#define DRAW_CHARACTER_WIDTH 4

void draw_clear(color_t color);
void draw_pixel(int16_t x, int16_t y, color_t color);
void draw_line(int16_t from_x, int16_t from_y, int16_t to_x, int16_t to_y, color_t color);
void draw_rectangle(int16_t x, int16_t y, int16_t width, int16_t height, color_t color);
void draw_filled_rectangle(int16_t x, int16_t y, int16_t width, int16_t height, color_t color);
void draw_circle(int16_t x, int16_t y, uint8_t radius, color_t color);
void draw_filled_circle(int16_t x, int16_t y, uint8_t radius, color_t color);

/* Small letters are drawn as capitals. Returns the x at which more text would go. */
int16_t draw_text(int16_t x, int16_t y, const char *text, color_t color);

/* `bits` is in PROGMEM: whole bytes for each row, the highest bit at the left. A 0 leaves its pixel alone. */
void draw_bitmap(int16_t x, int16_t y, const uint8_t *bits, uint8_t width, uint8_t height, color_t color);

/* `pixels` is in PROGMEM, row by row. */
void draw_color_bitmap(int16_t x, int16_t y, const color_t *pixels, uint8_t width, uint8_t height);

#ifdef __cplusplus
}
#endif

#endif
