// One instruction or interrupt entry on avr8js, corrected from outside where it differs from the chip.
import { avrInstruction, avrInterrupt } from 'avr8js';
import type { Core } from './core';
import { SPL, SREG, SREG_I } from './core-memory';
import {
  halfCarryFromBit3,
  halfCarryKept,
  negatingMinimumOverflows,
  zeroInverted,
  zeroSurvivesBorrow,
} from './flag-corrections';
import type { Instruction } from './instruction';
import { Access } from './watchpoints';

const INTERRUPT_ENTRY_CYCLES = 4;

export function executeInstruction(core: Core): void {
  const { cpu, program } = core;
  const { data } = cpu;
  const instruction = program.at(cpu.pc);
  const { operation, d, r, k } = instruction;
  const end = cpu.cycles + instruction.cycles;
  const sreg = data[SREG];
  const a = data[d];
  const b = data[r];
  core.io.instructionEnd = end;

  switch (operation) {
    case 'add':
    case 'adc':
      avrInstruction(cpu);
      data[SREG] = halfCarryFromBit3(data[SREG], a, b, data[d]);
      break;
    case 'sub':
    case 'cp':
      subtract(core, a, b);
      break;
    case 'subi':
    case 'cpi':
      subtract(core, a, k);
      break;
    case 'sbc':
    case 'cpc':
      subtractWithCarry(core, a, b);
      break;
    case 'sbci':
      subtractWithCarry(core, a, k);
      break;
    case 'neg':
      subtract(core, 0, a);
      data[SREG] = negatingMinimumOverflows(data[SREG], a);
      break;
    case 'sbiw':
      avrInstruction(cpu);
      data[SREG] = halfCarryKept(data[SREG], sreg);
      break;
    case 'fmulsu':
      avrInstruction(cpu);
      data[SREG] = zeroInverted(data[SREG]);
      break;
    case 'bset':
      avrInstruction(cpu);
      if (instruction.bit === 7) core.interruptsHeldAt = end;
      break;
    case 'ld':
    case 'st':
      accessData(core, pointerTarget(data, instruction), operation === 'ld' ? Access.read : Access.write);
      break;
    case 'lds':
    case 'in':
    case 'sbic':
    case 'sbis':
      accessData(core, k, Access.read);
      break;
    case 'sts':
    case 'out':
    case 'sbi':
    case 'cbi':
      accessData(core, k, Access.write);
      // avr8js gives `cbi` one cycle.
      cpu.cycles = end;
      break;
    case 'push':
      avrInstruction(cpu);
      notePush(core, 1);
      break;
    case 'pop':
      avrInstruction(cpu);
      core.watchpoints.note(cpu.SP, Access.read);
      break;
    case 'rcall':
    case 'call':
    case 'icall':
      if (operation === 'call') checkLongJump(core, instruction);
      avrInstruction(cpu);
      if (!onlyReservesStack(instruction)) core.calls.push(instruction.address, cpu.SP, 0);
      notePush(core, 2);
      break;
    case 'jmp':
      checkLongJump(core, instruction);
      avrInstruction(cpu);
      break;
    case 'ret':
    case 'reti':
      avrInstruction(cpu);
      if (operation === 'reti') core.interruptsHeldAt = end;
      core.calls.dropFramesBelow(cpu.SP);
      break;
    case 'sleep':
    case 'break':
    case 'spm':
    case 'undefined':
      // avr8js passes over the first three, and runs instructions of other cores that these chips lack.
      core.executeSpecial(instruction);
      cpu.pc++;
      cpu.cycles = end;
      break;
    default:
      avrInstruction(cpu);
  }
  // avr8js lets a relative jump below 0 make the program counter negative.
  cpu.pc &= program.addressMask;
}

export function enterInterrupt(core: Core): void {
  const { cpu } = core;
  const start = cpu.cycles;
  const interrupted = cpu.pc;
  const vector = core.interrupts.acknowledge(start);
  avrInterrupt(cpu, vector * core.shape.vectorWords);
  // avr8js gives the entry two cycles.
  cpu.cycles = start + INTERRUPT_ENTRY_CYCLES;
  core.calls.push(interrupted, cpu.SP, vector);
  notePush(core, 2);
  core.interruptEntered.emit(vector, start);
}

/** avr-gcc makes room for two bytes of locals with `rcall .+0`, which never returns. */
export function onlyReservesStack({ operation, address, k }: Instruction): boolean {
  return operation === 'rcall' && k === address + 1;
}

function subtract({ cpu }: Core, a: number, b: number): void {
  avrInstruction(cpu);
  cpu.data[SREG] = halfCarryFromBit3(cpu.data[SREG], a, b, a - b);
}

function subtractWithCarry({ cpu }: Core, a: number, b: number): void {
  const before = cpu.data[SREG];
  const result = a - b - (before & 1);
  avrInstruction(cpu);
  cpu.data[SREG] = zeroSurvivesBorrow(halfCarryFromBit3(cpu.data[SREG], a, b, result), before, result);
}

export function pointerTarget(data: Uint8Array, { r, k, step }: Instruction): number {
  return (data[r] | (data[r + 1] << 8)) + k + Math.min(step, 0);
}

function accessData(core: Core, address: number, access: number): void {
  const { cpu } = core;
  const wereInterruptsOff = (cpu.data[SREG] & SREG_I) === 0;
  avrInstruction(cpu);
  core.watchpoints.note(address, access);
  if (access !== Access.write) return;
  // Setting I through SREG also lets one more instruction run: avr-gcc's prologues write SPL in it.
  if (address === SREG && wereInterruptsOff && cpu.interruptsEnabled) core.interruptsHeldAt = cpu.cycles;
  // SP is whole only after its low byte, and start-up code may write that while the high byte is still 0.
  if (address === SPL && cpu.SP >= core.shape.ramStart) checkStackGuard(core);
}

function notePush(core: Core, bytes: number): void {
  const sp = core.cpu.SP;
  for (let byte = 1; byte <= bytes; byte++) core.watchpoints.note(sp + byte, Access.write);
  checkStackGuard(core);
}

function checkStackGuard(core: Core): void {
  const sp = core.cpu.SP;
  if (sp < core.stackGuard) core.stackPassedGuard.emit(sp, core.calls.originOf(core.stepStart));
}

/** Chips with 8 KiB of flash or less have no `jmp` or `call`. They are reported, and then run as on the larger ones. */
function checkLongJump(core: Core, instruction: Instruction): void {
  if (core.shape.vectorWords === 1) core.executeSpecial(instruction);
}
