import { quote } from '../../../project/nearest-name';
import { charType, floatType, promotedTypes } from '../avr-types';
import { InspectionError } from '../inspection';
import { constantCells, constantValue, type Value } from '../value';

const escapes = new Map(Object.entries({ a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13, e: 27 }));

/** An integer gets the first type that holds it, as in C, so `40000` is a `long` and `0x9C40` an `unsigned int`. */
export function numberLiteral(text: string): Value {
  if (/^(\d+\.\d*|\.\d+|\d+(?=e))(e[+-]?\d+)?[fl]?$/i.test(text))
    return constantValue(floatType, Number.parseFloat(text));
  const match = /^(0x[\da-f]+|0b[01]+|0[0-7]*|[1-9]\d*)(u?)(l{0,2})(u?)$/i.exec(text);
  if (match === null) throw new InspectionError(`${quote(text)} is not a number.`);
  const [, digits, unsignedFirst, longs, unsignedLast] = match;
  const value = BigInt(digits.replace(/^0(?=\d)/, '0o'));
  const isUnsigned = unsignedFirst + unsignedLast !== '';
  const type = promotedTypes.slice(2 * longs.length).find(({ size, encoding }) => {
    if (encoding === 'signed') return !isUnsigned && value < 1n << BigInt(8 * size - 1);
    return (isUnsigned || digits.startsWith('0') || size === 8) && value < 1n << BigInt(8 * size);
  });
  if (type === undefined) throw new InspectionError(`${quote(text)} does not fit in 64 bits.`);
  return constantValue(type, value);
}

/** A character in single quotes, or a string in double ones. */
export function quotedLiteral(text: string): Value {
  const parts = text.slice(1, -1).match(/\\x[\da-f]{1,2}|\\[0-7]{1,3}|\\.|[^\\]+/gis) ?? [];
  const bytes = parts.flatMap((part) =>
    part.startsWith('\\') ? escapedByte(part.slice(1)) : [...new TextEncoder().encode(part)],
  );
  if (text.startsWith('"')) {
    return {
      type: { kind: 'array', element: charType, length: bytes.length + 1 },
      place: constantCells(Uint8Array.of(...bytes, 0)),
    };
  }
  if (bytes.length !== 1) throw new InspectionError(`${text} is not one character of one byte.`);
  return constantValue(charType, BigInt(bytes[0]));
}

function escapedByte(escape: string): number {
  if (/^x./i.test(escape)) return Number.parseInt(escape.slice(1), 16);
  return /^[0-7]/.test(escape) ? Number.parseInt(escape, 8) : (escapes.get(escape) ?? escape.charCodeAt(0));
}
