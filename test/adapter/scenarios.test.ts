import path from 'node:path';
import { expect, test } from 'vitest';
import type { LaunchOptions } from '../../protocol/adapter-messages';
import type { ScenarioResult } from '../../protocol/scenario-results';
import { lampProject } from '../support/scenarios';
import { Scenario } from './scenario';

const lampIs = (letter: string) => ({ after: '60ms', expect: { picture: [letter] } });
const twoPresses = [
  { at: '20ms', press: 'key', for: '10ms' },
  { at: '40ms', send: 'ab' },
  { at: '60ms', press: 'key' },
  { after: '140ms', expect: { picture: ['G'], serial: 'boot\nab' } },
];

async function launch(steps: object[], options: Partial<LaunchOptions> = {}) {
  const project = lampProject({ one: steps });
  const session = new Scenario(project, path.join(project, 'main.c'));
  const results: ScenarioResult[] = [];
  session.on('scanline/scenarioResult', ({ body }) => results.push(body));
  await session.load({ project, speed: 'max', scenario: { file: 'main.scenarios.json', name: 'one' }, ...options });
  const ends = (request: Promise<unknown>) => Promise.all([session.event('terminated'), request]);
  return { session, results, ends, finish: () => ends(session.continueRequest({ threadId: 1 })) };
}

test('inputs come at their times, are taken back and come again, and the run ends with the result', async () => {
  const { session, results, finish } = await launch(twoPresses);
  await session.breakAt('[pressed]');
  await session.runToFirstStop();
  const first = await session.snapshot();
  expect(first.seconds).toBeCloseTo(0.02, 4);
  await session.move('continue');
  const second = await session.snapshot();
  expect(second.seconds).toBeCloseTo(0.06, 4);

  await session.move('reverseContinue');
  expect(await session.cycles()).toBe(first.cycles);
  await session.move('reverseContinue');
  expect((await session.snapshot()).pressedButtons).toEqual([]);
  await session.walk('continue', 'next', 'stepBack', 'continue');
  expect(await session.cycles()).toBe(second.cycles);
  expect(await session.number('presses')).toBe(1);

  expect(results).toEqual([]);
  await finish();
  expect(results.at(-1)).toMatchObject({ name: 'one', status: 'passed', seconds: 0.2, failures: [] });
});

test('a change in the past leaves the later inputs in place, and counts towards the result', async () => {
  const { session, results, finish } = await launch(twoPresses);
  await session.breakAt('[pressed]');
  await session.runToFirstStop();
  await session.walk('continue', 'reverseContinue');
  await session.ask('input', { kind: 'serial', text: '!' });
  await session.breakAt();
  const stop = await session.move('continue');
  expect(stop).toMatchObject({ reason: 'exception', description: expect.stringContaining('sent "boot\\n!ab"') });
  await finish();
  expect(results.at(-1)).toMatchObject({ status: 'failed', failures: [{ actual: 'boot\n!ab' }] });
});

test('it pauses at a failure, which counts once however often it is passed', async () => {
  const { session, results, finish } = await launch([lampIs('G'), lampIs('.')]);
  await session.runToFirstStop();
  const { cycles, seconds } = await session.snapshot();
  expect(seconds).toBeCloseTo(0.06, 5);
  expect(results).toMatchObject([{ status: 'failed' }]);
  expect(session.output('stderr')).toMatch(/^main\.scenarios\.json:10:13: At 60 ms: .*\n.*expected +actual/);
  await session.walk('stepBack', 'continue');
  expect(await session.cycles()).toBe(cycles);
  await finish();
  expect(results.at(-1)!.failures).toHaveLength(1);
});

test('times hold when the firmware slows its clock', async () => {
  const { session } = await launch([{ at: '20ms', send: 's' }, { at: '23ms', press: 'key' }, lampIs('G')]);
  await session.startAt('[pressed]');
  expect(await session.snapshot()).toMatchObject({ clockHz: 1e6, seconds: expect.closeTo(0.023, 3) });
});

test('without debugging, a failure does not pause it', async () => {
  const { session, results, ends } = await launch([lampIs('G'), lampIs('G')], { noDebug: true });
  await ends(session.configurationDoneRequest());
  expect(results.at(-1)!.failures).toHaveLength(2);
});

test('a scenario that is not there fails the launch', async () => {
  const launching = launch(twoPresses, { scenario: { file: 'main.scenarios.json', name: 'on' } });
  await expect(launching).rejects.toThrow('There is no scenario "on". Did you mean "one"?');
});
