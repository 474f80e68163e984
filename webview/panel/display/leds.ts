// Finding LEDs in a layout.
import type { BoardLayout, DisplayLayout, LedAddress } from '../../../protocol/board';
import type { DisplayLight } from '../../../protocol/snapshot';
import type { LedPosition } from '../host/view-state';

export function isSingleLed({ rows, columns }: DisplayLayout): boolean {
  return rows * columns === 1;
}

/** Whether a position, perhaps kept from a run with another board, is on this display. */
export function isOn(display: DisplayLayout, led: LedAddress): boolean {
  const { name, rows, columns, colors } = display;
  return led.display === name && led.row < rows && led.column < columns && colors.includes(led.color);
}

export function isSameLed(first: LedAddress, second: LedAddress): boolean {
  return (['display', 'color', 'row', 'column'] as const).every((key) => first[key] === second[key]);
}

export function nameLens(display: DisplayLayout, { row, column }: LedPosition): string {
  return isSingleLed(display) ? display.name : `Row ${row}, column ${column}`;
}

export function netsOf(display: DisplayLayout, { row, column }: LedPosition): number[] {
  return [display.rowNets[row], ...display.columnNets.map((nets) => nets[column])];
}

/** The colour of a lens that a person most likely means: one that conducts now, or else the brightest. */
export function mostVisibleLed(display: DisplayLayout, light: DisplayLight, position: LedPosition): LedAddress {
  const { rows, columns, colors } = display;
  const scores = colors.map((_, die) => {
    const index = (die * rows + position.row) * columns + position.column;
    return light.brightness[index] + (light.conducting.includes(index) ? 1 : 0);
  });
  return { ...position, color: colors[scores.indexOf(Math.max(...scores))] };
}

/** Several square matrices that are all alike make a sign, and lie side by side. Otherwise this gives none. */
export function signModules({ displays }: BoardLayout): DisplayLayout[] {
  const matrices = displays.filter((display) => !isSingleLed(display));
  const isLikeFirst = ({ rows, columns, colors }: DisplayLayout): boolean =>
    rows === columns && rows === matrices[0].rows && colors.length === matrices[0].colors.length;
  return matrices.length > 1 && matrices.every(isLikeFirst) ? matrices : [];
}
