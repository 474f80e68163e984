import { expect, test } from 'vitest';
import type { Stopped } from './adapter-client';
import { buttonBoard, calls, inputs } from './programs';
import { debug, debugTemplate } from './scenario';

test('a step back across the latch edge shows the old row, and takes the trace back', async () => {
  const session = await (await debugTemplate()).startAt({ at: '  spi_end();', condition: 'row == 2' });
  const before = await session.snapshot();
  await session.breakAt('  spi_begin();');
  await session.move('continue');
  expect(await session.register('rows', 'latch')).toBe(0xfb);
  await session.breakAt('  spi_end();');
  await session.move('reverseContinue');
  expect(await session.snapshot()).toEqual(before);
  expect(await session.register('rows', 'latch')).toBe(0xfd);

  expect(await session.walk('stepBack')).toEqual(['spi_send(cathodes);']);
  const { transfers } = await session.ask('transfers', { before: 1e9, count: 2 });
  expect(transfers.map(({ sent }) => sent)).toEqual([0x04, 0xf4]);
});

test('Step Back leaves a function for its call, and a handler for what it interrupted', async () => {
  const session = await (await debug(calls)).startAt({ at: '[twice 2]', condition: 'value == 200' });
  expect(await session.walk('stepBack', 'stepBack', 'stepBack')).toEqual(['twice 1', 'tick call', 'tick']);
  await session.move('stepBack');
  expect(await session.stack()).not.toContain('TIMER0_OVF_vect');
  expect(await session.number('ticks')).toBe(0);
});

test('steps back by instruction retrace those forward', async () => {
  const session = await (await debug(calls)).startAt('[recursion]');
  const trail: number[][] = [];
  for (let count = 0; count < 40; count++) {
    trail.push([await session.address(), await session.cycles()]);
    await session.move('stepIn', 'instruction');
  }
  // Moving to the same cycle by another way makes the debugger search for each step.
  await session.move('next');
  await session.stopAfter(session.ask('rewind', { cycle: trail.pop()![1] }));
  for (const expected of trail.reverse()) {
    await session.move('stepBack', 'instruction');
    expect([await session.address(), await session.cycles()]).toEqual(expected);
  }
});

test('Reverse Continue honours conditions, and says when the start is reached', async () => {
  const session = await (await debug(calls)).startAt({ at: '[last]', condition: 'round == 50' });
  await session.breakAt({ at: '[call]', condition: 'round % 20 == 7' }, { at: '[store]', logMessage: 'passed' });
  for (const round of [47, 27, 7]) {
    expect(await session.move('reverseContinue')).toMatchObject({ reason: 'breakpoint' });
    expect(await session.number('round')).toBe(round);
  }
  expect((await session.move('reverseContinue')).description).toBe('Reached the start of the history');
  expect(await session.cycles()).toBe(0);
  expect((await session.move('stepBack')).description).toBe('Reached the start of the history');
  expect(session.output('console')).not.toContain('passed');
});

test('Reverse Continue misses nothing for being paused', async () => {
  const session = await (await debug(calls)).startAt({ at: '[last]', condition: 'round == 60' });
  await session.breakAt({ at: '[call]', condition: 'round == 20' }, { at: '[tick]', condition: 'ticks > 255' });
  let stop;
  let pauses = 0;
  do {
    const stopped = session.event<Stopped>('stopped');
    await session.reverseContinueRequest({ threadId: 1 });
    // Long enough to get on with the search, which each pause sets back a little.
    for (let slice = 0; slice < pauses; slice++) await session.threadsRequest();
    await session.pauseRequest({ threadId: 1 });
    stop = await stopped;
    pauses++;
  } while (stop.reason === 'pause');
  expect([stop.reason, await session.number('round')]).toEqual(['breakpoint', 20]);
});

test('hit counts go back too', async () => {
  const session = await debug(calls);
  await session.breakAt({ at: '[call]', hitCondition: '% 10' });
  await session.runToFirstStop();
  const rounds = [];
  for (const motion of ['continue', 'continue', 'reverseContinue', 'reverseContinue', 'continue'] as const) {
    await session.move(motion);
    rounds.push(await session.number('round'));
  }
  expect(rounds).toEqual([19, 29, 19, 9, 19]);
});

test('"who wrote this?" is a data breakpoint and Reverse Continue', async () => {
  const session = await (await debug(calls)).startAt({ at: '[last]', condition: 'round == 9' });
  await session.watch('total');
  for (const round of [9, 8]) {
    expect(await session.move('reverseContinue')).toMatchObject({ reason: 'data breakpoint' });
    expect([await session.where(), await session.number('round')]).toEqual(['store', round]);
  }
  // From 0x00ff to 0x0102 both bytes change, and the old value must be whole.
  await session.breakAt({ at: '[last]', condition: 'round == 86' });
  await session.setDataBreakpointsRequest({ breakpoints: [] });
  await session.move('continue');
  await session.watch('total');
  await session.move('reverseContinue');
  expect(await session.number('total')).toBe(85 * 3);
});

test('button presses and serial input replay', async () => {
  const session = await (await debug(inputs, { board: buttonBoard, launch: { speed: 1 } })).startAt('[first]');
  await session.breakAt('[pressed]', '[released]', '[echo]');
  const cycles = [];
  for (const input of [
    { kind: 'button', part: 'key', pressed: true },
    { kind: 'button', part: 'key', pressed: false },
    { kind: 'serial', text: 'q' },
  ] as const) {
    await session.continueRequest({ threadId: 1 });
    await session.snapshotWhere(({ state }) => state === 'running');
    await session.stopAfter(session.ask('input', input));
    cycles.push(await session.cycles());
  }
  await session.stopAfter(session.ask('rewind', { cycle: 0 }));
  for (const expected of cycles) {
    await session.move('continue');
    expect(await session.cycles()).toBe(expected);
  }
  expect([await session.number('presses'), await session.number('received')]).toEqual([1, 113]);
});

test('changing a value in the past drops the old future, and the change itself replays', async () => {
  const session = await (await debug(calls)).startAt({ at: '[last]', condition: 'round == 5' });
  const end = await session.cycles();
  await session.breakAt('[library]');
  await session.move('reverseContinue');
  await session.send('setExpression', { expression: 'wide', value: '70' });
  await expect(session.ask('rewind', { cycle: end })).rejects.toThrow(/has only run to/);
  await session.move('reverseContinue');
  expect(await session.number('wide')).not.toBe(70);
  await session.walk('continue', 'next');
  expect(await session.number('wide')).toBe(5010);
});

test('the history reaches back over a minute, and a long reverse run can be paused', async () => {
  const session = await debugTemplate();
  await session.configurationDoneRequest();
  await session.snapshotWhere(({ seconds }) => seconds > 150);
  await session.move('pause');
  const end = await session.cycles();
  await expect(session.ask('rewind', { cycle: 0 })).rejects.toThrow(/before the start of the history/);

  await session.breakAt({ at: 'SPDR = value;', condition: 'row > 7' });
  await session.reverseContinueRequest({ threadId: 1 });
  await session.snapshotWhere(({ cycles }) => cycles < end);
  expect(await session.move('pause')).toMatchObject({ reason: 'pause' });

  const target = end - 61_000_000;
  await session.stopAfter(session.ask('rewind', { cycle: target }));
  const { cycles, displays } = await session.snapshot();
  expect(cycles - target).toBeLessThan(5);
  expect(displays[0].refreshHz).toBeCloseTo(61.04, 1);
  const { transfers } = await session.ask('transfers', { before: target, count: 24 });
  expect(transfers).toHaveLength(24);
});
