// Writes what a simulation shows to picture and waveform files. The command line and the debugger share it.
import { closeSync, openSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { encodeGif, type GifFrame } from '../pictures/gif';
import { encodePng } from '../pictures/png';
import { UserError } from '../project/problem';
import type { DisplayLayout } from '../protocol/board';
import { streamVcd, writeRecordedVcd } from '../simulator/observers/vcd';
import type { Simulation } from '../simulator/simulation';
import { explainFileError } from '../toolchain/file-errors';

export const GIF_FRAME_SECONDS = 0.04;
/** Only the last 20 s are kept, which bounds the memory of a long run. */
const MAX_GIF_FRAMES = 500;

/** The index of the named display; without a name, of the one with the most LEDs. */
export function chooseDisplay({ layout }: Simulation, name?: string): number {
  const { displays } = layout;
  if (displays.length === 0) {
    throw new UserError('invalid', 'There is no display to draw. Add an "led-matrix" to "parts" in scanline.json.');
  }
  const size = (display: DisplayLayout): number => display.rows * display.columns;
  const largest = displays.reduce((best, display) => (size(display) > size(best) ? display : best));
  const index = displays.findIndex((display) => display.name.toLowerCase() === (name ?? largest.name).toLowerCase());
  if (index >= 0) return index;
  const names = displays.map((display) => display.name).join(', ');
  throw new UserError('invalid', `There is no display "${name}". The board has: ${names}.`);
}

/** The display as it looks now. */
export function writePng(file: string, simulation: Simulation, display?: string): void {
  const index = chooseDisplay(simulation, display);
  writeWhole(file, encodePng(simulation.layout.displays[index], simulation.snapshot().displays[index]));
}

/** Collects a display's light while the caller runs the simulation. It runs nothing itself. */
export class GifRecorder {
  private readonly frames: GifFrame[] = [];
  private readonly index: number;

  constructor(
    private readonly simulation: Simulation,
    display?: string,
  ) {
    this.index = chooseDisplay(simulation, display);
  }

  /** Takes a frame that stands for the last `seconds`. Call it about every `GIF_FRAME_SECONDS`, and at least once. */
  capture(seconds: number = GIF_FRAME_SECONDS): void {
    const { brightness } = this.simulation.snapshot().displays[this.index];
    this.frames.push({ light: { brightness }, seconds });
    if (this.frames.length > MAX_GIF_FRAMES) this.frames.shift();
  }

  write(file: string): void {
    writeWhole(file, encodeGif(this.simulation.layout.displays[this.index], this.frames));
  }
}

/** As much of the past as the trace still holds. */
export function writeVcd(file: string, simulation: Simulation, nets?: readonly number[]): void {
  const output = new OutputFile(file);
  try {
    writeRecordedVcd(simulation, (text) => output.append(text), nets);
    output.finish();
  } finally {
    output.discard();
  }
}

/** Every edge of a run of any length, written as it goes. */
export async function recordVcd<Result>(
  file: string,
  simulation: Simulation,
  run: () => Promise<Result>,
): Promise<Result> {
  const output = new OutputFile(file);
  try {
    const end = streamVcd(simulation, (text) => output.append(text));
    const result = await run();
    end();
    output.finish();
    return result;
  } finally {
    output.discard();
  }
}

/** Lets a wrong path be refused before a long run, not after it. */
export function checkWritable(file: string): void {
  new OutputFile(file).discard();
}

export function writeWhole(file: string, bytes: Uint8Array): void {
  const output = new OutputFile(file);
  try {
    output.append(bytes);
    output.finish();
  } finally {
    output.discard();
  }
}

/** Written aside and renamed, so that a run that fails or is interrupted leaves an earlier file as it was. */
class OutputFile {
  /** Absent for a device or a pipe, such as /dev/stdout, which must not be replaced. */
  private readonly draft: string | undefined;
  private descriptor: number | undefined;
  /** Where a link leads, so that the link stays one. */
  private readonly target: string;

  constructor(private readonly file: string) {
    const status = this.explaining(() => statSync(file, { throwIfNoEntry: false }));
    this.target = status?.isFile() ? realpathSync(file) : file;
    this.draft = status === undefined || status.isFile() ? `${this.target}.${process.pid}.draft` : undefined;
    this.descriptor = this.explaining(() => openSync(this.draft ?? file, 'w'));
  }

  append(data: string | Uint8Array): void {
    const { descriptor } = this;
    if (descriptor !== undefined) this.explaining(() => writeFileSync(descriptor, data));
  }

  finish(): void {
    const { draft } = this;
    this.close();
    if (draft !== undefined) this.explaining(() => renameSync(draft, this.target));
  }

  /** Does nothing after `finish`. */
  discard(): void {
    this.close();
    if (this.draft !== undefined) rmSync(this.draft, { force: true });
  }

  private close(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = undefined;
  }

  private explaining<Result>(action: () => Result): Result {
    try {
      return action();
    } catch (error) {
      throw explainFileError(error, path.resolve(this.file));
    }
  }
}
