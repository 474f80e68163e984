import { FUSES_BASE, hex, MemoryBase, type LinearAddress } from './addresses';
import { FormatError } from './format-error';

/** What a firmware file programs into the chip. Bytes that it leaves out are 0xFF, as in erased memory. */
export interface MemoryImage {
  readonly flash: Uint8Array;
  readonly eeprom?: Uint8Array;
  /** The low, high and extended fuse bytes, as many as the file has. */
  readonly fuses?: Uint8Array;
}

export interface MemoryBlock {
  readonly address: LinearAddress;
  readonly bytes: Uint8Array;
}

const LOCK_BITS_BASE = 0x830000;

export function assembleImage(blocks: readonly MemoryBlock[]): MemoryImage {
  const memory = (start: LinearAddress, limit: LinearAddress): Uint8Array | undefined => {
    const inside = blocks.filter(({ address, bytes }) => bytes.length > 0 && address >= start && address < limit);
    if (inside.length === 0) return undefined;
    const end = inside.reduce((last, { address, bytes }) => Math.max(last, address + bytes.length), start);
    if (end > limit) throw new FormatError(`its contents reach ${hex(end)}, past the end of any AVR's memory`);
    const image = new Uint8Array(end - start).fill(0xff);
    for (const { address, bytes } of inside) image.set(bytes, address - start);
    return image;
  };
  const flash = memory(MemoryBase.flash, MemoryBase.data);
  if (flash === undefined) throw new FormatError('it holds no code for the flash');
  return { flash, eeprom: memory(MemoryBase.eeprom, FUSES_BASE), fuses: memory(FUSES_BASE, LOCK_BITS_BASE) };
}
