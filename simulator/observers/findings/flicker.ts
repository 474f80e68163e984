import { formatQuantity } from '../../../project/quantities';
import { pinLabel } from '../wording';
import type { Rule } from './rule';
import { lineWord, onSteadyScans } from './steady-scans';

const STEADY_HZ = 50;
/** A scan that is timed for 50 Hz measures a hair less whenever its interrupt comes late. */
const TOLERANCE = 0.998;

export const flicker: Rule = ({ board, reporter }) => {
  for (const display of board.displays) {
    const part = display.layout.name;
    onSteadyScans(display, (window) => {
      const { refreshHz } = window;
      if (window.scans === 0 || refreshHz >= STEADY_HZ * TOLERANCE || !reporter.isNews(part)) return;
      const [scan, steadyScan] = [refreshHz, STEADY_HZ].map((hz) => formatQuantity(1 / hz, 'seconds'));
      const message =
        `${pinLabel({ part })} refreshes at ${formatQuantity(refreshHz, 'hertz')}, and the eye sees flicker below ` +
        `${STEADY_HZ} Hz. A whole scan takes ${scan}: give each ${lineWord(window)} less time, to bring it under ${steadyScan}.`;
      reporter.report(part, { severity: 'warning', message, part, cycle: window.to, origin: window.scanOrigin });
    });
  }
};
