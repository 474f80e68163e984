import MemoryMap from 'nrf-intel-hex';
import { hex } from './addresses';
import { FormatError } from './format-error';
import { assembleImage, type MemoryBlock, type MemoryImage } from './memory-image';

const RecordType = { data: 0, end: 1, segment: 2, segmentStart: 3, upperAddress: 4, linearStart: 5 } as const;
/** The length, two of address, the type and the checksum. */
const FRAMING_BYTES = 5;

/**
 * Throws a `FormatError` with the line. The library's reader is not used: it names no line, and it refuses the blank
 * lines and trailing spaces that avrdude accepts.
 */
export function readIntelHex(text: string): MemoryImage {
  const blocks: MemoryBlock[] = [];
  let base = 0;
  let hasEnded = false;
  for (const [index, untrimmed] of text.split(/\r\n|\r|\n/).entries()) {
    // DOS tools end a file with Ctrl-Z.
    const line = untrimmed.replaceAll('\x1a', '').trim();
    if (line === '') continue;
    const fail = (reason: string): never => {
      throw new FormatError(reason, index + 1);
    };
    if (hasEnded) fail('there is more after the end-of-file record');
    const record = readRecord(line, fail);
    const type = record[3];
    const data = record.subarray(4, -1);
    if (type === RecordType.data) {
      blocks.push({ address: base + record[1] * 256 + record[2], bytes: data });
    } else if (type === RecordType.segment || type === RecordType.upperAddress) {
      if (data.length !== 2) fail(`an address record has ${data.length} bytes, not 2`);
      base = (data[0] * 256 + data[1]) * (type === RecordType.segment ? 0x10 : 0x10000);
    } else if (type === RecordType.end) {
      hasEnded = true;
    } else if (type !== RecordType.segmentStart && type !== RecordType.linearStart) {
      fail(`Intel HEX has no record type ${type}`);
    }
  }
  if (!hasEnded) throw new FormatError(text.trim() === '' ? 'it is empty' : 'it stops before its end-of-file record');
  return assembleImage(blocks);
}

function readRecord(line: string, fail: (reason: string) => never): Uint8Array {
  if (!line.startsWith(':')) fail('the line does not start with ":", as Intel HEX records do');
  const stray = /[^0-9a-f]/i.exec(line.slice(1));
  if (stray) fail(`${JSON.stringify(stray[0])} is not a hex digit`);
  const digits = line.length - 1;
  const expected = 2 * (FRAMING_BYTES + (Number.parseInt(line.slice(1, 3), 16) || 0));
  if (digits !== expected) fail(`the record has ${digits} hex digits, but its length field needs ${expected}`);
  const record = Buffer.from(line.slice(1), 'hex');
  const stated = record[record.length - 1];
  const checksum = (stated - record.reduce((sum, byte) => sum + byte, 0)) & 0xff;
  if (stated !== checksum) fail(`the checksum is ${hex(stated, 2)}, but the bytes give ${hex(checksum, 2)}`);
  return record;
}

/** One memory, from address 0. */
export function writeIntelHex(bytes: Uint8Array): string {
  return `${new MemoryMap([[0, bytes]]).asHexString()}\n`;
}
