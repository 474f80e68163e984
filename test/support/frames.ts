import { pictureText } from '../../project/frames/picture-text';
import { parseFrames } from '../../project/frames/read-frames';
import type { Frame, Shape } from '../../project/frames/animation';

/** The published frame of the board with three 74HC164, and its picture. */
export const DIAMOND_IN_C = '{0x550,0x7ffd,0xfebf,0xfaaf,0xeaab,0xfaaf,0xfebf,0x7ffd}';
export const DIAMOND = '..RRRR../RYYYYYYR/YYYGGYYY/YYGGGGYY/YGGGGGGY/YYGGGGYY/YYYGGYYY/RYYYYYYR';
export const DARK_8X8 = Array(8).fill('........').join('/');

/** A frames file, sized by its first picture. A picture has `/` between its rows. */
export function framesText(pictures: string[], settings: Record<string, unknown> = {}) {
  const rows = pictures[0].split('/');
  const columns = settings.colors === 'rgb' ? rows[0].split(' ').length : rows[0].length;
  const frames = pictures.map((picture) => ({ picture: picture.split('/') }));
  const file = { version: 1, rows: rows.length, columns, colors: ['red', 'green'], frames, ...settings };
  return JSON.stringify(file, undefined, 2);
}

export function animationOf(text: string) {
  const { animation, problems } = parseFrames(text, 'walk.frames.json');
  if (!animation) throw new Error(JSON.stringify(problems));
  return animation;
}

export function picturesOf(animation: Shape & { frames: readonly Frame[] }) {
  return animation.frames.map(({ pixels }) => pictureText(animation, pixels).join('/'));
}
