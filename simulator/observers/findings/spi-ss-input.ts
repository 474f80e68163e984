import { HIGH, netOfMcuPin, SpiPin } from '../wiring';
import type { Rule } from './rule';

export const spiSsInput: Rule = ({ board, reporter }) => {
  const net = netOfMcuPin(board.layout, SpiPin.select);
  board.mcu.signals.spiSsIsInput.on((origin, cycle) => {
    // The datasheet allows an input that is held high, by its pull-up or from outside.
    if (board.level(net) === HIGH || !reporter.isNews(net)) return;
    const message =
      `/SS (\`${SpiPin.select}\`) is an input while the SPI is master, and nothing holds it high. Whenever it reads ` +
      `low, the SPI turns into a slave and stops sending. Make ${SpiPin.select} an output before enabling the SPI.`;
    reporter.report(net, { severity: 'warning', message, cycle, origin });
  });
};
