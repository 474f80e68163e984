// The values that a pixel can have, and how each looks and is called.
import { type DisplayShape, lensChannel, mixColors } from '../../pictures/led-colors';
import { textArt } from '../../pictures/text-art';
import type { DesignerShape } from '../../protocol/designer-messages';
import type { Pixels } from './pixel-tools';

type Colors = DesignerShape['colors'];

const RGB = ['red', 'green', 'blue'];
const SHADES = new Map([
  [0xff0000, 'red'],
  [0x00ff00, 'green'],
  [0xffff00, 'yellow'],
  [0x0000ff, 'blue'],
  [0xff00ff, 'magenta'],
  [0x00ffff, 'cyan'],
  [0xffffff, 'white'],
]);
/** A shade's numbers are as on a screen, and light is their power. */
const GAMMA = 2.2;

/** In the order of their keys, from 0 for dark. */
export function inksOf(colors: Colors): number[] {
  return colors === 'rgb' ? [0, ...SHADES.keys()] : Array.from({ length: 1 << colors.length }, (_, ink) => ink);
}

export function inkName(colors: Colors, ink: number): string {
  if (ink === 0) return 'dark';
  return colors === 'rgb' ? (SHADES.get(ink) ?? hexOf(ink)) : litLeds(colors, ink).join(' and ');
}

export function inkLetter(colors: Colors, ink: number): string {
  return ink === 0 ? '' : lettersOf({ rows: 1, columns: 1, colors }, [ink])[0];
}

export function inkColor(colors: Colors, ink: number): string {
  return `rgb(${lensImage({ rows: 1, columns: 1, colors }, [ink]).data.subarray(0, 3).join(' ')})`;
}

export function hexOf(shade: number): string {
  return `#${shade.toString(16).padStart(6, '0')}`;
}

export function displayOf({ rows, columns, colors }: DesignerShape): DisplayShape {
  return { rows, columns, colors: colors === 'rgb' ? RGB : colors };
}

/** By colour, then row, then column, as a display's painter takes it. */
export function brightnessOf(shape: DesignerShape, pixels: Pixels): number[] {
  return displayOf(shape).colors.flatMap((_, led) =>
    pixels.map((pixel) => (shape.colors === 'rgb' ? (channelOf(pixel, led) / 255) ** GAMMA : (pixel >> led) & 1)),
  );
}

/** Text art. A shade gets the letter of its strong channels, however dim it is. */
export function lettersOf(shape: DesignerShape, pixels: Pixels): string[] {
  const lit = shape.colors === 'rgb' ? pixels.map(strongChannels) : pixels;
  const display = displayOf(shape);
  return textArt(display, { brightness: brightnessOf(display, lit) });
}

/** One image pixel for each LED. */
export function lensImage(shape: DesignerShape, pixels: Pixels): ImageData {
  const mixed = mixColors(displayOf(shape), brightnessOf(shape, pixels));
  const opaque = mixed.map((_, at) => (at % 4 === 3 ? 255 : lensChannel(mixed, at >> 2, at % 4)));
  return new ImageData(opaque, shape.columns, shape.rows);
}

function litLeds(colors: readonly string[], ink: number): string[] {
  return colors.filter((_, led) => ink & (1 << led));
}

function channelOf(shade: number, led: number): number {
  return (shade >> (16 - 8 * led)) & 255;
}

function strongChannels(shade: number): number {
  const channels = RGB.map((_, led) => channelOf(shade, led));
  return channels.reduce((bits, channel, led) => (2 * channel > Math.max(...channels) ? bits | (1 << led) : bits), 0);
}
