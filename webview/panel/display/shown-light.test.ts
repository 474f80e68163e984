import { expect, it } from 'vitest';
import { textArt } from '../../../pictures/text-art';
import { instantOverLastScan, notableColors } from './shown-light';

it('marks a tinted pixel by its main colours', () => {
  const brightness = notableColors([1, 0.2, 1, 0.2, 1, 1, 0.2, 0.2, 0.2], 3);
  expect(textArt({ rows: 1, columns: 3, colors: ['red', 'green', 'blue'] }, { brightness })).toEqual(['RGY']);
});

it('shows only what conducts in a lit lens, and a dim last scan in the others', () => {
  const shown = instantOverLastScan({ refreshHz: 60, brightness: [1, 1, 1, 0], conducting: [0] }, 2);
  expect(shown).toEqual([1, expect.closeTo(0.035), 0, 0]);
});
