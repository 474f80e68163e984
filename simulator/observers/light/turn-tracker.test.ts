import { expect, test } from 'vitest';
import { observe, projectInRepository } from '../../../test/support/observed-run';

test('firmware that latches after every byte is still seen to scan, and its ghosts are found', () => {
  const { code, board } = projectInRepository('firmware-templates/spi-595-bicolor');
  const latch = 'PORTB &= ~_BV(LATCH_PIN);\nPORTB |= _BV(LATCH_PIN); /* too early */';
  const run = observe(code.replace('SPIF);', `SPIF);\n${latch}`), { board, flags: ['-Og'] }).until(0.2);
  expect(run.analysis.measurements().displays[0]).toMatchObject({
    scannedBy: 'rows',
    refreshHz: expect.closeTo(61, 0),
  });
  expect(run.analysis.findings().find(({ rule }) => rule === 'ghosting')).toMatchObject({
    severity: 'warning',
    source: { line: run.line('too early') },
  });
});
