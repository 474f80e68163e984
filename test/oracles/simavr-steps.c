/* Reads programs from stdin (a 16-bit count of bytes, then the bytes), runs each on simavr's ATmega328P until it leaves
 * them, and writes after every instruction: r0 to r31, SREG, SP, the program counter in words, and the cycle count. */
#include <simavr/sim_avr.h>
#include <simavr/sim_core.h>
#include <stdio.h>
#include <string.h>

static void put16(unsigned value) {
  putchar(value & 0xff);
  putchar(value >> 8 & 0xff);
}

int main(void) {
  avr_t *avr = avr_make_mcu_by_name("atmega328p");
  if (!avr || avr_init(avr)) return 2;
  for (int low; (low = getchar()) != EOF;) {
    const size_t size = low | getchar() << 8;
    memset(avr->flash, 0xff, avr->flashend + 1);
    if (fread(avr->flash, 1, size, stdin) != size) return 2;
    memset(avr->data, 0, avr->ramend + 1);
    avr_reset(avr);
    avr->cycle = 0;
    while (avr->pc < size) {
      avr->run_cycle_count = 1;
      avr->pc = avr_run_one(avr);
      unsigned sreg = 0;
      for (int bit = 0; bit < 8; bit++) sreg |= (avr->sreg[bit] != 0) << bit;
      fwrite(avr->data, 1, 32, stdout);
      putchar(sreg);
      put16(_avr_sp_get(avr));
      put16(avr->pc / 2);
      put16(avr->cycle);
    }
  }
}
