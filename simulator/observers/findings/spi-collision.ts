import type { Rule } from './rule';

export const spiCollision: Rule = ({ board, reporter, spi }) => {
  board.mcu.signals.spiCollided.on((origin, cycle) => {
    if (!reporter.isNews('SPDR')) return;
    const { from, to } = spi.latest;
    const message =
      `SPDR is written ${cycle - from} cycles into a transfer that takes ${to - from}, so the new byte is lost and ` +
      'WCOL is set. Wait for SPIF in SPSR before writing the next byte.';
    reporter.report('SPDR', { severity: 'error', message, cycle, origin });
  });
};
