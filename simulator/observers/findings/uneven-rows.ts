import { formatQuantity } from '../../../project/quantities';
import type { DisplayLayout } from '../../../protocol/board';
import type { LightWindow } from '../observed-board';
import { capitalized, pinLabel } from '../wording';
import type { Rule } from './rule';
import { lastingOverlap, lineNumber, lineOfLed, lineWord, onSteadyScans } from './steady-scans';

const CLEARLY_LONGER = 1.4;
/** One long turn, as when a new picture is drawn, is not seen as a brighter line. */
const WINDOWS_IN_A_ROW = 3;

export const unevenRows: Rule = ({ board, reporter, remember }) => {
  for (const display of board.displays) {
    const { layout } = display;
    const part = layout.name;
    const streak = remember({ line: -1, windows: 0 });
    onSteadyScans(display, (window) => {
      // Lines that are selected together have no turns to compare, and a finding of their own.
      if (lastingOverlap(window) !== undefined) return;
      const { lineDuty, scans, seconds } = window;
      const { longest, shortest } = extremeLines(layout, window);
      const ratio = longest < 0 ? 1 : lineDuty[longest] / lineDuty[shortest];
      const isUneven = ratio >= CLEARLY_LONGER && isBrighter(layout, window, longest, shortest);
      // Where several lines are long, jitter decides which is the longest.
      const continues = streak.line >= 0 && lineDuty[streak.line] >= lineDuty[shortest] * CLEARLY_LONGER;
      streak.windows = !isUneven ? 0 : continues ? streak.windows + 1 : 1;
      streak.line = longest;
      if (streak.windows < WINDOWS_IN_A_ROW || scans === 0 || !reporter.isNews(part)) return;

      const word = lineWord(window);
      const name = (line: number): string => `${word} ${lineNumber(layout, window, line)}`;
      const time = (line: number): string => formatQuantity((lineDuty[line] * seconds) / scans, 'seconds');
      const message =
        `${capitalized(name(longest))} of ${pinLabel({ part })} is on for ${time(longest)} in each scan and ` +
        `${name(shortest)} for ${time(shortest)}, so it gets ${ratio.toFixed(1)} times the light. Give each ${word} ` +
        'the same time: scan from a timer interrupt, or turn the display off during other work.';
      reporter.report(part, { severity: 'warning', message, part, cycle: window.to, origin: window.scanOrigin });
    });
  }
};

/** Only lines that show something count: the time of a dark one cannot be seen. */
function extremeLines(layout: DisplayLayout, window: LightWindow): { longest: number; shortest: number } {
  const { duty, strayDuty, lineDuty } = window;
  let [longest, shortest] = [-1, -1];
  for (let led = 0; led < duty.length; led++) {
    if (duty[led] <= 2 * strayDuty[led]) continue;
    const line = lineOfLed(layout, window, led);
    if (longest < 0 || lineDuty[line] > lineDuty[longest]) longest = line;
    if (shortest < 0 || lineDuty[line] < lineDuty[shortest]) shortest = line;
  }
  return { longest, shortest };
}

/** Firmware that lights one LED at a time, or makes up for a shared resistor, rightly gives fuller lines longer. */
function isBrighter(layout: DisplayLayout, window: LightWindow, line: number, other: number): boolean {
  return [window.duty, window.meanMilliamps].every((byLed) => {
    const brightestOn = (wanted: number): number =>
      byLed.reduce((most, value, led) => (value > most && lineOfLed(layout, window, led) === wanted ? value : most), 0);
    return brightestOn(line) >= brightestOn(other) * CLEARLY_LONGER;
  });
}
