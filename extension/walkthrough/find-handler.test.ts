import path from 'node:path';
import { expect, test } from 'vitest';
import { folderWith } from '../../test/support/projects';
import { findScanHandler } from './find-handler';

function find(files: Record<string, string | Uint8Array>) {
  const folder = folderWith(files);
  const handler = findScanHandler(Object.keys(files).map((name) => path.join(folder, name)));
  return handler && `${handler.vector} ${path.basename(handler.file)}:${handler.line + 1}`;
}

test("a timer's handler comes before others, and one in a comment does not count", () => {
  const scan = '/*\nISR(TIMER2_OVF_vect) {\n*/\n// ISR(TIMER1_OVF_vect)\nISR (TIMER0_OVF_vect) {\n  scan();\n}\n';
  const serial = 'ISR(USART_RX_vect) { key = UDR0; }\n';
  expect(find({ 'a.c': serial, 'b.c': scan })).toBe('TIMER0_OVF_vect b.c:6');
  expect(find({ 'b.c': Buffer.from(`\ufeff${scan.replaceAll('\n', '\r\n')}`, 'utf16le') })).toBe(
    'TIMER0_OVF_vect b.c:6',
  );
  expect(find({ 'a.c': serial })).toBe('USART_RX_vect a.c:1');
  expect(find({ 'a.c': 'int main(void) {}\n' })).toBeUndefined();
});
