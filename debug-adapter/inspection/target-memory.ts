import { hex, MemoryBase, memoryOf, type LinearAddress, type MemoryName } from '../../debug-info/addresses';
import type { Mcu } from '../../simulator/mcu/mcu';
import { InspectionError } from './inspection';

const titles: Record<MemoryName, string> = { flash: 'the flash', data: 'SRAM', eeprom: 'the EEPROM' };

/** With no side effect. It gives fewer bytes than were asked for where the memory ends. */
export function readMemory(mcu: Mcu, address: LinearAddress, count: number): Uint8Array {
  const memory = memoryOf(address);
  const start = address - MemoryBase[memory];
  const bytes = new Uint8Array(start < 0 ? 0 : Math.max(0, Math.min(count, memorySize(mcu, memory) - start)));
  const stored = memory === 'flash' ? mcu.core.cpu.progBytes : mcu.eeprom;
  for (let index = 0; index < bytes.length; index++) {
    bytes[index] = memory === 'data' ? mcu.core.peek(start + index) : stored[start + index];
  }
  return bytes;
}

/** An I/O register is written as firmware would write it. Nothing is written unless all of the bytes fit. */
export function writeMemory(mcu: Mcu, address: LinearAddress, bytes: Uint8Array): void {
  checkInMemory(mcu, address, bytes.length);
  const memory = memoryOf(address);
  const start = address - MemoryBase[memory];
  if (memory === 'flash') mcu.core.writeFlash(start, bytes);
  else if (memory === 'eeprom') mcu.eeprom.set(bytes, start);
  // High bytes first: a 16-bit register takes both bytes when its low one is written.
  else for (let index = bytes.length - 1; index >= 0; index--) mcu.core.poke(start + index, bytes[index]);
}

/** Throws an `InspectionError` unless the chip has all of these bytes. */
export function checkInMemory(mcu: Mcu, address: LinearAddress, count: number): void {
  const memory = memoryOf(address);
  const start = address - MemoryBase[memory];
  const size = memorySize(mcu, memory);
  if (start < 0) throw new InspectionError('An address cannot be negative.');
  if (start + count <= size) return;
  const outside = hex(Math.max(start, size), 4);
  throw new InspectionError(`Address ${outside} is past the end of ${titles[memory]}, at ${hex(size - 1, 4)}.`);
}

function memorySize({ chip, core }: Mcu, memory: MemoryName): number {
  if (memory === 'data') return core.ramEnd + 1;
  return memory === 'flash' ? chip.flashBytes : chip.eepromBytes;
}
