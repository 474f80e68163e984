import type { Shown } from '../inspection/inspection';
import type { Instant } from '../pause';

/** The differences are negative after going back. */
export function stopwatchVariables(previous: Instant, now: Instant): Shown[] {
  return [
    { name: 'Cycles since last stop', text: String(now.cycles - previous.cycles) },
    { name: 'Time since last stop', text: microseconds(now.seconds - previous.seconds) },
    { name: 'Cycles since power-on', text: String(now.cycles) },
    { name: 'Time since power-on', text: microseconds(now.seconds) },
  ];
}

function microseconds(seconds: number): string {
  return `${Number((seconds * 1e6).toFixed(4))} µs`;
}
