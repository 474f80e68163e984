import type { Finding } from '../protocol/snapshot';
import type { DisplayReport, Simulation } from '../simulator/simulation';
import { GIF_FRAME_SECONDS, type GifRecorder } from './exports';
import { HeadlessRunner } from './headless-runner';
import { SerialTail } from './serial-tail';

export interface RunPlan {
  /** Simulated time. */
  readonly seconds: number;
  /** The stretch at the end over which light is measured. Absent: the last whole scans. */
  readonly windowSeconds?: number;
  readonly gif?: GifRecorder;
  readonly signal?: AbortSignal;
}

export interface RunOutcome {
  readonly cycles: number;
  readonly seconds: number;
  readonly wallSeconds: number;
  readonly serial: string;
  /** How many bytes came before those of `serial`. */
  readonly serialBytesDropped: number;
  readonly displays: Readonly<Record<string, DisplayReport>>;
  readonly findings: readonly Finding[];
}

/** Runs a new simulation for a time, with nobody watching. */
export async function runHeadless(simulation: Simulation, plan: RunPlan): Promise<RunOutcome> {
  const { seconds, windowSeconds, gif } = plan;
  const { mcu, layout } = simulation;
  const runner = new HeadlessRunner(simulation, plan.signal);
  const serial = new SerialTail();
  mcu.signals.serialSent.on((byte) => serial.add(byte));

  let frames = 0;
  const runTo = async (until: number): Promise<void> => {
    while (gif !== undefined && (frames + 1) * GIF_FRAME_SECONDS <= until) {
      await runner.runTo(++frames * GIF_FRAME_SECONDS);
      gif.capture();
    }
    await runner.runTo(until);
  };
  if (windowSeconds !== undefined) await runTo(seconds - windowSeconds);
  const closeWindow = windowSeconds === undefined ? undefined : simulation.openWindow();
  await runTo(seconds);
  if (frames === 0) gif?.capture();

  const { cycles } = mcu.core;
  return {
    cycles,
    seconds: mcu.clock.secondsAt(cycles),
    wallSeconds: runner.wallSeconds,
    serial: serial.text(),
    serialBytesDropped: serial.droppedBytes,
    displays:
      closeWindow?.() ?? Object.fromEntries(layout.displays.map(({ name }) => [name, simulation.displayReport(name)])),
    findings: simulation.analysis.findings(),
  };
}
