import { expect, test } from 'vitest';
import { inspectSource, templateFile } from '../support/debug-target';
import { tableOf } from './manual';

const declarations = `
struct node { struct node *next; struct { int x, y; } at; } last = {0, {1, 2}}, first = {&last, {3, 4}}, *head = &first;
uint8_t *buffer = green;
`;

test('every expression in the table of docs/expressions.md has the value that it should', () => {
  const target = inspectSource(
    templateFile('main.c') + declarations,
    { mcu: 'atmega88', clockHz: 1_000_000, flags: ['-Og'] },
    templateFile('scanline.json'),
  );
  target.runToLine('spi_send(green[row]);');
  const cells = tableOf('docs/expressions.md', 'Expression').map(([cell]) => cell.replace(/^`|`$/g, ''));
  const values = cells.flatMap((cell) => cell.split('`, `')).map((text) => [text, target.text(text)]);
  const compilersChoice = expect.stringMatching(/^\d/);
  expect(Object.fromEntries(values)).toEqual({
    'red[row]': '7 (0x07)',
    'head->next->at.y': '2',
    'SPSR & _BV(SPIF)': '128',
    'SPCR.MSTR': '1',
    TCNT1: '0 (0x0000)',
    'red.latch': '0 (0x00)',
    'rows.shift': '7 (0x07)',
    'red.Q3': '0 (floating)',
    PB2: '0 (low)',
    SCK: '1 (high)',
    D11: '1 (high)',
    r24: compilersChoice,
    Z: compilersChoice,
    SP: compilersChoice,
    PC: compilersChoice,
    'SREG.I': '0',
    cycles: String(target.core.cycles),
    'cathodes,b': '0b11111110',
    'red,x': '{0x07, 0x06, 0x04, 0x01, 0x03, 0x05, 0x0f, 0x11}',
    'PORTB,d': '34',
    '*(uint8_t (*)[8])buffer': '{103, 246, 244, 96, 0, 0, 0, 0}',
    'row = 3': '3 (0x03)',
    'PORTB ^= _BV(PB2)': '38 (0x26: PORTB5 PORTB2 PORTB1)',
  });
});
