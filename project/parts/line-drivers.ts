import * as z from 'zod';
import { quantitySchema } from '../quantities';
import { noOptions, numberedPins, type NoOptions, type PartDescription, type PinDescription } from './part-description';

export const hc138: PartDescription<NoOptions> = {
  type: '74hc138',
  title: '74HC138',
  summary: 'A decoder: three address lines pull one of eight outputs low.',
  options: noOptions,
  pins: () => [
    { name: 'A', role: 'input', aliases: ['A0'] },
    { name: 'B', role: 'input', aliases: ['A1'] },
    { name: 'C', role: 'input', aliases: ['A2'] },
    { name: 'G1', role: 'enable', aliases: ['E3'] },
    { name: 'G2A', role: 'enable', activeLow: true, aliases: ['E1'] },
    { name: 'G2B', role: 'enable', activeLow: true, aliases: ['E2'] },
    ...numberedPins('Y', 8, { role: 'output', activeLow: true }),
  ],
  ratings: () => ({ pinMilliamps: 25, packageMilliamps: 50 }),
};

export interface SourceDriverOptions {
  /** In seconds. */
  readonly turnOff: number;
  readonly dropVolts: number;
}

export interface TransistorOptions {
  readonly count: number;
  readonly dropVolts: number;
  readonly pinMilliamps?: number;
}

function dropVolts(volts: number): z.ZodDefault<z.ZodNumber> {
  return z
    .number()
    .min(0)
    .max(5)
    .default(volts)
    .describe(`The voltage lost in an output that is on. ${volts === 0 ? 'None is' : `${volts} V is`} assumed.`);
}

function channels(count: number, activeLow: 'inputs' | 'outputs' | 'neither'): PinDescription[] {
  return [
    ...numberedPins('IN', count, { role: 'input', activeLow: activeLow === 'inputs' }),
    ...numberedPins('OUT', count, { role: 'output', activeLow: activeLow === 'outputs' }),
  ];
}

export const udn2981: PartDescription<SourceDriverOptions> = {
  type: 'udn2981',
  title: 'UDN2981',
  summary: 'Eight source drivers: a high input sources, and a low one floats. They are slow to turn off.',
  options: z.strictObject({
    turnOff: quantitySchema('seconds', 0, 1e-3)
      .prefault('2us')
      .describe('How long an output stays on after its input falls, such as "2us".'),
    dropVolts: dropVolts(1.6),
  }),
  pins: () => channels(8, 'neither'),
  ratings: () => ({ pinMilliamps: 500 }),
};

export const mic2981: PartDescription<SourceDriverOptions> = { ...udn2981, type: 'mic2981', title: 'MIC2981' };

const count = z.int().min(1).max(256).default(8).describe('How many there are.');

export const uln2803: PartDescription<Pick<TransistorOptions, 'dropVolts'>> = {
  type: 'uln2803',
  title: 'ULN2803',
  summary: 'Eight Darlington sink drivers: a high input sinks.',
  options: z.strictObject({ dropVolts: dropVolts(0.9) }),
  pins: () => channels(8, 'outputs'),
  ratings: () => ({ pinMilliamps: 500 }),
};

const transistorOptions = z.strictObject({
  count,
  dropVolts: dropVolts(0),
  pinMilliamps: z
    .number()
    .min(1)
    .max(100_000)
    .optional()
    .describe('The most that one transistor may carry, in mA. Without it, there is no limit.'),
});

export const npn: PartDescription<TransistorOptions> = {
  type: 'npn',
  title: 'NPN',
  summary: 'Transistors to ground, each with its base resistor: a high input sinks.',
  options: transistorOptions,
  pins: (options) => channels(options.count, 'outputs'),
  ratings: ({ pinMilliamps }) => ({ pinMilliamps }),
};

export const pnp: PartDescription<TransistorOptions> = {
  ...npn,
  type: 'pnp',
  title: 'PNP',
  summary: 'Transistors from the supply, each with its base resistor: a low input sources.',
  pins: (options) => channels(options.count, 'inputs'),
};
