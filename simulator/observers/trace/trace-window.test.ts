import fc from 'fast-check';
import { expect, test } from 'vitest';
import { BUSY } from '../../../protocol/analysis';
import { observe, projectInRepository } from '../../../test/support/observed-run';

const reference = projectInRepository('firmware-templates/spi-595-bicolor');
const run = observe(reference.code, { board: reference.board, flags: ['-Og'] }).until(0.1);
const { analysis } = run;
const [clock, latch] = ['PB5', 'PB2'].map(run.net);

test('zoomed in, a byte is eight clock pulses of 4 µs, inside its interrupt', () => {
  const [byte] = analysis.transfers(run.now(), 1);
  const window = analysis.trace({ nets: [clock], from: byte.from - 4, to: byte.to + 4, width: 800 });
  expect(window.lanes[0].levels.join('')).toBe(`1${'01'.repeat(8)}`);
  const edges = window.lanes[0].cycles.slice(1);
  expect(edges.map((cycle) => cycle - edges[0])).toEqual(Array.from({ length: 16 }, (_, index) => 2 * index));
  expect(window.transfers).toEqual([byte]);
  expect(window.interrupts).toMatchObject([{ vector: run.simulation.layout.vectors.indexOf('TIMER0_OVF_vect') }]);
});

test('zoomed out, bursts are busy and bytes are left out', () => {
  const window = analysis.trace({ nets: [clock], from: 0, to: run.now(), width: 200 });
  expect(window.lanes[0].levels.filter((level) => level === BUSY)).toHaveLength(48);
  expect(window.transfers).toEqual([]);
});

test('any window is bounded by its width, and true wherever it is not busy', () => {
  const nets = ['PB5', 'PB3', 'PB1', 'rows.Q2'].map(run.net);
  const query = fc.record({
    from: fc.double({ min: -500, max: 99_000, noNaN: true }),
    span: fc.integer({ min: 1, max: 60_000 }),
    width: fc.integer({ min: 1, max: 400 }),
  });
  fc.assert(
    fc.property(query, ({ from, span, width }) => {
      for (const { net, cycles, levels } of analysis.trace({ nets, from, to: from + span, width }).lanes) {
        expect(cycles.length).toBeLessThanOrEqual(2 * width + 3);
        expect(cycles).toEqual(cycles.toSorted((a, b) => a - b));
        const shownAt = (cycle: number) => levels[cycles.findLastIndex((start) => start <= cycle)];
        let wrong = levels[0] === analysis.edges.levelAt(net, from) ? 0 : 1;
        analysis.edges.walk([net], Math.floor(from) + 1, from + span, (_, cycle) => {
          if (shownAt(cycle) !== BUSY && shownAt(cycle) !== analysis.edges.levelAt(net, cycle)) wrong++;
        });
        expect(wrong).toBe(0);
      }
    }),
    { seed: 7, numRuns: 25 },
  );
});

test('a trigger holds the newest edge that fits at its place', () => {
  const trigger = { net: latch, edge: 'rising', position: 0.25 } as const;
  const [one, other] = [0, 100].map((lag) =>
    analysis.trace({ nets: [latch], from: 98_000 - lag, to: 99_000 - lag, width: 500, trigger }),
  );
  expect(other).toEqual(one);
  expect(one.from).toBe(one.triggeredAt! - 250);
  expect(98_250 - one.triggeredAt!).toBeLessThan(2048);
  expect(one.lanes[0].levels[one.lanes[0].cycles.indexOf(one.triggeredAt!)]).toBe(1);
  const still = analysis.trace({
    nets: [999],
    from: 5,
    to: 10,
    width: 5,
    trigger: { ...trigger, net: run.net('PD0') },
  });
  expect(still).toMatchObject({ from: 5, to: 10, triggeredAt: undefined, lanes: [] });
});

test("a trigger on a row line takes that row's turn, and not each time that /OE floats it", () => {
  const trigger = { net: run.net('rows.Q3'), edge: 'falling', position: 0 } as const;
  const edges = [0, 1, 2, 3, 4, 5, 6, 7].map((row) => {
    const from = 74_000 + row * 2048;
    return analysis.trace({ nets: [], from, to: from + 1000, width: 100, trigger }).triggeredAt!;
  });
  expect(new Set(edges).size).toBe(2);
  expect(edges.map((cycle) => analysis.edges.levelAt(trigger.net, cycle))).toEqual(Array(8).fill(0));
});

test('the nearest edge has the line that made it', () => {
  const rise = analysis.nearestEdge(latch, run.now())!;
  expect(rise).toMatchObject({ level: 1, source: { line: run.line('The latch edge') } });
  expect(analysis.nearestEdge(latch, rise.cycle - 10)).toEqual(rise);
  expect(analysis.nearestEdge(latch, rise.cycle - 500)).toMatchObject({
    level: 0,
    source: { line: run.line('&= ~_BV(LATCH_PIN)') },
  });
  expect(analysis.nearestEdge(run.net('PD0'), 50)).toBeUndefined();
});
