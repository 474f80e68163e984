/*
 * Three scenes on an 8x8 RGB matrix, drawn with the driver in this folder.
 *
 *   MOSI -> rows -> right -> middle -> left
 *
 * Draw into the picture, then call matrix_show(). The interrupt in matrix.c does the rest.
 */
#include "draw.h"
#include "matrix.h"
#include "timed_action.h"

static uint8_t scene;
static uint8_t step;

static void draw_target(void) {
  draw_rectangle(0, 0, 8, 8, COLOR_BLUE);
  draw_rectangle(1, 1, 6, 6, COLOR_GREEN);
  draw_rectangle(2, 2, 4, 4, COLOR_RED);
  draw_filled_rectangle(3, 3, 2, 2, COLOR_WHITE);
}

static void draw_gradient(void) {
  for (uint8_t y = 0; y < 8; y++) {
    for (uint8_t x = 0; x < 8; x++) draw_pixel(x, y, RGB(x * 36, y * 36, step * 8));
  }
}

static void draw_greeting(void) {
  draw_text(8 - step, 1, "Hello", COLOR_YELLOW);
  draw_line(0, 7, step / 4, 7, COLOR_MAGENTA);
}

static void draw_frame(void) {
  draw_clear(COLOR_BLACK);
  if (scene == 0) draw_target();
  if (scene == 1) draw_gradient();
  if (scene == 2) draw_greeting();
  matrix_show();

  if (++step == 30) {
    step = 0;
    scene = (scene + 1) % 3;
  }
}

int main(void) {
  struct timed_action animation = {.run = draw_frame, .interval_ms = 100};

  matrix_begin();
  for (;;) {
    timed_action_poll(&animation);
  }
}
