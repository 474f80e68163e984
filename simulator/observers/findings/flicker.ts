import { formatQuantity } from '../../../project/quantities';
import { pinLabel } from '../wording';
import type { Rule } from './rule';
import { lineWord, onSteadyScans } from './steady-scans';

const STEADY_HZ = 50;
/** A scan that is timed for 50 Hz measures a hair less whenever its interrupt comes late. */
const TOLERANCE = 0.998;
/** Below this the eye follows the lines one by one, which may be just what is wanted. */
const MOVING_HZ = 5;

export const flicker: Rule = ({ board, reporter }) => {
  for (const display of board.displays) {
    const part = display.layout.name;
    onSteadyScans(display, (window) => {
      const { refreshHz } = window;
      if (window.scans === 0 || refreshHz >= STEADY_HZ * TOLERANCE) return;
      const isMoving = refreshHz < MOVING_HZ;
      const figure = isMoving ? 0 : 1;
      if (!reporter.isNews(part, figure)) return;

      const word = lineWord(window);
      const [scan, steadyScan] = [refreshHz, STEADY_HZ].map((hz) => formatQuantity(1 / hz, 'seconds'));
      const effect = isMoving
        ? `so its ${word}s are seen one after another`
        : `and the eye sees flicker below ${STEADY_HZ} Hz`;
      const message =
        `${pinLabel({ part })} refreshes at ${formatQuantity(refreshHz, 'hertz')}, ${effect}. A whole scan takes ` +
        `${scan}. For a steady picture, give each ${word} less time, to bring that under ${steadyScan}.`;
      const severity = isMoving ? 'info' : 'warning';
      reporter.report(part, { severity, message, part, cycle: window.to, origin: window.scanOrigin, figure });
    });
  }
};
