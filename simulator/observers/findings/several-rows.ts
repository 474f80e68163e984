import { formatQuantity } from '../../../project/quantities';
import { capitalized, listInWords, pinLabel } from '../wording';
import type { Rule } from './rule';
import { lineNumber, lineWord, onSteadyScans } from './steady-scans';

/** Shorter overlaps come from switching lines one after the other, and show as ghosting. */
const TRANSIENT_SECONDS = 50e-6;
const MOST_LINES_NAMED = 4;

export const severalRows: Rule = ({ board, reporter }) => {
  for (const display of board.displays) {
    const part = display.layout.name;
    onSteadyScans(display, (window) => {
      const { overlap } = window;
      if (overlap === undefined || overlap.seconds <= TRANSIENT_SECONDS || !reporter.isNews(part)) return;
      const word = lineWord(window);
      const numbers = [...new Set(overlap.lines.map((line) => lineNumber(display.layout, window, line)))];
      const lines =
        numbers.length > MOST_LINES_NAMED ? `${numbers.length} ${word}s` : `${word}s ${listInWords(numbers)}`;
      const message =
        `${capitalized(lines)} of ${pinLabel({ part })} are selected together for ` +
        `${formatQuantity(overlap.seconds, 'seconds')}, so each shows the same pattern. Select one ${word} at a time: ` +
        `turn the last one off, and check which level selects a ${word}.`;
      reporter.report(part, { severity: 'warning', message, part, cycle: overlap.cycle, origin: overlap.origin });
    });
  }
};
