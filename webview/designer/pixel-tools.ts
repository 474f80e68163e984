// What the tools do to a picture. Each gives a new one.
import type { DesignerShape } from '../../protocol/designer-messages';

export type Pixels = readonly number[];
export type Size = Pick<DesignerShape, 'rows' | 'columns'>;
export type Tool = 'pencil' | 'line' | 'rectangle' | 'fill' | 'picker';

export interface Cell {
  readonly row: number;
  readonly column: number;
}

export function indexOf({ columns }: Size, { row, column }: Cell): number {
  return row * columns + column;
}

/** Cells outside the picture are left out. */
export function painted(size: Size, pixels: Pixels, cells: readonly Cell[], ink: number): number[] {
  const result = [...pixels];
  for (const cell of cells) if (isInside(size, cell)) result[indexOf(size, cell)] = ink;
  return result;
}

export function isInside({ rows, columns }: Size, { row, column }: Cell): boolean {
  return row >= 0 && row < rows && column >= 0 && column < columns;
}

export function lineCells(from: Cell, to: Cell): Cell[] {
  const steps = Math.max(Math.abs(to.row - from.row), Math.abs(to.column - from.column));
  const along = (start: number, end: number, step: number): number =>
    Math.round(start + ((end - start) * step) / (steps || 1));
  return Array.from({ length: steps + 1 }, (_, step) => ({
    row: along(from.row, to.row, step),
    column: along(from.column, to.column, step),
  }));
}

export function rectangleCells(from: Cell, to: Cell): Cell[] {
  const corners = [from, { row: from.row, column: to.column }, to, { row: to.row, column: from.column }];
  return corners.flatMap((corner, index) => lineCells(corner, corners[(index + 1) % corners.length]));
}

/** The cells of one colour that touch `start` by their sides. */
export function areaCells(size: Size, pixels: Pixels, start: Cell): Cell[] {
  const color = pixels[indexOf(size, start)];
  const area = new Map([[indexOf(size, start), start]]);
  for (const { row, column } of area.values()) {
    const sides = [-1, 1].flatMap((step) => [
      { row: row + step, column },
      { row, column: column + step },
    ]);
    for (const side of sides) {
      if (isInside(size, side) && pixels[indexOf(size, side)] === color) area.set(indexOf(size, side), side);
    }
  }
  return [...area.values()];
}

/** What leaves at one edge comes back at the other. */
export function shifted(size: Size, pixels: Pixels, down: number, right: number): number[] {
  const { rows, columns } = size;
  return remapped(size, pixels, (row, column) => ({
    row: (row - down + rows) % rows,
    column: (column - right + columns) % columns,
  }));
}

export function flipped(size: Size, pixels: Pixels, axis: 'rows' | 'columns'): number[] {
  return remapped(size, pixels, (row, column) =>
    axis === 'rows' ? { row: size.rows - 1 - row, column } : { row, column: size.columns - 1 - column },
  );
}

function remapped(size: Size, pixels: Pixels, sourceOf: (row: number, column: number) => Cell): number[] {
  return pixels.map(
    (_, index) => pixels[indexOf(size, sourceOf(Math.floor(index / size.columns), index % size.columns))],
  );
}
