/*
 * Scans an LED matrix through a chain of shift registers, with the SPI and timer 1.
 *
 * For each row, the column bits go out first, column 0 first. The row bits follow, so
 * that the last bit sent is the top row: it stays at Q0 of the first register.
 */
#ifndef MATRIX_H
#define MATRIX_H

#include <stdint.h>

#include "matrix_config.h"

#ifdef __cplusplus
extern "C" {
#endif

/* RGB565: five bits of red, six of green, five of blue. */
typedef uint16_t color_t;

/* From three values of 0 to 255. */
#define RGB(r, g, b) ((color_t)((color_t)((r) & 0xF8) << 8 | (color_t)((g) & 0xFC) << 3 | ((b) & 0xF8) >> 3))

#define COLOR_BLACK RGB(0, 0, 0)
#define COLOR_RED RGB(255, 0, 0)
#define COLOR_GREEN RGB(0, 255, 0)
#define COLOR_BLUE RGB(0, 0, 255)
#define COLOR_YELLOW RGB(255, 255, 0)
#define COLOR_CYAN RGB(0, 255, 255)
#define COLOR_MAGENTA RGB(255, 0, 255)
#define COLOR_WHITE RGB(255, 255, 255)

/* The picture that you draw, from the top left. None of it shows before matrix_show(). */
extern color_t matrix_picture[MATRIX_ROWS][MATRIX_COLUMNS];

/* Starts to scan a dark display, and enables interrupts. */
void matrix_begin(void);

/* Turns the picture into the bits that are scanned. They show from the start of the next scan. */
void matrix_show(void);

/* Milliseconds since matrix_begin(). */
uint32_t matrix_millis(void);

#ifdef __cplusplus
}
#endif

#endif
