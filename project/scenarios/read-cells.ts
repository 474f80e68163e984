// The rows of a picture, or of a table of brightness.
import { lettersOf, mendCount } from '../frames/picture-text';
import type { JsonPath } from '../json/json-document';
import { quote } from '../nearest-name';
import type { Display, Reading } from './board-names';
import { ANY, ANY_LIT, type Cells } from './scenario';

interface Notation {
  split(row: string): string[];
  isCell(cell: string): boolean;
  readonly remedy: string;
}

export function readPicture(reading: Reading, path: JsonPath, rows: readonly string[], display: Display): Cells {
  const letters = [...new Set(lettersOf(display.colors)), ANY_LIT, ANY];
  return readCells(reading, path, rows, display, {
    split: (row) => [...row.trim().toUpperCase()],
    isCell: (cell) => letters.includes(cell),
    remedy: `A pixel of ${quote(display.name)} is one of ${letters.map(quote).join(', ')}.`,
  });
}

export function readLevels(reading: Reading, path: JsonPath, rows: readonly string[], display: Display): Cells {
  return readCells(reading, path, rows, display, {
    split: (row) => row.match(/\S+/g) ?? [],
    isCell: (cell) => cell === ANY || /^(\.|\d\d?|100)$/.test(cell),
    remedy: `A level is a whole number from 0 to 100, "." or "${ANY}", with spaces between.`,
  });
}

function readCells(
  { document, isUpdating }: Reading,
  path: JsonPath,
  written: readonly string[],
  { name, rows, columns }: Display,
  { split, isCell, remedy }: Notation,
): Cells {
  const cells = written.map(split);
  const fits = cells.length === rows && cells.every((row) => row.length === columns);
  if (cells.length === 0 || (isUpdating && !fits)) return [];

  if (cells.length !== rows) {
    const message = `This is ${cells.length} high, but ${quote(name)} is ${rows} high.`;
    document.report(path, `${message} ${mendCount(cells.length, rows)}`, 'key');
  }
  for (const [index, row] of cells.entries()) {
    if (document.isFull) break;
    const wrong = row.findIndex((cell) => !isCell(cell));
    if (wrong >= 0) {
      document.report([...path, index], `${quote(row[wrong])} cannot stand in column ${wrong}. ${remedy}`);
    } else if (row.length !== columns) {
      const message = `This row is ${row.length} wide, but ${quote(name)} is ${columns} wide.`;
      document.report([...path, index], `${message} ${mendCount(row.length, columns)}`);
    }
  }
  if (fits && cells.every((row) => row.every((cell) => cell === ANY))) {
    document.report(path, `With "${ANY}" for every LED, this could never fail. Give at least one.`, 'key');
  }
  return cells;
}
