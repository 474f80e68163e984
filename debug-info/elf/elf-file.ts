import type { LinearAddress } from '../addresses';
import type { MemoryImage } from '../memory-image';

/** A linked AVR program. Its flash use is `flash.length`. */
export interface ElfFile extends MemoryImage {
  /** The SRAM that .data, .bss and .noinit take, in bytes. */
  readonly staticRamBytes: number;
  /** The first data address past them, without the 0x800000. */
  readonly staticDataEnd?: number;
  /** The chip that it was linked for, by its avr-gcc name. avr-libc notes it since version 2.0. */
  readonly device?: string;
  /** The instruction set's number in avr-gcc: 4 for `avr4`. */
  readonly architecture: number;
  readonly symbols: readonly ElfSymbol[];
  /** The contents of each section, by name. */
  readonly sections: ReadonlyMap<string, Uint8Array>;
  /** Why sections or symbols are missing. The firmware can run without them. */
  readonly damage: readonly string[];
}

export interface ElfSymbol {
  /** As the linker knows it, so mangled for C++. */
  readonly name: string;
  readonly address: LinearAddress;
  readonly size: number;
  /** A `label` is a place with no stated type, as in assembly. A `constant` is a number, not a place. */
  readonly kind: 'function' | 'object' | 'label' | 'constant';
  readonly binding: 'local' | 'global' | 'weak';
}
