import { expect, it } from 'vitest';
import { appendSerial, MOST_SERIAL_BYTES, serialAsText } from './serial-log';

it('joins what follows, replaces what was rewound, and starts again after a gap', () => {
  const log = { from: 10, bytes: [1, 2, 3] };
  expect(appendSerial(log, { from: 13, bytes: [4] })).toEqual({ from: 10, bytes: [1, 2, 3, 4] });
  expect(appendSerial(log, { from: 11, bytes: [9] })).toEqual({ from: 10, bytes: [1, 9] });
  expect(appendSerial(log, { from: 20, bytes: [9] })).toEqual({ from: 20, bytes: [9] });
});

it('drops the oldest bytes', () => {
  const { from, bytes } = appendSerial(
    { from: 0, bytes: [1, 2] },
    { from: 2, bytes: Array(MOST_SERIAL_BYTES - 1).fill(0) },
  );
  expect([from, bytes[0], bytes.length]).toEqual([1, 2, MOST_SERIAL_BYTES]);
});

it('shows control characters, and waits for the rest of a character', () => {
  expect(serialAsText([...Buffer.from('a\r\nb\rc\0\x1bé'), 0xc3])).toBe('a\nb\nc␀␛é');
});
