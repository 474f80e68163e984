import { hex } from './addresses';
import { FormatError } from './format-error';

const MAX_LEB128_BYTES = 10;
/** Far more than any name or macro. It bounds the cost of many references into one string that never ends. */
const MAX_STRING_BYTES = 0x4000;
const utf8 = new TextDecoder('utf-8', { fatal: true });
const latin1 = new TextDecoder('latin1');

/** Compilers copy names and paths as bytes, so those from an older system need not be UTF-8. */
export function decodeText(bytes: Uint8Array): string {
  try {
    return utf8.decode(bytes);
  } catch {
    return latin1.decode(bytes);
  }
}

/** Reads little-endian values in order. Every read is checked, and an error names the part and the offset. */
export class ByteCursor {
  constructor(
    private readonly source: Uint8Array,
    /** What the bytes are, for errors: `.debug_line`. */
    private readonly title: string,
    public offset = 0,
    readonly end = source.length,
  ) {
    if (!(offset >= 0 && offset <= end)) this.fail('this offset is past the end');
  }

  get isAtEnd(): boolean {
    return this.offset >= this.end;
  }

  fail(reason: string): never {
    throw new FormatError(`${this.title} at ${hex(this.offset)}: ${reason}`);
  }

  /** Another cursor on the same bytes. */
  at(offset: number): ByteCursor {
    return new ByteCursor(this.source, this.title, offset, this.end);
  }

  /** Passes over `length` bytes, and gives a cursor that is held to them. Its offsets count as this one's do. */
  take(length: number): ByteCursor {
    const start = this.skip(length);
    return new ByteCursor(this.source, this.title, start, start + length);
  }

  /** Returns where the skipped bytes start. */
  skip(length: number): number {
    const start = this.offset;
    const left = this.end - start;
    if (!(length >= 0 && length <= left)) this.fail(`${length} bytes are needed, but ${left} are left`);
    this.offset += length;
    return start;
  }

  bytes(length: number): Uint8Array {
    return this.source.subarray(this.skip(length), this.offset);
  }

  u8(): number {
    return this.source[this.skip(1)];
  }

  u16(): number {
    return this.unsigned(2);
  }

  u32(): number {
    return this.unsigned(4);
  }

  /** Exact up to 2^53, which is enough for any size, offset or address. */
  unsigned(length: number): number {
    const start = this.skip(length);
    let value = 0;
    for (let at = start + length - 1; at >= start; at--) value = value * 256 + this.source[at];
    return value;
  }

  signed(length: 1 | 2 | 4): number {
    const spareBits = 32 - 8 * length;
    return (this.unsigned(length) << spareBits) >> spareBits;
  }

  uleb(): number {
    const first = this.u8();
    if (first < 0x80) return first;
    this.offset--;
    return Number(this.bigLeb(false));
  }

  sleb(): number {
    return Number(this.bigLeb(true));
  }

  bigLeb(isSigned: boolean): bigint {
    let value = 0n;
    for (let index = 0; index < MAX_LEB128_BYTES; index++) {
      const byte = this.u8();
      value |= BigInt(byte & 0x7f) << BigInt(7 * index);
      if (byte < 0x80) return isSigned ? BigInt.asIntN(7 * (index + 1), value) : value;
    }
    return this.fail('a number has more than 64 bits');
  }

  /** Up to a zero byte. */
  string(): string {
    const rest = this.source.subarray(this.offset, Math.min(this.end, this.offset + MAX_STRING_BYTES));
    const length = rest.indexOf(0);
    if (length < 0) this.fail('a string does not end');
    this.offset += length + 1;
    return decodeText(rest.subarray(0, length));
  }
}

export function littleEndianValue(bytes: Uint8Array): bigint {
  return bytes.reduceRight((value, byte) => (value << 8n) | BigInt(byte), 0n);
}

/** The low `length` bytes of `value`, in two's complement. */
export function littleEndianBytes(value: bigint, length: number): Uint8Array {
  return Uint8Array.from({ length }, (_, index) => Number((value >> BigInt(8 * index)) & 0xffn));
}
