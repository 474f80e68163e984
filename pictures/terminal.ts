// A display drawn for a terminal.
import type { DisplayLight } from '../protocol/snapshot';
import { BOARD_COLOR, type DisplayShape, lensChannel, mixColors } from './led-colors';
import { textArt } from './text-art';

export interface TerminalAbilities {
  /** Bits of colour, as Node counts them: 1, 4, 8 or 24. */
  readonly colorDepth: number;
  readonly columns: number;
}

interface OutputStream {
  readonly isTTY?: boolean;
  readonly columns?: number;
  getColorDepth?(environment?: object): number;
}

type Layer = 'text' | 'background';

const RESET = '\x1b[0m';

/** No colour without a terminal, or with NO_COLOR set. */
export function terminalAbilities(
  stream: OutputStream,
  environment: Readonly<Record<string, string | undefined>>,
): TerminalAbilities {
  const colorDepth = stream.isTTY && !environment.NO_COLOR ? (stream.getColorDepth?.(environment) ?? 1) : 1;
  return { colorDepth, columns: stream.columns || 80 };
}

/** Lines joined by newlines, with none at the end. With no colour, this is the text art. */
export function drawForTerminal(
  shape: DisplayShape,
  light: Pick<DisplayLight, 'brightness'>,
  { colorDepth, columns: width }: TerminalAbilities,
): string {
  if (colorDepth < 4) return textArt(shape, light).join('\n');
  const { rows, columns } = shape;
  const mixed = mixColors(shape, light.brightness);
  const board = colorCode(BOARD_COLOR, 'background', colorDepth);
  const led = (row: number, column: number, layer: Layer): string => {
    const color = [0, 1, 2].map((channel) => lensChannel(mixed, row * columns + column, channel));
    return colorCode(color, layer, colorDepth);
  };
  const across = (draw: (column: number) => string): string =>
    Array.from({ length: columns }, (_, at) => draw(at)).join('');

  const lines: string[] = [];
  if (columns * 2 + 1 <= width) {
    for (let row = 0; row < rows; row++) lines.push(`${board} ${across((column) => `${led(row, column, 'text')}● `)}`);
  } else {
    // Half blocks put two rows in a line, and keep the LEDs square.
    for (let row = 0; row < rows; row += 2) {
      const below = (column: number): string => (row + 1 < rows ? led(row + 1, column, 'background') : board);
      lines.push(across((column) => `${led(row, column, 'text')}${below(column)}▀`));
    }
  }
  return lines.map((line) => line + RESET).join('\n');
}

function colorCode(color: readonly number[], layer: Layer, colorDepth: number): string {
  const base = layer === 'text' ? 30 : 40;
  if (colorDepth >= 24) return `\x1b[${base + 8};2;${color.map(Math.round).join(';')}m`;
  if (colorDepth >= 8) return `\x1b[${base + 8};5;${nearestOf256(color)}m`;
  const brightest = Math.max(...color);
  const bits = color.reduce((sum, value, channel) => sum | (value > Math.max(80, brightest / 2) ? 1 << channel : 0), 0);
  // The bright black of the 16 colours shows an unlit LED.
  return `\x1b[${base + bits + (bits === 0 && brightest > 30 ? 60 : 0)}m`;
}

/** xterm's palette has a 6x6x6 cube from 16, and 24 greys from 232. */
function nearestOf256(color: readonly number[]): number {
  const brightest = Math.max(...color);
  if (brightest < 60) return 232 + Math.max(0, Math.round((brightest - 8) / 10));
  const [red, green, blue] = color.map((value) => (value < 48 ? 0 : Math.max(1, Math.round((value - 55) / 40))));
  return 16 + 36 * red + 6 * green + blue;
}
