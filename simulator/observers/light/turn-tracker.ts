import type { Stateful } from '../../stateful';
import type { Cycle } from '../../units';
import type { Selection } from './selection';

/** A turn this long always counts. A shorter one is taken for a bit rippling past, if the usual turn is much longer. */
const SURE_TURN_CYCLES = 512;
const RIPPLE_RATIO = 5.7;
const FORGETTING = 1 / 32;

/** What a change of selection ended. */
export const Ended = { nothing: 0, turn: 1, sweep: 2 } as const;
export type Ended = (typeof Ended)[keyof typeof Ended];

class Turns {
  /** The turn in progress: its line, its span, and how many lines it selects. */
  line = -1;
  start: Cycle = 0;
  lastSelected: Cycle = 0;
  width = 0;
  usualCycles = 0;
  /** The line of the last turn that counted. */
  lastLine = -1;
  /** The sweep in progress, and the last whole one. */
  turns = 0;
  widths = 0;
  sweptTurns = 0;
  sweptWidths = 0;
  /** For how long nothing was selected in the sweep in progress, and for what share of the last. */
  lastChange: Cycle = 0;
  sweepStart: Cycle = 0;
  darkCycles = 0;
  sweptDarkShare = 0;
}

type State = readonly [Turns, Uint8Array];

/**
 * Follows one side of a display as if it were the scanned one. A turn lasts from one newly selected line to the next,
 * whatever the gaps, so blanking, PWM and several passes on one line are all one turn. A sweep is over when a line has
 * had its second turn.
 */
export class TurnTracker implements Stateful<State> {
  private readonly now = new Turns();
  private readonly visited: Uint8Array;

  constructor(private readonly selection: Selection) {
    this.visited = new Uint8Array(selection.lines.length);
  }

  /** In the last sweep. */
  get turns(): number {
    return this.now.sweptTurns;
  }

  /** How many lines a turn of the last sweep selected, on average. */
  get width(): number {
    return this.now.sweptWidths / Math.max(1, this.now.sweptTurns);
  }

  /** The share of the last sweep in which no line was selected. */
  get darkShare(): number {
    return this.now.sweptDarkShare;
  }

  /** Updates the selection, which is stale. */
  update(cycle: Cycle): Ended {
    const { selection, now } = this;
    if (selection.count > 0) now.lastSelected = cycle;
    else now.darkCycles += cycle - now.lastChange;
    now.lastChange = cycle;
    selection.update();
    if (selection.count === 0) return Ended.nothing;
    let ended: Ended = Ended.nothing;
    if (selection.newcomer >= 0) {
      ended = this.endTurn(cycle);
      now.line = selection.newcomer;
      now.start = cycle;
    }
    now.width = selection.count;
    return ended;
  }

  saveState(): State {
    return [{ ...this.now }, this.visited.slice()];
  }

  restoreState([turns, visited]: State): void {
    Object.assign(this.now, turns);
    this.visited.set(visited);
  }

  private endTurn(cycle: Cycle): Ended {
    const { now, visited } = this;
    if (now.line < 0) return Ended.nothing;
    const cycles = now.lastSelected - now.start;
    const remembered = now.usualCycles - (cycle - now.start) * FORGETTING;
    now.usualCycles = Math.min(SURE_TURN_CYCLES * RIPPLE_RATIO, Math.max(cycles, remembered));
    if (cycles * RIPPLE_RATIO < now.usualCycles || now.line === now.lastLine) return Ended.nothing;
    now.lastLine = now.line;
    const isSecondTurn = visited[now.line] === 1;
    if (isSecondTurn) {
      now.sweptTurns = now.turns;
      now.sweptWidths = now.widths;
      now.sweptDarkShare = now.darkCycles / (cycle - now.sweepStart);
      now.sweepStart = cycle;
      now.turns = now.widths = now.darkCycles = 0;
      for (let line = 0; line < visited.length; line++) visited[line] = 0;
    }
    visited[now.line] = 1;
    now.turns++;
    now.widths += now.width;
    return isSecondTurn ? Ended.sweep : Ended.turn;
  }
}
