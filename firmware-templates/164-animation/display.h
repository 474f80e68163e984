/* The 8x8 red and green display. Draw into `canvas`, then call display_show(). */
#ifndef DISPLAY_H
#define DISPLAY_H

#include <stdint.h>

#define DISPLAY_SIZE 8

/* The two bits of a pixel. Red and green together look orange. */
enum color { DARK, RED, GREEN, ORANGE };

/* A word for each row, the top one first. Bits 15 and 14 are the left pixel. */
extern uint16_t canvas[DISPLAY_SIZE];

/* Starts the scan, on timer 0. It runs once interrupts are enabled. */
void display_init(void);

/* Shows the canvas from the next row on. Until then, drawing changes nothing on the LEDs. */
void display_show(void);

/* The time since the scan began, in steps of 2. */
uint32_t display_milliseconds(void);

/* x counts from the left and y from the top. What falls outside the display is left out. */
void draw_clear(void);
void draw_pixel(int8_t x, int8_t y, enum color color);
void draw_line(int8_t x0, int8_t y0, int8_t x1, int8_t y1, enum color color);
void draw_box(int8_t x, int8_t y, int8_t width, int8_t height, enum color color);

/* Copies a frame from flash, such as animation_frames[0]. */
void draw_frame(const uint16_t *frame);

/* For collisions. Outside the display, all is dark. */
enum color pixel_at(int8_t x, int8_t y);

#endif
