import type { Rule } from './rule';

export const unmodelled: Rule = ({ board, reporter }) => {
  const { signals, core } = board.mcu;
  signals.unmodelled.on((feature, origin) => {
    if (!reporter.isNews(feature)) return;
    const message =
      `The firmware uses ${feature}, which is not simulated. What depends on it will differ from a real chip, so ` +
      'test that part on the board.';
    reporter.report(feature, { severity: 'warning', message, cycle: core.io.instructionEnd, origin });
  });
};
