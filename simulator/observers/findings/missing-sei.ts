import { repeatEvery } from '../records/repeat-every';
import type { Rule } from './rule';
import { handlerOf, originAt } from './vector-table';

const SEI_OPCODE = 0x9478;
const WINDOW_SECONDS = 0.05;

/** Start-up may take any time, so only a program with no `sei` at all is suspected. */
export const missingSei: Rule = ({ board, reporter, interrupts, remember }) => {
  const { mcu, layout } = board;
  const { core } = mcu;
  if (core.cpu.progMem.subarray(0, core.shape.flashBytes / 2).includes(SEI_OPCODE)) return;
  // One bit for each vector.
  const seen = remember({ pending: 0 });

  repeatEvery(mcu, WINDOW_SECONDS, (cycle) => {
    const waiting = seen.pending & core.interrupts.pending;
    seen.pending = core.interrupts.pending;
    // A write to SREG can turn them on too.
    if (waiting === 0 || core.cpu.interruptsEnabled || interrupts.tallies.some(({ entries }) => entries > 0)) return;
    const vector = layout.vectors.findIndex((_, at) => (waiting >> at) & 1 && handlerOf(core, at) !== undefined);
    if (vector < 0 || !reporter.isNews('sei')) return;
    const message =
      `\`${layout.vectors[vector]}\` is enabled and waiting, but its handler never runs, because interrupts are off. ` +
      'Call `sei()` after the set-up, before the main loop.';
    reporter.report('sei', { severity: 'warning', message, cycle, origin: originAt(handlerOf(core, vector)) });
  });
};
