import type { DisplayLight } from '../../../protocol/snapshot';

/** How much of the last scan's light stays behind the LEDs that conduct now. */
const AFTERIMAGE = 0.035;
/** A colour weaker than this, against the strongest behind the same lens, only tints it. */
const LEAST_NOTABLE_SHARE = 0.4;

/** Leaves out tints, so that a reddish pixel is marked as red, and not as a mix of all its colours. */
export function notableColors(brightness: readonly number[], lenses: number): number[] {
  const strongest = new Float64Array(lenses);
  brightness.forEach((share, index) => (strongest[index % lenses] = Math.max(strongest[index % lenses], share)));
  return brightness.map((share, index) => (share >= LEAST_NOTABLE_SHARE * strongest[index % lenses] ? share : 0));
}

/** Full brightness for each LED that conducts at this instant, and none for the rest. */
export function conductingNow({ brightness, conducting }: DisplayLight): number[] {
  const now = new Array<number>(brightness.length).fill(0);
  for (const index of conducting) now[index] = 1;
  return now;
}

/** What conducts now, over a dim image of the last scan. A lens that is lit shows only the colours that conduct. */
export function instantOverLastScan(light: DisplayLight, lenses: number): number[] {
  const litLenses = new Set(light.conducting.map((index) => index % lenses));
  return conductingNow(light).map((now, index) =>
    litLenses.has(index % lenses) ? now : light.brightness[index] * AFTERIMAGE,
  );
}
