import type { SourceLocation } from '../protocol/snapshot';
import type { DataAddress, FlashByte } from './units';

/** What is programmed into the chip. */
export interface FirmwareImage {
  readonly flash: Uint8Array;
  readonly eeprom?: Uint8Array;
}

/** An image, and what its debug information tells. The simulator reads no ELF itself. */
export interface Firmware extends FirmwareImage {
  /** The first address past .data, .bss and .noinit. */
  readonly staticDataEnd?: DataAddress;
  /** Where malloc keeps the end of the heap (`__brkval`), when it is linked in. */
  readonly heapEndPointer?: DataAddress;
  /** `F_CPU`, when the source sets it. */
  readonly declaredClock?: { readonly hz: number; readonly source?: SourceLocation };
  /** The best line for an instruction and its callers, innermost first: the user's own code before a library's. */
  locate?(callChain: readonly FlashByte[]): SourceLocation | undefined;
}
