/** CPU cycles since power-on. A reset does not set it back. */
export type Cycle = number;
/** A place in flash, in 16-bit words, as the program counter counts. */
export type FlashWord = number;
/** A place in flash, in bytes, as ELF and DWARF count. */
export type FlashByte = number;
/** A place in data space: registers from 0, I/O from 0x20, then SRAM. */
export type DataAddress = number;
