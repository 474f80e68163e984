import type { Core } from '../../simulator/mcu/core/core';
import type { Instruction } from '../../simulator/mcu/core/instruction';
import { pointerTarget } from '../../simulator/mcu/core/interpreter';
import { Access, type WatchHit, type Watchpoint } from '../../simulator/mcu/core/watchpoints';

const WIDEST_NUMBER_BYTES = 8;

/**
 * Whether a hit finishes an access to the watched data. A number of several bytes is written a byte at a time: the
 * user wants one stop, and a condition must not see it half written.
 */
export function completesAccess(core: Core, watch: Watchpoint, hit: WatchHit): boolean {
  if (!holds(watch, hit.address) || (watch.access & hit.access) === 0) return false;
  if (watch.bytes > WIDEST_NUMBER_BYTES) return true;
  const next = accessOf(core, core.program.at(core.cpu.pc));
  return next?.access !== hit.access || Math.abs(next.address - hit.address) !== 1 || !holds(watch, next.address);
}

function holds({ address, bytes }: Watchpoint, byte: number): boolean {
  return address <= byte && byte < address + bytes;
}

function accessOf({ cpu }: Core, instruction: Instruction): WatchHit | undefined {
  switch (instruction.operation) {
    case 'ld':
      return { address: pointerTarget(cpu.data, instruction), access: Access.read };
    case 'st':
      return { address: pointerTarget(cpu.data, instruction), access: Access.write };
    case 'lds':
    case 'in':
      return { address: instruction.k, access: Access.read };
    case 'sts':
    case 'out':
      return { address: instruction.k, access: Access.write };
    default:
      return undefined;
  }
}
