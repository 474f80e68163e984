// What the firmware's table of interrupt vectors leads to.
import type { Origin } from '../../mcu/core/call-stack';
import type { Core } from '../../mcu/core/core';
import type { FlashWord } from '../../units';

export const ERASED_WORD = 0xffff;
/** avr-libc sends an unused vector to `__bad_interrupt`, which jumps to the reset vector. */
const MOST_JUMPS = 3;

/** Where a vector's handler begins, or undefined when it has none. */
export function handlerOf({ program, shape, cpu }: Core, vector: number): FlashWord | undefined {
  let address = vector * shape.vectorWords;
  for (let jumps = 0; jumps < MOST_JUMPS && address !== 0; jumps++) {
    const { operation, k } = program.at(address);
    if (operation !== 'jmp' && operation !== 'rjmp') break;
    address = k & program.addressMask;
  }
  return address === 0 || cpu.progMem[address] === ERASED_WORD ? undefined : address;
}

/** One instruction, with no callers. */
export function originAt(address: FlashWord | undefined): Origin {
  return address === undefined ? 0 : address + 1;
}

/** Just after an interrupt's entry: the instruction that it came before. */
export function interruptedOrigin(core: Core): Origin {
  return originAt(core.calls.frames()[0]?.site);
}
