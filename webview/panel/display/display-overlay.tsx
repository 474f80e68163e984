import type { VNode } from 'preact';
import type { DisplayLayout } from '../../../protocol/board';
import { useBoard } from '../host/board-context';
import { useStore } from '../host/store';
import type { LedPosition } from '../host/view-state';
import { isOn, isSingleLed } from './leds';

/** In CSS pixels. Below it, the board's edge has no room for numbers. */
const LEAST_PITCH_FOR_NUMBERS = 20;

interface OverlayProps {
  display: DisplayLayout;
  pitch: number;
  pointed?: LedPosition;
}

/** What lies over the LEDs: row and column numbers, the lines that are pointed at, the selection and breakpoints. */
export function DisplayOverlay({ display, pitch, pointed }: OverlayProps): VNode {
  const { view, pointedNets, ledBreakpoints } = useBoard();
  const nets = useStore(pointedNets);
  const breakpoints = useStore(ledBreakpoints).filter((led) => isOn(display, led));
  const isMatrix = !isSingleLed(display);
  const rows = [...display.rowNets.keys()];
  const columns = [...display.columnNets[0].keys()];
  const pointedRows = rows.filter((row) => nets.includes(display.rowNets[row]));
  const pointedColumns = columns.filter((column) => display.columnNets.some((line) => nets.includes(line[column])));
  const mark = (kind: string, { row, column }: Partial<LedPosition>, text?: number): VNode => (
    <i class={kind} style={{ '--row': row, '--column': column }}>
      {text}
    </i>
  );
  return (
    <div class="overlay" aria-hidden="true">
      {isMatrix && pitch >= LEAST_PITCH_FOR_NUMBERS && (
        <>
          {rows.map((row) => mark('row-number', { row }, row))}
          {columns.map((column) => mark('column-number', { column }, column))}
        </>
      )}
      {isMatrix && pointedRows.map((row) => mark('row-line', { row }))}
      {isMatrix && pointedColumns.map((column) => mark('column-line', { column }))}
      {view.tab === 'Why' && view.led && isOn(display, view.led) && mark('ring selected', view.led)}
      {pointed && mark('ring', pointed)}
      {breakpoints.map((led) => mark('breakpoint', led))}
    </div>
  );
}
