/* Calls a function at a steady rate from the main loop, so that nothing has to wait in a delay. */
#ifndef TIMED_ACTION_H
#define TIMED_ACTION_H

#include "matrix.h"

struct timed_action {
  void (*run)(void);
  uint16_t interval_ms;
  uint32_t due_ms; /* 0 runs it at the first poll. */
};

/* Call it as often as you can. An action that has fallen behind runs once, not once for each time it missed. */
static inline void timed_action_poll(struct timed_action *action) {
  uint32_t now = matrix_millis();
  if ((int32_t)(now - action->due_ms) < 0) return;
  action->due_ms = (now - action->due_ms < action->interval_ms ? action->due_ms : now) + action->interval_ms;
  action->run();
}

#endif
