import type { Rule } from './rule';

export const oscillation: Rule = ({ board, reporter }) => {
  board.signals.oscillated.on((net, cycle) => {
    if (!reporter.isNews(net)) return;
    const message =
      `\`${board.layout.nets[net].name}\` never settles: the wiring feeds it back to an input that changes it again. ` +
      'Break the loop in "wires".';
    const part = board.driversOf(net)[0]?.part;
    reporter.report(net, { severity: 'error', message, part, cycle, origin: board.signals.origin });
  });
};
