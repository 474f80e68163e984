import type { Mcu } from '../../mcu/mcu';
import { RingPosition } from './ring-position';

export const SERIAL_BYTES_KEPT = 2 ** 20;

/** The newest bytes that the USART has sent. */
export class SerialLog {
  readonly position = new RingPosition(SERIAL_BYTES_KEPT);
  private readonly bytes = new Uint8Array(SERIAL_BYTES_KEPT);

  constructor(mcu: Mcu) {
    mcu.signals.serialSent.on((byte) => {
      this.bytes[this.position.take()] = byte;
    });
  }

  since(offset: number): { from: number; bytes: Uint8Array } {
    const { position } = this;
    const from = Math.min(Math.max(Math.floor(offset) || 0, position.oldest), position.written);
    return {
      from,
      bytes: new Uint8Array(position.written - from).map((_, at) => this.bytes[position.slotOf(from + at)]),
    };
  }
}
