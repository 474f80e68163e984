import type { Part } from '../project';
import { button } from './button';
import { dm13a, max7219 } from './led-drivers';
import { led, ledMatrix } from './leds';
import { hc138, mic2981, npn, pnp, udn2981, uln2803 } from './line-drivers';
import type { PartDescription } from './part-description';
import { hc164, hc595, hef4794, tpic6b595 } from './shift-registers';

export const partDescriptions: readonly PartDescription[] = [
  hc595,
  hc164,
  hef4794,
  tpic6b595,
  dm13a,
  max7219,
  hc138,
  udn2981,
  mic2981,
  uln2803,
  npn,
  pnp,
  ledMatrix,
  led,
  button,
];

/** Tells a part's kind, and with it the type of its options. */
export function isPart<Options>(part: Part, description: PartDescription<Options>): part is Part<Options> {
  return part.description === description;
}

/** On a whole board. It bounds the memory of a run, and of each checkpoint. */
export const MOST_LEDS = 65_536;

export function ledCountOf(part: Part): number {
  if (isPart(part, ledMatrix)) return part.options.rows * part.options.columns * part.options.colors.length;
  return isPart(part, led) ? 1 : 0;
}
