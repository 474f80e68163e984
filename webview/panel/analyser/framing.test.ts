import { expect, it } from 'vitest';
import { findBursts, frameBursts, keepInTime, rulerTicks, zoomFrame } from './framing';

const bytesAt = (...starts) => starts.map((from) => ({ from, to: from + 32 }));

it('groups the bytes of one row, and keeps the last ones of a row too long to read', () => {
  const transfers = bytesAt(100, 145, 190, 2148, 2193);
  expect(findBursts(transfers, 8)).toMatchObject([
    { from: 100, to: 222 },
    { from: 2148, to: 2225 },
  ]);
  expect(findBursts(transfers, 2)[0]).toMatchObject({ from: 145, to: 222 });
});

it('keeps its scale while the newest row grows', () => {
  const frameOf = (...starts) => frameBursts(findBursts(bytesAt(100, 145, 190, ...starts), 8), 1e6);
  expect(frameOf(2148)).toEqual(frameOf(2148, 2193, 2238));
  expect(frameOf().offset + frameOf().span).toBeGreaterThan(122 + 20);
});

it('zooms about the pointer, down to a few cycles', () => {
  expect(zoomFrame({ offset: 0, span: 100 }, 0.5, 0.2, 1e6)).toEqual({ offset: 10, span: 50 });
  expect(zoomFrame({ offset: 0, span: 100 }, 1e-9, 0, 1e6).span).toBe(4);
});

it('does not pan away from all that has happened', () => {
  const before = { offset: -100, span: 100 };
  expect(keepInTime({ offset: 5000, span: 100 }, before, 1000, 1000).offset).toBe(-90);
  expect(keepInTime({ offset: -5000, span: 100 }, before, 1000, 1000).offset).toBe(-1090);
  expect(keepInTime({ offset: -500, span: 100 }, before, 1000, 1000).offset).toBe(-500);
});

it('puts ticks at round times', () => {
  const nanoseconds = (ticks) => ticks.map((seconds) => Math.abs(Math.round(seconds * 1e9)));
  expect(nanoseconds(rulerTicks({ offset: -20, span: 180 }, 1e6, 240))).toEqual([0, 50_000, 100_000, 150_000]);
  expect(nanoseconds(rulerTicks({ offset: 0, span: 4 }, 16e6, 960))).toEqual([0, 100, 200]);
});
