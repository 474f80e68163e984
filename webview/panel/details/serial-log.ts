// The bytes that the firmware has sent, as far as the monitor keeps them.
import { formatHex } from '../format';

export const MOST_SERIAL_BYTES = 32_768;

export interface SerialLog {
  /** The offset of the first byte among all that were sent. */
  readonly from: number;
  readonly bytes: readonly number[];
}

/** Adds bytes, in place of any that the log has from there on: after a rewind, the firmware may send others. */
export function appendSerial(log: SerialLog, added: SerialLog): SerialLog {
  const joins = added.from >= log.from && added.from <= log.from + log.bytes.length;
  const bytes = joins ? log.bytes.slice(0, added.from - log.from).concat(added.bytes) : added.bytes;
  const dropped = Math.max(0, bytes.length - MOST_SERIAL_BYTES);
  return { from: (joins ? log.from : added.from) + dropped, bytes: bytes.slice(dropped) };
}

/** UTF-8 with any kind of line ending. Other control characters show as their pictures. */
export function serialAsText(bytes: readonly number[]): string {
  return new TextDecoder()
    .decode(Uint8Array.from(bytes), { stream: true })
    .replace(/\r\n|\n\r|\r/g, '\n')
    .replace(/[^\n\t -\uffff]/g, (control) => String.fromCharCode(0x2400 + control.charCodeAt(0)));
}

export function serialAsHex(bytes: readonly number[]): string {
  return bytes.map((byte) => formatHex(byte, 8)).join(' ');
}
