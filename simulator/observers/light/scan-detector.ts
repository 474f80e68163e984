import type { DisplayLayout } from '../../../protocol/board';
import { statefulGroup, type Stateful } from '../../stateful';
import type { Cycle } from '../../units';
import type { ScannedSide } from '../observed-board';
import type { Selection } from './selection';
import { SweepHistory } from './sweep-history';
import { Ended, TurnTracker } from './turn-tracker';

/** Whole scans are gathered until they take this long, which bounds the work for each second. */
const SHORTEST_WINDOW_SECONDS = 0.015;
/** The eye blurs what repeats within this time, and sees anything slower move. */
const BLUR_SECONDS = 0.07;
const SLOWEST_SWEEP_SECONDS = 10;

/** Where a change of the display's lines falls. A window that ends is followed by the next at once. */
export const Boundary = { none: 0, windowStarts: 1, windowEnds: 2 } as const;
export type Boundary = (typeof Boundary)[keyof typeof Boundary];

/** What can repeat: turns of the rows, turns of the columns, or the light coming and going, as with PWM. */
const ROWS = 0;
const COLUMNS = 1;
const PULSES = 2;
const NOTHING = -1;

class Rhythm {
  /** When its last sweep ended, and the display's running sums at that time. */
  endedAt = -Infinity;
  litSeconds = 0;
  content = 0;
  sweepSeconds = 0;
}

class Progress {
  /** The rhythm that windows follow. */
  leader = NOTHING;
  windowStart = 0;
  sweeps = 0;
  /** Of the last window that ended. */
  scans = 0;
  scanSeconds = 0;
  lastRowTurnAt = -Infinity;
  /** Running sums of how long anything was lit, and of the hashes of what was. */
  litSeconds = 0;
  content = 0;
  lastHash = 0;
  litCount = 0;
  isFading = true;
}

type State = readonly [Progress, readonly Rhythm[], unknown];

/** Finds which side of a display is scanned, and cuts time into windows of whole scans. Times are in seconds. */
export class ScanDetector implements Stateful<State> {
  private readonly trackers: readonly TurnTracker[];
  private readonly rhythms = [new Rhythm(), new Rhythm(), new Rhythm()];
  private readonly history = new SweepHistory();
  private readonly progress = new Progress();
  private readonly members: Stateful;

  constructor(
    private readonly layout: DisplayLayout,
    private readonly rows: Selection,
    private readonly lines: Selection,
  ) {
    this.trackers = [new TurnTracker(rows), new TurnTracker(lines)];
    this.members = statefulGroup([...this.trackers, this.history]);
  }

  /** In the window that has just ended. */
  get scans(): number {
    return this.progress.scans;
  }

  /** A single row or column has no need of scanning, so what moves along it is an animation. */
  get side(): ScannedSide {
    const { leader } = this.progress;
    if (this.layout.rows === 1 || this.layout.columns * this.layout.colors.length === 1) return 'none';
    return leader === ROWS ? 'rows' : leader === COLUMNS ? 'columns' : 'none';
  }

  /** How many turns the last sweep had. */
  get turns(): number {
    return this.trackers[this.progress.leader]?.turns ?? 0;
  }

  get isRepeating(): boolean {
    return this.progress.leader !== NOTHING;
  }

  /** Whether the eye sees a steady picture. */
  get isBlurred(): boolean {
    return this.isRepeating && this.progress.scanSeconds <= BLUR_SECONDS;
  }

  addLitTime(seconds: number): void {
    this.progress.litSeconds += seconds;
  }

  /** Updates the selections that are stale. */
  update(rowsMoved: boolean, linesMoved: boolean, cycle: Cycle, now: number): Boundary {
    const { progress, trackers, rows, lines } = this;
    const ofRows = rowsMoved ? trackers[ROWS].update(cycle) : Ended.nothing;
    const ofLines = linesMoved ? trackers[COLUMNS].update(cycle) : Ended.nothing;
    const litCount = rows.count * lines.count;
    const isPulse = progress.isFading && litCount > progress.litCount;
    if (litCount !== progress.litCount) progress.isFading = litCount < progress.litCount;
    progress.litCount = litCount;

    let boundary: number = Boundary.none;
    if (ofRows !== Ended.nothing) boundary = this.endRowTurn(ofRows, now);
    if (ofLines === Ended.sweep) boundary = Math.max(boundary, this.endSweep(COLUMNS, now));
    if (isPulse) boundary = Math.max(boundary, this.endSweep(PULSES, now));

    const hash = (rows.hash * 3) ^ lines.hash;
    if (litCount > 0 && hash !== progress.lastHash) {
      progress.lastHash = hash;
      progress.content = ((progress.content + Math.imul(rows.hash | 1, lines.hash)) << 1) >> 1;
    }
    return boundary as Boundary;
  }

  /** Call it now and then, to notice that a scan has stopped. Returns whether whole scans are still being awaited. */
  tick(now: number): boolean {
    const { progress } = this;
    if (this.isRepeating && !this.isAlive(progress.leader, now)) progress.leader = NOTHING;
    const awaitsScans = this.isRepeating || now - progress.lastRowTurnAt < SLOWEST_SWEEP_SECONDS / 4;
    if (!awaitsScans) progress.windowStart = -1;
    return awaitsScans;
  }

  saveState(): State {
    return [{ ...this.progress }, this.rhythms.map((rhythm) => ({ ...rhythm })), this.members.saveState()];
  }

  restoreState([progress, rhythms, members]: State): void {
    Object.assign(this.progress, progress);
    this.rhythms.forEach((rhythm, index) => Object.assign(rhythm, rhythms[index]));
    this.members.restoreState(members);
  }

  /** The very first turn of a row starts a window, so that the first whole scan is already reported. */
  private endRowTurn(ended: Ended, now: number): Boundary {
    const { progress } = this;
    const isFirst = progress.lastRowTurnAt === -Infinity;
    progress.lastRowTurnAt = now;
    if (ended === Ended.sweep) return this.endSweep(ROWS, now);
    if (!isFirst || progress.leader === COLUMNS) return Boundary.none;
    this.markSweepEnd(this.rhythms[ROWS], now);
    progress.leader = NOTHING;
    return this.startWindow(now);
  }

  private endSweep(source: number, now: number): Boundary {
    const { progress, history } = this;
    const rhythm = this.rhythms[source];
    const startedAt = rhythm.endedAt;
    const litSeconds = progress.litSeconds - rhythm.litSeconds;
    const content = ((progress.content - rhythm.content) << 1) >> 1;
    const seconds = now - startedAt;
    rhythm.sweepSeconds = seconds;
    this.markSweepEnd(rhythm, now);
    if (source !== progress.leader) {
      if (!this.takesLead(source, startedAt, now)) return Boundary.none;
      progress.leader = source;
      progress.scanSeconds = seconds;
      progress.sweeps = 0;
      history.clear();
      if (startedAt !== progress.windowStart) return this.startWindow(now);
    }

    history.add({ seconds, litSeconds, content });
    progress.sweeps++;
    const windowSeconds = now - progress.windowStart;
    if (windowSeconds < SHORTEST_WINDOW_SECONDS || progress.sweeps % history.passes !== 0) return Boundary.none;
    history.look();
    if (progress.sweeps % history.passes !== 0) return Boundary.none;
    progress.scans = progress.sweeps / history.passes;
    progress.scanSeconds = windowSeconds / progress.scans;
    this.startWindow(now);
    return Boundary.windowEnds;
  }

  private markSweepEnd(rhythm: Rhythm, now: number): void {
    rhythm.endedAt = now;
    rhythm.litSeconds = this.progress.litSeconds;
    rhythm.content = this.progress.content;
  }

  private startWindow(now: number): Boundary {
    this.progress.windowStart = now;
    this.progress.sweeps = 0;
    return Boundary.windowStarts;
  }

  private isAlive(source: number, now: number): boolean {
    const { endedAt, sweepSeconds } = this.rhythms[source];
    const patience = source === PULSES ? 0 : 2.5 * Math.max(sweepSeconds, this.progress.scanSeconds);
    return now - endedAt <= Math.max(BLUR_SECONDS, patience);
  }

  private takesLead(source: number, startedAt: number, now: number): boolean {
    const { leader, lastRowTurnAt } = this.progress;
    const { sweepSeconds } = this.rhythms[source];
    const isFast = sweepSeconds <= BLUR_SECONDS;
    // Light that comes back within one row's turn is not just the blanking between rows.
    if (source === PULSES) return leader === NOTHING && isFast && startedAt > lastRowTurnAt;
    if (leader === ROWS || leader === COLUMNS) {
      const margin = source === ROWS && isFast ? 0.99 : 1.1;
      if (this.scoreOf(source) <= margin * this.scoreOf(leader) && this.isAlive(leader, now)) return false;
    }
    const { rows, columns } = this.layout;
    const { turns, darkShare } = this.trackers[source];
    const width = this.widthOf(source);
    if (isFast) return source === ROWS || width < 1.25 || (width < 2.5 && turns >= columns);
    // What is slow enough to watch must look just like a scan, or it is an animation.
    const isLikeScan = rows > 1 && width < 1.25 && turns >= (source === ROWS ? rows : columns);
    // A dot that moves through a fast scan which skips its blank rows.
    const isMovingDot = leader === PULSES && darkShare > 0.5;
    return isLikeScan && !isMovingDot && sweepSeconds <= SLOWEST_SWEEP_SECONDS;
  }

  /** The picture makes the other side repeat too. The scanned one gives more lines a turn, and fewer at a time. */
  private scoreOf(source: number): number {
    return Math.min(this.trackers[source].turns, this.layout.rows) / this.widthOf(source);
  }

  /** The colours of a column may be selected together. */
  private widthOf(source: number): number {
    return Math.max(1, this.trackers[source].width / (source === COLUMNS ? this.layout.colors.length : 1));
  }
}
