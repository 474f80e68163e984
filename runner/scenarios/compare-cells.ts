// Holds a picture, or a table of brightness, against what a display shows.
import { DARK, textArt } from '../../pictures/text-art';
import { ANY, ANY_LIT, type Cells, type Check } from '../../project/scenarios/scenario';
import type { DisplayLayout } from '../../protocol/board';
import type { DisplayLight } from '../../protocol/snapshot';
import type { Mismatch } from './mismatch';

interface Notation {
  /** What it is called in a message. */
  readonly subject: string;
  matches(expected: string, actual: string): boolean;
  spell(row: readonly string[]): string;
}

export function comparePicture(expected: Cells, layout: DisplayLayout, light: DisplayLight): Mismatch | undefined {
  const actual = textArt(layout, light).map((row) => [...row]);
  return compare(expected, actual, {
    subject: `The picture on "${layout.name}"`,
    matches: (wanted, seen) => wanted === seen || (wanted === ANY_LIT && seen !== DARK),
    spell: (row) => row.join(''),
  });
}

export function compareBrightness(
  { cells, color, tolerance }: Extract<Check, { kind: 'brightness' }>,
  { name, rows, columns, colors }: DisplayLayout,
  { brightness }: DisplayLight,
): Mismatch | undefined {
  const actual = Array.from({ length: rows }, (_, row) => {
    const start = (colors.indexOf(color) * rows + row) * columns;
    return brightness.slice(start, start + columns).map((share) => String(Math.round(share * 100) || DARK));
  });
  const levelOf = (cell: string): number => (cell === DARK ? 0 : Number(cell));
  return compare(cells, actual, {
    subject: `The brightness of ${color} on "${name}"`,
    matches: (wanted, seen) => Math.abs(levelOf(wanted) - levelOf(seen)) <= tolerance,
    spell: (row) => row.map((cell) => cell.padStart(3)).join(' '),
  });
}

function compare(expected: Cells, actual: Cells, { subject, matches, spell }: Notation): Mismatch | undefined {
  const seen = actual.map(spell);
  if (expected.length === 0) {
    const message = `${subject} has no snapshot yet. If this is right, update the snapshots.`;
    return { message, expected: '', actual: seen.join('\n'), detail: sideBySide({ actual: seen }), snapshot: seen };
  }
  const differs = expected.map((cells, row) =>
    cells.map((cell, column) => cell !== ANY && !matches(cell, actual[row][column])),
  );
  const count = differs.flat().filter(Boolean).length;
  if (count === 0) return undefined;

  const row = differs.findIndex((cells) => cells.includes(true));
  const places = count === 1 ? 'at' : `in ${count} places, first at`;
  const wanted = expected.map(spell);
  const differences = differs.map((cells) => spell(cells.map((isDifferent) => (isDifferent ? '^' : DARK))));
  return {
    message: `${subject} differs ${places} row ${row}, column ${differs[row].indexOf(true)}.`,
    expected: wanted.join('\n'),
    actual: seen.join('\n'),
    detail: sideBySide({ expected: wanted, actual: seen, differences }),
    // What was met stays as it was written, so wildcards outlive an update.
    snapshot: expected.map((cells, y) => spell(cells.map((cell, x) => (differs[y][x] ? actual[y][x] : cell)))),
  };
}

function sideBySide(pictures: Readonly<Record<string, readonly string[]>>): string {
  const numbers = ['', ...pictures.actual.keys()].map((number) => String(number).padStart(3));
  const panels = Object.entries(pictures).map(([title, rows]) =>
    [title, ...rows].map((line) => line.padEnd(Math.max(title.length, rows[0].length))),
  );
  return numbers
    .map((_, line) =>
      [numbers, ...panels]
        .map((panel) => panel[line])
        .join('   ')
        .trimEnd(),
    )
    .join('\n');
}
