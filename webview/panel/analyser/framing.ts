// Chooses the stretch of the trace to show. A frame counts from an anchor: the trigger, the start of the latest run of
// transfers, or the present. So a running trace stands still under zooming, panning and cursors.
import type { Transfer } from '../../../protocol/analysis';
import type { Frame } from '../host/view-state';

const TICK_LABEL_PIXELS = 48;
const LEAST_SPAN = 4;
const MOST_SECONDS = 600;
/** A pause of this many bytes' time, and at least that many cycles, ends a burst. */
const GAP_BYTES = 3;
const LEAST_GAP_CYCLES = 150;
/** Room before and after a burst, as shares of it, for the interrupt's entry and the latch. */
const LEAD = 0.16;
const TAIL = 0.26;
const LEAST_TAIL_CYCLES = 56;
/** Enough for a sketch's `digitalWrite`. */
const LEAST_TAIL_SECONDS = 7e-6;

/** Transfers that follow one another closely, such as those for one row. */
export interface Burst {
  readonly from: number;
  readonly to: number;
  /** After this cycle, no transfer can join it. */
  readonly overAt: number;
}

/** Oldest first. A burst is cut after `mostBytes`, so that each byte stays wide enough to read. */
export function findBursts(transfers: readonly Transfer[], mostBytes: number): Burst[] {
  const groups: { members: Transfer[]; overAt: number }[] = [];
  for (const transfer of transfers) {
    const overAt = transfer.to + Math.max(LEAST_GAP_CYCLES, GAP_BYTES * (transfer.to - transfer.from));
    const last = groups.at(-1);
    if (last && transfer.from <= last.overAt) {
      last.members.push(transfer);
      last.overAt = overAt;
    } else {
      groups.push({ members: [transfer], overAt });
    }
  }
  return groups.map(({ members, overAt }) => {
    const shown = members.slice(-mostBytes);
    return { from: shown[0].from, to: shown[shown.length - 1].to, overAt };
  });
}

/** Wide enough for the longest of the last few bursts, so that the scale stays put while the newest one grows. */
export function frameBursts(bursts: readonly Burst[], clockHz: number): Frame {
  const length = Math.max(LEAST_SPAN, ...bursts.slice(-16).map(({ from, to }) => to - from));
  const lead = Math.round(length * LEAD);
  const tail = Math.round(Math.max(LEAST_TAIL_CYCLES, LEAST_TAIL_SECONDS * clockHz, length * TAIL));
  return { offset: -lead, span: lead + length + tail };
}

/** `factor` below 1 zooms in. The cycle at `pivot`, a share of the width, stays where it is. */
export function zoomFrame({ offset, span }: Frame, factor: number, pivot: number, clockHz: number): Frame {
  const zoomed = Math.max(LEAST_SPAN, Math.min(MOST_SECONDS * clockHz, span * factor));
  return { offset: offset + (span - zoomed) * pivot, span: zoomed };
}

/** Keeps a frame that the user moves from sliding further past the present, or before power-on, than it was. */
export function keepInTime(moved: Frame, before: Frame, anchor: number, now: number): Frame {
  const { span } = moved;
  const latestEnd = Math.max(now - anchor + span * 0.1, before.offset + before.span);
  const earliestEnd = Math.min(-anchor + span * 0.1, latestEnd);
  return { offset: Math.max(earliestEnd, Math.min(latestEnd, moved.offset + span)) - span, span };
}

/** Round times from the anchor, in seconds, as many as can be labelled in `width` pixels. */
export function rulerTicks({ offset, span }: Frame, clockHz: number, width: number): number[] {
  // Far from the anchor, labels have more digits.
  const spacing = Math.abs(offset) > 10 * span ? 2 * TICK_LABEL_PIXELS : TICK_LABEL_PIXELS;
  const rough = Math.max(1, span / Math.max(1, width / spacing)) / clockHz;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= rough * 0.999) ?? 10);
  const ticks: number[] = [];
  for (let index = Math.ceil(offset / clockHz / step); index * step * clockHz <= offset + span; index++) {
    ticks.push(index * step);
  }
  return ticks;
}
