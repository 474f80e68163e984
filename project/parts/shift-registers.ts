import * as z from 'zod';
import { noOptions, numberedPins, type NoOptions, type PartDescription, type PinDescription } from './part-description';

export interface AssumedRatings {
  readonly pinMilliamps: number;
  readonly packageMilliamps?: number;
}

function assumedRating(carrier: string, milliamps: number): z.ZodDefault<z.ZodNumber> {
  return z
    .number()
    .min(1)
    .max(10_000)
    .default(milliamps)
    .describe(`The most that ${carrier} may carry, in mA. The default is an assumption: see your part's datasheet.`);
}

/** Texas Instruments letters the outputs from QA. */
const lettered = (index: number): string[] => [`Q${'ABCDEFGH'[index]}`];

const inputsOf595: readonly PinDescription[] = [
  { name: 'SER', role: 'data', aliases: ['DS', 'SI', 'SERIN', 'SER_IN'] },
  { name: 'SRCLK', role: 'clock', aliases: ['SHCP', 'SH_CP', 'SRCK', 'SCK'] },
  { name: 'RCLK', role: 'latch', aliases: ['STCP', 'ST_CP', 'RCK'] },
  { name: 'OE', role: 'enable', activeLow: true, aliases: ['G'] },
  { name: 'SRCLR', role: 'clear', activeLow: true, aliases: ['MR', 'SCLR'] },
];
const serialOutOf595: PinDescription = {
  name: 'Q7S',
  role: 'serial-out',
  aliases: ["QH'", "Q7'", 'QHS', 'SQH', 'SEROUT', 'SER_OUT'],
};

export const hc595: PartDescription<NoOptions> = {
  type: '74hc595',
  title: '74HC595',
  summary: 'An 8-bit shift register with a latch and outputs that can be turned off.',
  options: noOptions,
  pins: () => [...inputsOf595, ...numberedPins('Q', 8, { role: 'output' }, lettered), serialOutOf595],
  ratings: () => ({ pinMilliamps: 35, packageMilliamps: 70 }),
};

export const tpic6b595: PartDescription<NoOptions> = {
  type: 'tpic6b595',
  title: 'TPIC6B595',
  summary: 'A 74HC595 with strong open-drain outputs: a stored 1 sinks.',
  options: noOptions,
  pins: () => [
    ...inputsOf595,
    ...numberedPins('Q', 8, { role: 'output', activeLow: true }, (index) => [...lettered(index), `DRAIN${index}`]),
    serialOutOf595,
  ],
  ratings: () => ({ pinMilliamps: 150 }),
};

export const hc164: PartDescription<AssumedRatings> = {
  type: '74hc164',
  title: '74HC164',
  summary: 'An 8-bit shift register with no latch: its outputs move with every clock.',
  options: z.strictObject({
    pinMilliamps: assumedRating('one output', 25),
    packageMilliamps: assumedRating('the whole package', 50),
  }),
  pins: () => [
    { name: 'A', role: 'data', aliases: ['DSA'], andedWith: 'B' },
    { name: 'B', role: 'data', aliases: ['DSB'], andedWith: 'A' },
    { name: 'CLK', role: 'clock', aliases: ['CP'] },
    { name: 'CLR', role: 'clear', activeLow: true, aliases: ['MR'] },
    ...numberedPins('Q', 8, { role: 'output' }, lettered),
  ],
  ratings: (options) => options,
};

export const hef4794: PartDescription<AssumedRatings> = {
  type: 'hef4794',
  title: 'HEF4794',
  summary: 'An 8-bit shift register with a transparent latch and open-drain outputs: a stored 1 sinks.',
  options: z.strictObject({ pinMilliamps: assumedRating('one output', 40) }),
  pins: () => [
    { name: 'D', role: 'data', aliases: ['DATA'] },
    { name: 'CP', role: 'clock', aliases: ['CLK'] },
    { name: 'STR', role: 'latch', aliases: ['STROBE'] },
    { name: 'EO', role: 'enable', aliases: ['OE'] },
    ...numberedPins('Q', 8, { role: 'output', activeLow: true }, (index) => [`QP${index}`, `O${index}`]),
    { name: 'QS1', role: 'serial-out', aliases: ['OS'] },
    { name: 'QS2', role: 'serial-out', aliases: ["OS'"] },
  ],
  ratings: (options) => options,
};
