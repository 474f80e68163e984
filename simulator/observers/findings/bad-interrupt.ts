import type { Rule } from './rule';
import { handlerOf, interruptedOrigin } from './vector-table';

export const badInterrupt: Rule = ({ board, reporter }) => {
  const { core } = board.mcu;
  const { vectors } = board.layout;
  const findUnhandled = (): boolean[] => vectors.map((_, vector) => handlerOf(core, vector) === undefined);
  let isUnhandled = findUnhandled();
  core.codeChanged.on(() => (isUnhandled = findUnhandled()));

  core.interruptEntered.on((vector, cycle) => {
    if (!isUnhandled[vector] || !reporter.isNews(vector)) return;
    const message =
      `\`${vectors[vector]}\` is enabled and has fired, but it has no handler, so the program starts again from the ` +
      `top. Add \`ISR(${vectors[vector]})\`, spelled just so, or leave that interrupt off.`;
    reporter.report(vector, { severity: 'error', message, cycle, origin: interruptedOrigin(core) });
  });
};
