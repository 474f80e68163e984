// Calls and returns, which keep the core's `CallStack` as the interpreter would.
import { FrameLayout } from '../mcu/core/call-stack';
import type { Core } from '../mcu/core/core';
import { MemoryMap } from '../mcu/core/core-memory';
import type { Instruction } from '../mcu/core/instruction';
import { onlyReservesStack } from '../mcu/core/interpreter';
import { SP, type BlockWriter } from './block-writer';
import { growStack, shrinkStack } from './data-access';
import { add, equal, less, load16, load8, or, shiftLeft, store16, store8, subtract, unequal, type Value } from './wasm';

const TOP_SLOT = MemoryMap.callStack;

const field = (frame: Value, slot: number): Value => add(shiftLeft(frame, 1), MemoryMap.callStack + 2 * slot);

export function pushReturnAddress(core: Core, out: BlockWriter, instruction: Instruction): void {
  const isTracked = !onlyReservesStack(instruction);
  const top = out.hold(load16(TOP_SLOT));
  if (isTracked) {
    const hasStaleFrames = less(load16(field(top, FrameLayout.sp)), out.get(SP));
    out.giveUpIf(or(hasStaleFrames, equal(top, FrameLayout.last)), instruction);
  }
  const room = growStack(core, out, instruction, 2);
  const returnAddress = instruction.address + instruction.words;
  out.emit(store8(room, returnAddress >> 8), store8(room, returnAddress, 1));
  if (!isTracked) return;

  const frame = out.hold(add(top, FrameLayout.slots));
  out.emit(
    store16(field(frame, FrameLayout.site), instruction.address),
    store16(field(frame, FrameLayout.sp), out.get(SP)),
    store16(field(frame, FrameLayout.vector), 0),
    store16(TOP_SLOT, frame),
  );
}

/** Only for a return from the newest call. Any other is left to the interpreter. */
export function popReturnAddress(core: Core, out: BlockWriter, instruction: Instruction): Value {
  const top = out.hold(load16(TOP_SLOT));
  const isOtherFrame = unequal(load16(field(top, FrameLayout.sp)), out.get(SP));
  out.giveUpIf(or(isOtherFrame, load16(field(top, FrameLayout.vector))), instruction);
  const lowest = shrinkStack(core, out, instruction, 2);
  out.emit(store16(TOP_SLOT, subtract(top, FrameLayout.slots)));
  return or(shiftLeft(load8(lowest), 8), load8(lowest, 1));
}
