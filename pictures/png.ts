import pngjs from 'pngjs';
import type { DisplayLight } from '../protocol/snapshot';
import type { DisplayShape } from './led-colors';
import { createRasterizer, pitchFor } from './raster';

const LONGER_SIDE = 1040;

/** The bytes of a PNG file of a display. */
export function encodePng(shape: DisplayShape, light: Pick<DisplayLight, 'brightness'>): Uint8Array {
  const { width, height, pixels } = createRasterizer(shape, pitchFor(shape, LONGER_SIDE))(light.brightness);
  const { PNG } = pngjs;
  const image = new PNG({ width, height });
  image.data.set(pixels);
  return PNG.sync.write(image, { colorType: 2 });
}
