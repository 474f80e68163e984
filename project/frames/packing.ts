// Where each pixel lies in the numbers of a C array.
import { ledsOf, litBitsOf, pixelOfLitBits, type Format, type Pixels, type WordBits } from './animation';

export const WORD_SIZES: readonly WordBits[] = [8, 16, 32];
/** avr-gcc refuses a larger object. */
export const MAX_ARRAY_BYTES = 32_767;

export interface Dimension {
  readonly name: 'color' | 'row' | 'word' | 'column';
  readonly size: number;
}

export class Packing {
  readonly wordBits: WordBits;
  readonly bitsPerPixel: number;
  readonly wordsPerFrame: number;
  /** Of one frame, the outermost first. There is none for colours or words where a row has just one. */
  readonly dimensions: readonly Dimension[];
  private readonly planes: number;
  private readonly wordsPerRow: number;

  constructor(private readonly format: Format) {
    const { rows, columns, header } = format;
    const leds = ledsOf(format.colors).length;
    const isRgb565 = header.packing === 'rgb565';
    // Three LEDs take four bits, so that no pixel lies across two words.
    this.bitsPerPixel = isRgb565 ? 16 : header.packing === 'pixels' ? 1 << (leds - 1) : 1;
    this.planes = this.bitsPerPixel === 1 ? leds : 1;
    const rowBits = columns * this.bitsPerPixel;
    const fitting = WORD_SIZES.find((bits) => bits >= rowBits) ?? 8;
    this.wordBits = isRgb565 ? 16 : header.wordBits === 'auto' ? fitting : header.wordBits;
    this.wordsPerRow = Math.ceil(rowBits / this.wordBits);
    this.wordsPerFrame = this.planes * rows * this.wordsPerRow;

    const color: Dimension = { name: 'color', size: this.planes };
    const row: Dimension = { name: 'row', size: rows };
    const word: Dimension = { name: isRgb565 ? 'column' : 'word', size: this.wordsPerRow };
    this.dimensions = (header.packing === 'planes' ? [color, row, word] : [row, color, word]).filter(
      ({ name, size }) => size > 1 || name === 'row' || name === 'column',
    );
  }

  get bytesPerFrame(): number {
    return (this.wordsPerFrame * this.wordBits) / 8;
  }

  pack(pixels: Pixels): number[] {
    const { colors, header } = this.format;
    const values = pixels.map((pixel) => (header.packing === 'rgb565' ? toRgb565(pixel) : litBitsOf(colors, pixel)));
    const words = new Array<number>(this.wordsPerFrame).fill(0);
    this.forEachField((pixel, plane, word, shift, mask) => (words[word] |= ((values[pixel] >> plane) & mask) << shift));
    return words.map((word) => this.atActiveLevel(word));
  }

  unpack(words: readonly number[]): number[] {
    const { rows, columns, colors, header } = this.format;
    const values = new Array<number>(rows * columns).fill(0);
    this.forEachField((pixel, plane, word, shift, mask) => {
      values[pixel] |= ((this.atActiveLevel(words[word]) >>> shift) & mask) << plane;
    });
    return values.map((value) => (header.packing === 'rgb565' ? fromRgb565(value) : pixelOfLitBits(colors, value)));
  }

  private atActiveLevel(word: number): number {
    return this.format.header.invert ? 2 ** this.wordBits - 1 - (word >>> 0) : word >>> 0;
  }

  private forEachField(visit: (pixel: number, plane: number, word: number, shift: number, mask: number) => void): void {
    const { rows, columns, header } = this.format;
    const { planes, wordsPerRow, wordBits, bitsPerPixel } = this;
    const pixelsPerWord = wordBits / bitsPerPixel;
    const spare = header.padding === 'left' ? wordsPerRow * pixelsPerWord - columns : 0;
    const mask = (1 << bitsPerPixel) - 1;
    for (let plane = 0; plane < planes; plane++) {
      for (let row = 0; row < rows; row++) {
        const turn = header.rowOrder === 'top-first' ? row : rows - 1 - row;
        const line = header.packing === 'planes' ? plane * rows + turn : turn * planes + plane;
        for (let column = 0; column < columns; column++) {
          const word = line * wordsPerRow + Math.floor((spare + column) / pixelsPerWord);
          const fromLeft = ((spare + column) % pixelsPerWord) * bitsPerPixel;
          const shift = header.bitOrder === 'msb-left' ? wordBits - bitsPerPixel - fromLeft : fromLeft;
          visit(row * columns + column, plane, word, shift, mask);
        }
      }
    }
  }
}

/** How the bits lie, in words: `two bits a pixel`. */
export function describePacking({ colors, header }: Format): string {
  const leds = ledsOf(colors);
  if (header.packing === 'rgb565') return 'RGB565';
  if (leds.length === 1) return 'one bit a pixel';
  if (header.packing !== 'pixels') return `one bit a pixel, ${header.packing} of ${leds.join(', then ')}`;
  return `${leds.length === 2 ? 'two' : 'four'} bits a pixel, ${leds.map((led, bit) => `${1 << bit} is ${led}`).join(', ')}`;
}

function toRgb565(shade: number): number {
  return ((shade >> 8) & 0xf800) | ((shade >> 5) & 0x07e0) | ((shade >> 3) & 0x001f);
}

/** The high bits are repeated below, so that full brightness stays full. */
function fromRgb565(word: number): number {
  const [red, green, blue] = [word >> 11, (word >> 5) & 63, word & 31];
  return (((red << 3) | (red >> 2)) << 16) | (((green << 2) | (green >> 4)) << 8) | (blue << 3) | (blue >> 2);
}
