import type { Speed } from '../../protocol/snapshot';
import { Signal } from '../../simulator/signal';
import type { Pacer } from './pacer';
import { Interruption, type Stop, type Task } from './task';

/** `travel` moves through the history, and passes states that the user is not meant to change. */
export type Activity = 'run' | 'step' | 'travel';

const SLICE_MILLISECONDS = 5;
/** How long it sleeps when it is ahead of the wall clock: about one frame of the panel. */
const REST_MILLISECONDS = 15;

/** Runs one task at a time in short slices. With no task it sets no timer, and so takes no CPU. */
export class Executor {
  readonly sliceEnded = new Signal();
  readonly stopped = new Signal<Stop>();
  /** Undefined when paused. */
  activity: Activity | undefined = undefined;
  private task: Task<Stop> | undefined = undefined;
  private cancelTimer: (() => void) | undefined = undefined;

  constructor(
    private readonly pacer: Pacer,
    public speed: Speed,
  ) {}

  /** The first slice comes after the present request has been answered. */
  start(activity: Activity, task: Task<Stop>): void {
    this.abandon();
    this.activity = activity;
    this.task = task;
    this.pacer.start(activity === 'step');
    this.schedule(false);
  }

  setSpeed(speed: Speed): void {
    this.speed = speed;
    if (this.activity === 'run') this.pacer.start(false);
  }

  stop(stop: Stop): void {
    this.abandon();
    this.stopped.emit(stop);
  }

  /** Ends the task and tells nobody. */
  abandon(): void {
    this.cancelTimer?.();
    this.cancelTimer = undefined;
    this.task = undefined;
    this.activity = undefined;
  }

  private schedule(isAhead: boolean): void {
    if (isAhead) {
      const timer = setTimeout(() => this.runSlice(), REST_MILLISECONDS);
      this.cancelTimer = () => clearTimeout(timer);
    } else {
      const immediate = setImmediate(() => this.runSlice());
      this.cancelTimer = () => clearImmediate(immediate);
    }
  }

  private runSlice(): void {
    const { task, pacer } = this;
    if (task === undefined) return;
    const deadline = performance.now() + SLICE_MILLISECONDS;
    pacer.beginSlice(this.speed);
    try {
      let next = task.next();
      while (next.value === 'busy' && performance.now() < deadline) next = task.next();
      pacer.endSlice();
      if (next.done) return this.stop(next.value);
      this.schedule(next.value === 'ahead');
      this.sliceEnded.emit();
    } catch (error) {
      this.stop(error instanceof Interruption ? error.stop : failure(error));
    }
  }
}

/** The session outlives a fault in the simulator: the user can still look around, go back or restart. */
function failure(error: unknown): Stop {
  const cause = error instanceof Error ? error.message : String(error);
  return { reason: 'exception', description: `The simulation failed, which is a fault in Scanline: ${cause}` };
}
