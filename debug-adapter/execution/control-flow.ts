import type { CallFrame } from '../../simulator/mcu/core/call-stack';
import type { Core } from '../../simulator/mcu/core/core';
import type { Instruction, Operation, Program } from '../../simulator/mcu/core/instruction';
import { onlyReservesStack } from '../../simulator/mcu/core/interpreter';
import type { DataAddress, FlashWord } from '../../simulator/units';

const calls: ReadonlySet<Operation> = new Set(['rcall', 'call', 'icall']);
const skips: ReadonlySet<Operation> = new Set(['cpse', 'sbrc', 'sbrs', 'sbic', 'sbis']);

export function isCall(instruction: Instruction): boolean {
  return calls.has(instruction.operation) && !onlyReservesStack(instruction);
}

export function isEmptyLoop({ operation, k, address }: Instruction): boolean {
  return (operation === 'rjmp' || operation === 'jmp') && k === address;
}

/** Where the same function can go on after an instruction, taking a call as returning. Empty when only running tells. */
export function successorsOf(program: Program, instruction: Instruction): FlashWord[] {
  const { operation, k } = instruction;
  if (operation === 'ret' || operation === 'reti' || operation === 'ijmp') return [];
  if (operation === 'rjmp' || operation === 'jmp') return [k];
  const next = program.after(instruction);
  if (operation === 'brbs' || operation === 'brbc') return [next.address, k];
  return skips.has(operation) ? [next.address, program.after(next).address] : [next.address];
}

/** The first addresses on every path from `start` at which `isBoundary` holds or the path cannot be followed. */
export function frontierFrom(
  program: Program,
  start: FlashWord,
  isBoundary: (instruction: Instruction) => boolean,
): Set<FlashWord> {
  const frontier = new Set<FlashWord>();
  const reached = new Set(successorsOf(program, program.at(start)));
  for (const address of reached) {
    const instruction = program.at(address);
    const successors = isBoundary(instruction) ? [] : successorsOf(program, instruction);
    if (successors.length === 0) frontier.add(address);
    for (const successor of successors) reached.add(successor);
  }
  return frontier;
}

/** Innermost first. The core keeps a frame that `longjmp` has left until the next call, so those are left out. */
export function liveFrames(core: Core): CallFrame[] {
  const { SP } = core.cpu;
  return core.calls.frames().filter(({ sp }) => sp >= SP);
}

/** Tells apart the calls that are under way: the place of the running function's return address. Lower is deeper. */
export function frameKey(core: Core): DataAddress {
  return liveFrames(core)[0]?.sp ?? Infinity;
}

export function interruptDepth(core: Core): number {
  return liveFrames(core).filter(({ vector }) => vector !== 0).length;
}

export function returnAddressOf(program: Program, { site, vector }: CallFrame): FlashWord {
  return vector === 0 ? program.after(program.at(site)).address : site;
}
