import { expect, test } from 'vitest';
import { Checkpoints } from './checkpoints';

function filled(count: number, stateBytes: number) {
  const state = { memory: new Uint8Array(stateBytes) };
  const checkpoints = new Checkpoints({ cycle: 0, state }, { count: 64, bytes: 2 ** 20 });
  for (let cycle = 1; cycle <= count; cycle++) checkpoints.add({ cycle, state });
  return checkpoints;
}

test('thinning keeps the oldest, and no gap is much longer than its distance from the present', () => {
  const { cycles } = filled(20_000, 100);
  expect(cycles).toHaveLength(64);
  expect([cycles[0], ...cycles.slice(-3)]).toEqual([0, 19_998, 19_999, 20_000]);
  const gaps = cycles.slice(1).map((cycle, index) => (cycle - cycles[index]) / (20_001 - cycle));
  expect(Math.max(...gaps)).toBeLessThanOrEqual(1);
});

test('large states get fewer checkpoints', () => {
  expect(filled(200, 2 ** 16).cycles).toHaveLength(15);
});

test('it keeps what is needed to reach a cycle', () => {
  const checkpoints = filled(9, 1);
  checkpoints.keepFrom(3.5);
  checkpoints.dropAfter(6.5);
  expect(checkpoints.cycles).toEqual([3, 4, 5, 6]);
  checkpoints.dropAfter(0);
  expect(checkpoints.cycles).toEqual([3]);
});
