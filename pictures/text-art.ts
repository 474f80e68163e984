// A display as text, one character for each LED position.
import type { DisplayLight } from '../protocol/snapshot';
import type { DisplayShape } from './led-colors';

export const DARK = '.';

/** Light below either of these is a ghost, not part of the picture. */
const LEAST_SHARE_OF_BRIGHTEST = 0.05;
const LEAST_BRIGHTNESS = 0.02;

const MIXES = new Map([
  ['green red', 'Y'],
  ['blue green', 'C'],
  ['blue red', 'M'],
  ['blue green red', 'W'],
]);

/** A colour's initial; Y, C, M and W for the mixes of red, green and blue; `*` for anything else that is lit. */
export function colorLetter(litColors: readonly string[]): string {
  if (litColors.length === 0) return DARK;
  const names = litColors.map((color) => color.toLowerCase());
  if (names.length > 1) return MIXES.get(names.sort().join(' ')) ?? '*';
  return /^[a-z]/.test(names[0]) ? names[0][0].toUpperCase() : '*';
}

/** One string for each row, from the top. */
export function textArt(shape: DisplayShape, { brightness }: Pick<DisplayLight, 'brightness'>): string[] {
  const { rows, columns, colors } = shape;
  const brightest = brightness.reduce((most, share) => Math.max(most, share), 0);
  const threshold = Math.max(LEAST_BRIGHTNESS, brightest * LEAST_SHARE_OF_BRIGHTEST);
  const letters = new Map<number, string>();
  const letterAt = (position: number): string => {
    let lit = 0;
    for (let die = 0; die < colors.length; die++) {
      if (brightness[die * rows * columns + position] >= threshold) lit |= 1 << die;
    }
    const letter = letters.get(lit) ?? colorLetter(colors.filter((_, die) => lit & (1 << die)));
    letters.set(lit, letter);
    return letter;
  };
  return Array.from({ length: rows }, (_, row) => {
    let line = '';
    for (let column = 0; column < columns; column++) line += letterAt(row * columns + column);
    return line;
  });
}
