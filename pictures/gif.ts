import { applyPalette, GIFEncoder, quantize } from 'gifenc';
import type { DisplayLight } from '../protocol/snapshot';
import { type DisplayShape, mixColors } from './led-colors';
import { createRasterizer, pitchFor } from './raster';

export interface GifFrame {
  readonly light: Pick<DisplayLight, 'brightness'>;
  /** How long it is shown. */
  readonly seconds: number;
}

const LONGER_SIDE = 520;
/** A GIF counts delays in hundredths of a second, in 16 bits, and browsers slow down any below two. */
const TICKS_PER_SECOND = 100;
const LEAST_TICKS = 2;
const MOST_TICKS = 0xffff;
/** Frames whose LEDs differ by no more than this, out of 255, look the same. */
const UNSEEN_DIFFERENCE = 2;

/** The bytes of a looping GIF file. Frames that look alike become one, so a steady picture makes a small file. */
export function encodeGif(shape: DisplayShape, frames: readonly GifFrame[]): Uint8Array {
  if (frames.length === 0) throw new RangeError('A GIF needs at least one frame.');
  const rasterize = createRasterizer(shape, pitchFor(shape, LONGER_SIDE));
  const encoder = GIFEncoder();
  for (const { brightness, ticks } of distinctFrames(shape, frames)) {
    const { width, height, pixels } = rasterize(brightness);
    const palette = quantize(pixels, 256);
    const delay = (Math.min(MOST_TICKS, Math.max(LEAST_TICKS, ticks)) * 1000) / TICKS_PER_SECOND;
    encoder.writeFrame(applyPalette(pixels, palette), width, height, { palette, delay });
  }
  encoder.finish();
  return encoder.bytes();
}

interface ShownFrame {
  readonly brightness: readonly number[];
  ticks: number;
}

function distinctFrames(shape: DisplayShape, frames: readonly GifFrame[]): ShownFrame[] {
  const shown: ShownFrame[] = [];
  let look = new Uint8ClampedArray();
  let seconds = 0;
  for (const { light, seconds: duration } of frames) {
    const mixed = mixColors(shape, light.brightness);
    const last = shown.at(-1);
    const differs = mixed.some((value, index) => Math.abs(value - look[index]) > UNSEEN_DIFFERENCE);
    if (!last || (differs && last.ticks >= LEAST_TICKS)) {
      shown.push({ brightness: light.brightness, ticks: 0 });
      look = mixed;
    }
    // Rounding the running time, not each frame's, keeps the whole length right.
    const ticksBefore = Math.round(seconds * TICKS_PER_SECOND);
    seconds += duration;
    shown[shown.length - 1].ticks += Math.round(seconds * TICKS_PER_SECOND) - ticksBefore;
  }
  return shown;
}
