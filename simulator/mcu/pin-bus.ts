import type { Cycle } from '../units';

/** Ports B, C and D are 0, 1 and 2, and a pin's index is its port times 8 plus its bit. */
export const PORT_LETTERS = 'BCD';
export const MCU_PIN_COUNT = PORT_LETTERS.length * 8;

export function mcuPinIndex(name: string): number {
  return PORT_LETTERS.indexOf(name[1]) * 8 + Number(name[2]);
}

/** The world outside the chip, as the chip sees it. */
export interface PinBus {
  /**
   * What the chip puts on its pins from `cycle` on, one bit for each pin index. A pin in `outputs` is driven to its
   * bit of `high`. Any other pin has its pull-up on when its bit of `high` is set, and floats otherwise. Called only on
   * a change, with all pins that move together, and with cycles that never go back. The bus settles before it returns,
   * and reports any input that changed as a result.
   */
  drive(outputs: number, high: number, cycle: Cycle): void;
  /** Whether nothing but the chip can ever drive the pin with this index. */
  isOnlyDriver?(pin: number): boolean;
}
