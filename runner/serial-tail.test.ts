import { expect, test } from 'vitest';
import { MAX_SERIAL_BYTES, SerialTail } from './serial-tail';

function tailOf(bytes: Uint8Array) {
  const tail = new SerialTail();
  for (const byte of bytes) tail.add(byte);
  return tail;
}

test('UTF-8 is text, even when the run ends inside a character; other bytes stay as they are', () => {
  expect(tailOf(Buffer.from('25 °C 表').subarray(0, -1)).text()).toBe('25 °C ');
  expect(tailOf(Buffer.from([0x41, 0xff, 0x00])).text()).toBe('A\xff\0');
  expect(tailOf(Buffer.from([0x41, 0xe9])).text()).toBe('A\xe9');
});

test('of a flood, the end is kept', () => {
  const tail = tailOf(Buffer.from(`${'é'.repeat(MAX_SERIAL_BYTES)}end`));
  expect(tail.droppedBytes).toBe(MAX_SERIAL_BYTES + 3);
  expect(tail.text() === `${'é'.repeat(MAX_SERIAL_BYTES / 2 - 2)}end`).toBe(true);
});
