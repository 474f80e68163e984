// A display as pixels: round lenses on a dark board, each lit one with a hot centre and a halo.
import { BOARD_COLOR, type DisplayShape, lensChannel, mixColors } from './led-colors';

export interface Raster {
  readonly width: number;
  readonly height: number;
  /** RGBA, opaque. */
  readonly pixels: Uint8ClampedArray;
}

/** As a share of the distance between LEDs. */
export const LENS_RADIUS = 0.39;

/** What an LED adds to each pixel of a square that is two pitches wide. */
interface Stamp {
  readonly lens: Float32Array;
  readonly core: Float32Array;
  readonly halo: Float32Array;
}

/** An even distance between LEDs, in pixels, that makes the picture's longer side about `side`. */
export function pitchFor({ rows, columns }: DisplayShape, side: number): number {
  return 2 * Math.min(28, Math.max(2, Math.round(side / 2 / (Math.max(rows, columns) + 1))));
}

/** Returns the function that draws one frame. The board shows for half a pitch around the LEDs. */
export function createRasterizer(shape: DisplayShape, pitch: number): (brightness: readonly number[]) => Raster {
  const width = (shape.columns + 1) * pitch;
  const height = (shape.rows + 1) * pitch;
  const { lens, core, halo } = createStamp(pitch);
  const side = pitch * 2;
  return (brightness) => {
    const mixed = mixColors(shape, brightness);
    const pixels = new Uint8ClampedArray(width * height * 4);
    new Uint32Array(pixels.buffer).fill(new Uint32Array(Uint8Array.of(...BOARD_COLOR, 255).buffer)[0]);
    for (let position = 0; position < shape.rows * shape.columns; position++) {
      const corner = (Math.floor(position / shape.columns) * width + (position % shape.columns)) * pitch;
      const level = mixed[position * 4 + 3] / 255;
      const white = 255 * level ** 3;
      for (let channel = 0; channel < 3; channel++) {
        const body = lensChannel(mixed, position, channel) - BOARD_COLOR[channel];
        const glow = mixed[position * 4 + channel] * level ** 2;
        for (let y = 0; y < side; y++) {
          let target = (corner + y * width) * 4 + channel;
          for (let at = y * side; at < (y + 1) * side; at++, target += 4) {
            pixels[target] += body * lens[at] + white * core[at] + glow * halo[at];
          }
        }
      }
    }
    return { width, height, pixels };
  };
}

function createStamp(pitch: number): Stamp {
  const overSquare = (weight: (distance: number) => number): Float32Array =>
    Float32Array.from({ length: 4 * pitch * pitch }, (_, at) => {
      const [x, y] = [at % (2 * pitch), Math.floor(at / (2 * pitch))];
      return weight(Math.hypot(x + 0.5 - pitch, y + 0.5 - pitch) / pitch);
    });
  const covered = (distance: number): number => Math.min(1, Math.max(0, (LENS_RADIUS - distance) * pitch + 0.5));
  return {
    lens: overSquare((distance) => covered(distance) * (1 - 0.22 * (distance / LENS_RADIUS) ** 2)),
    core: overSquare((distance) => 0.42 * Math.exp(-((distance / 0.19) ** 2))),
    halo: overSquare((distance) => 0.55 * Math.max(0, 1 - distance) ** 2.4 * (1 - 0.7 * covered(distance))),
  };
}
