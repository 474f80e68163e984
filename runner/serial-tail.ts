export const MAX_SERIAL_BYTES = 1024 * 1024;

/** The last bytes that the firmware sent. A flood takes no more memory than this. */
export class SerialTail {
  private readonly ring = new Uint8Array(MAX_SERIAL_BYTES);
  private sent = 0;

  add(byte: number): void {
    this.ring[this.sent++ % MAX_SERIAL_BYTES] = byte;
  }

  get droppedBytes(): number {
    return Math.max(0, this.sent - MAX_SERIAL_BYTES);
  }

  text(): string {
    const oldest = this.droppedBytes % MAX_SERIAL_BYTES;
    const bytes = Buffer.concat([this.ring.subarray(oldest, this.sent), this.ring.subarray(0, oldest)]);
    return decodeSerial(bytes, this.droppedBytes > 0);
  }
}

/** As UTF-8 where all of it is that; otherwise one character for each byte, so that none is lost. */
export function decodeSerial(bytes: Uint8Array, isStartCut: boolean): string {
  // The ring's start and the run's end may each cut a character in two.
  const start = isStartCut ? bytes.subarray(0, 4).findIndex((byte) => (byte & 0xc0) !== 0x80) : 0;
  try {
    const decoder = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });
    const text = decoder.decode(bytes.subarray(Math.max(0, start)), { stream: true });
    if (Buffer.byteLength(text) === bytes.length || /\P{ASCII}/u.test(text)) return text;
  } catch {
    // Not UTF-8.
  }
  return Buffer.from(bytes).toString('latin1');
}
