import type { BoardPlan, ChainPins, RowSource } from './board-plan';
import { describeDrivers } from './matrix-questions';
import { titleOf } from './part-facts';
import { listPins } from './pin-ranges';

/** A board in two short lines. */
export function describePlan(plan: BoardPlan): { matrix: string; wiring: string } {
  if (plan.kind === 'max7219') {
    const matrix = plan.modules === 1 ? 'one MAX7219 module' : `${plan.modules} MAX7219 modules`;
    return { matrix, wiring: `On ${describeChain(plan.pins)}` };
  }
  const drivers = describeDrivers(plan);
  return {
    matrix: `${plan.columns} × ${plan.rows} LEDs, ${plan.colors.join(' + ')}`,
    wiring: `Columns: ${describeSource(plan.columnSource)}${drivers.columns}. Rows: ${describeSource(plan.rowSource)}${drivers.rows}`,
  };
}

function describeChain({ data, clock, latch, enable }: ChainPins): string {
  return [data, clock, latch, enable].filter(Boolean).join(' ');
}

function describeSource(source: RowSource): string {
  if (source.kind === 'chain') return `${titleOf(source.chip)} on ${describeChain(source.pins)}`;
  if (source.kind === 'pins') return listPins(source.pins);
  if (source.kind === 'decoder') return `74HC138 on ${listPins(source.pins)}`;
  return source.kind === 'fixed' ? 'always on' : `${titleOf(source.chip)} in the same chain`;
}
