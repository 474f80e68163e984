import * as z from 'zod';
import { numberedPins, type PartDescription } from './part-description';

export interface Dm13aOptions {
  readonly milliamps: number;
  readonly latchOn: 'high' | 'rising';
  readonly enableOn: 'low' | 'high';
}

export const dm13a: PartDescription<Dm13aOptions> = {
  type: 'dm13a',
  title: 'DM13A',
  summary: 'A 16-bit shift register with a latch and constant-current sinks.',
  options: z.strictObject({
    milliamps: z.number().min(3).max(60).default(20).describe('The current of each output, as its resistor sets it.'),
    latchOn: z
      .enum(['high', 'rising'])
      .default('high')
      .describe('Whether the latch follows while LAT is high (an assumption), or copies on its rising edge.'),
    enableOn: z
      .enum(['low', 'high'])
      .default('low')
      .describe('The level of EN that turns the outputs on. The default is an assumption.'),
  }),
  pins: ({ enableOn }) => [
    { name: 'DAI', role: 'data', aliases: ['SDI', 'SIN'] },
    { name: 'DCK', role: 'clock', aliases: ['CLK'] },
    { name: 'LAT', role: 'latch', aliases: ['LE'] },
    { name: 'EN', role: 'enable', activeLow: enableOn === 'low', aliases: ['OE'] },
    ...numberedPins('OUT', 16, { role: 'output', activeLow: true }),
    { name: 'DAO', role: 'serial-out', aliases: ['SDO', 'SOUT'] },
  ],
};

export interface Max7219Options {
  readonly milliamps: number;
}

/** By data bit. */
const SEGMENT_LETTERS = ['G', 'F', 'E', 'D', 'C', 'B', 'A', 'DP'];

export const max7219: PartDescription<Max7219Options> = {
  type: 'max7219',
  title: 'MAX7219',
  summary: 'A driver that scans 8 by 8 LEDs by itself, from registers that firmware writes.',
  options: z.strictObject({
    milliamps: z
      .number()
      .min(1)
      .max(100)
      .default(40)
      .describe('The peak current of a segment, as the resistor at ISET sets it. 10 kΩ gives about 40 mA.'),
  }),
  pins: () => [
    { name: 'DIN', role: 'data' },
    { name: 'CLK', role: 'clock' },
    { name: 'LOAD', role: 'latch', aliases: ['CS'] },
    ...numberedPins('DIG', 8, { role: 'output', activeLow: true }),
    ...numberedPins('SEG', 8, { role: 'output' }, (bit) => [`SEG${SEGMENT_LETTERS[bit]}`]),
    { name: 'DOUT', role: 'serial-out' },
  ],
};
