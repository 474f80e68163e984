import { setImmediate as settle } from 'node:timers/promises';
import { expect, test, vi } from 'vitest';
import { PanelRelay } from './panel-relay';

function setUp() {
  const posted = [];
  const answerInEditor = vi.fn(async () => {});
  const relay = new PanelRelay((message) => posted.push(message), answerInEditor);
  const take = async () => {
    await settle();
    return posted.splice(0);
  };
  return { relay, take, answerInEditor };
}

const boardOf = (chip, cycles = 0) => ({ layout: { chip }, snapshot: { cycles }, ledBreakpoints: [] });
const runOf = (chip, state = 'paused') => ({ state, request: vi.fn(async () => boardOf(chip)) });
const request = (method, params = {}) => ({ type: 'request', id: 7, method, params });

test('says nothing before the page is ready, and asks the adapter nothing', async () => {
  const { relay, take } = setUp();
  const run = runOf('ATmega88');
  relay.follow(run);
  relay.passSnapshot(run, { cycles: 1 });
  expect(await take()).toEqual([]);
  expect(run.request).not.toHaveBeenCalled();

  await relay.receive({ type: 'ready' });
  expect(await take()).toEqual([{ type: 'board', ...boardOf('ATmega88') }]);
});

test('follows a run from its build to its end, and keeps its last picture for a later page', async () => {
  const { relay, take } = setUp();
  await relay.receive({ type: 'ready' });
  const run = runOf('ATmega88', 'building');
  relay.follow(run);
  run.state = 'running';
  relay.reload(run);
  await settle();
  relay.passSnapshot(run, { cycles: 9 });
  relay.follow(undefined);
  expect((await take()).map((message) => message.reason ?? message.type)).toEqual([
    'not-started',
    'building',
    'board',
    'snapshot',
    'ended',
  ]);

  relay.disconnect();
  await relay.receive({ type: 'ready' });
  expect(await take()).toEqual([
    { type: 'board', ...boardOf('ATmega88', 9) },
    { type: 'idle', reason: 'ended' },
  ]);
});

test('shows only the run that it follows, however late the other one answers', async () => {
  const { relay, take } = setUp();
  let answerLate;
  const slow = { state: 'running', request: () => new Promise((resolve) => (answerLate = resolve)) };
  relay.follow(slow);
  void relay.receive({ type: 'ready' });
  relay.follow(runOf('ATmega328P'));
  await settle();
  answerLate(boardOf('ATmega88'));
  relay.passSnapshot(slow, { cycles: 1 });
  expect(await take()).toEqual([{ type: 'board', ...boardOf('ATmega328P') }]);
});

test('answers each request from the side that it belongs to, or with its failure', async () => {
  const { relay, take, answerInEditor } = setUp();
  const run = runOf('ATmega88');
  relay.follow(run);
  await relay.receive({ type: 'ready' });
  await take();

  run.request.mockResolvedValueOnce({ from: 3, bytes: [65] }).mockRejectedValueOnce(new Error('Too far back.'));
  await relay.receive(request('serial', { from: 3 }));
  await relay.receive(request('rewind', { cycle: 0 }));
  await relay.receive(request('command', { name: 'flash' }));
  expect(await take()).toEqual([
    { type: 'reply', id: 7, result: { from: 3, bytes: [65] } },
    { type: 'failure', id: 7, message: 'Too far back.' },
    { type: 'reply', id: 7, result: {} },
  ]);
  expect(answerInEditor.mock.calls).toEqual([[request('command', { name: 'flash' })]]);
});

test('a page cannot choose a file for the adapter to write', async () => {
  const { relay, take } = setUp();
  const run = runOf('ATmega88');
  relay.follow(run);
  await relay.receive({ type: 'ready' });
  await take();
  await relay.receive(request('exportTo', { format: 'png', path: 'main.c' }));
  expect(await take()).toEqual([{ type: 'failure', id: 7, message: 'There is no request "exportTo".' }]);
  expect(run.request).toHaveBeenCalledTimes(1);
});

test('an answer never reaches a later page than the one that asked', async () => {
  const { relay, take } = setUp();
  const run = runOf('ATmega88');
  relay.follow(run);
  await relay.receive({ type: 'ready' });
  await take();
  void relay.receive(request('measurements'));
  relay.disconnect();
  await relay.receive({ type: 'ready' });
  expect((await take()).map((message) => message.type)).toEqual(['board']);
});
