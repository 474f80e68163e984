import { formatQuantity } from '../../project/quantities';
import type { Expectation, Scenario, Snapshot } from '../../project/scenarios/scenario';
import type { ScenarioFailure, ScenarioResult } from '../../protocol/scenario-results';
import type { Script } from '../../simulator/history/history';
import { Signal } from '../../simulator/signal';
import type { Simulation } from '../../simulator/simulation';
import type { Cycle } from '../../simulator/units';
import { checkExpectation } from './check-expectation';

/** Replaced on each change and never altered, so that checkpoints share it. */
interface Progress {
  readonly stepsPlayed: number;
  /** How many serial bytes earlier steps have checked. */
  readonly serialChecked: number;
  readonly failures: readonly ScenarioFailure[];
  readonly snapshots: readonly Snapshot[];
}

/**
 * Gives a new simulation a scenario's inputs, and checks its expectations, as their times come. It runs nothing itself:
 * the command line and the debugger each run up to `nextCycle`, so both come to the same result.
 */
export class ScenarioPlayer implements Script {
  /** After steps have been played, with those of their expectations that failed. A replay tells it again. */
  readonly played = new Signal<readonly ScenarioFailure[]>();
  private progress: Progress = { stepsPlayed: 0, serialChecked: 0, failures: [], snapshots: [] };
  private readonly startedAt = performance.now();

  constructor(
    private readonly simulation: Simulation,
    readonly scenario: Scenario,
  ) {
    this.playDue();
  }

  /** Undefined once all steps have been played. */
  get nextSeconds(): number | undefined {
    return this.scenario.steps.at(this.progress.stepsPlayed)?.seconds;
  }

  get nextCycle(): Cycle {
    const { nextSeconds } = this;
    return nextSeconds === undefined ? Infinity : this.simulation.mcu.clock.cycleAt(nextSeconds);
  }

  /** What would mend the failures so far, where they can be mended that way. */
  get snapshots(): readonly Snapshot[] {
    return this.progress.snapshots;
  }

  playDue(): void {
    const before = this.progress;
    while (this.simulation.mcu.core.cycles >= this.nextCycle) {
      const step = this.scenario.steps[this.progress.stepsPlayed];
      if ('input' in step) this.simulation.apply(step.input);
      else this.check(step.expectations, step.seconds);
      this.progress = { ...this.progress, stepsPlayed: this.progress.stepsPlayed + 1 };
    }
    if (this.progress !== before) this.played.emit(this.progress.failures.slice(before.failures.length));
  }

  /** Of the steps played so far. */
  result(): ScenarioResult {
    const { name, place, steps } = this.scenario;
    const { failures, stepsPlayed } = this.progress;
    return {
      file: place.file,
      line: place.line,
      name,
      status: failures.length > 0 ? 'failed' : 'passed',
      seconds: steps[stepsPlayed - 1]?.seconds ?? 0,
      wallSeconds: Math.round(performance.now() - this.startedAt) / 1000,
      snapshotsWritten: 0,
      failures,
    };
  }

  saveState(): Progress {
    return this.progress;
  }

  restoreState(progress: Progress): void {
    this.progress = progress;
  }

  private check(expectations: readonly Expectation[], seconds: number): void {
    const { simulation } = this;
    let { failures, snapshots, serialChecked } = this.progress;
    for (const expectation of expectations) {
      const mismatch = checkExpectation(expectation, simulation, this.progress.serialChecked);
      if ('text' in expectation) serialChecked = simulation.analysis.serialBytesSent;
      if (mismatch === undefined) continue;
      const { snapshot, ...shown } = mismatch;
      const { line, column } = expectation.place;
      const message = `At ${formatQuantity(seconds, 'seconds', 6)}: ${shown.message}`;
      failures = [...failures, { line, column, seconds, ...shown, message, isSnapshot: snapshot !== undefined }];
      if (snapshot !== undefined) snapshots = [...snapshots, { path: expectation.path, value: snapshot }];
    }
    this.progress = { ...this.progress, failures, snapshots, serialChecked };
  }
}
