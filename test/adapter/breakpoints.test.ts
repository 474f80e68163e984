import path from 'node:path';
import { expect, test } from 'vitest';
import { calls } from './programs';
import { debug, debugTemplate, hastySource } from './scenario';

test('a breakpoint moves to the next line with code, and one that cannot bind says why', async () => {
  const session = await debug(`${calls}/* [past the end] */\n`);
  const bound = await session.breakAt(
    '[no code]',
    '[past the end]',
    { at: '[call]', condition: 'round ==' },
    { at: '[delay]', hitCondition: 'often' },
  );
  expect(bound).toMatchObject([
    { verified: true, line: session.line('[store]') },
    { verified: false, message: expect.stringContaining('no code at this line') },
    { verified: false, message: expect.stringContaining('The condition is wrong') },
    { verified: false, message: expect.stringContaining('not a hit count') },
  ]);
  const range = { source: { path: session.file }, line: session.line('[no code]'), endLine: session.line('[store]') };
  expect((await session.send('breakpointLocations', range)).body.breakpoints).toEqual([{ line: range.endLine }]);
  const source = { path: path.join(session.folder, 'other.c') };
  const { body } = await session.setBreakpointsRequest({ source, breakpoints: [{ line: 1 }] });
  expect(body.breakpoints[0].message).toBe('No code of other.c is in this firmware.');
  await session.runToFirstStop();
  expect(await session.where()).toBe('store');
});

test('a breakpoint can be set while hot code runs', async () => {
  const session = await debug(calls);
  await session.configurationDoneRequest();
  await session.snapshotWhere(({ seconds }) => seconds > 0.5);
  await session.stopAfter(session.breakAt('[tick call]'));
  expect(await session.where()).toBe('tick call');
});

test('conditions, hit counts and log points', async () => {
  const session = await debug(calls);
  await session.breakAt(
    { at: '[call]', condition: 'round % 2 == 1', hitCondition: '% 2' },
    { at: '[last]', logMessage: 'round {round}: {total} \\{ {nonsense}' },
  );
  await session.runToFirstStop();
  expect(await session.number('round')).toBe(3);
  expect(session.output('console')).toMatch(/round 0: 0 \{ <.*nonsense.*>\nround 1: 3 .*\nround 2: 6 .*\n$/);

  // The same breakpoint, sent again with another, keeps its count.
  await session.breakAt({ at: '[call]', condition: 'round % 2 == 1', hitCondition: '% 2' });
  await session.move('continue');
  expect(await session.number('round')).toBe(7);
});

test('a condition sees the variables of a line that begins with an inlined call', async () => {
  const session = await debug(calls);
  expect(await session.breakAt({ at: '[inline]', condition: 'round == 2' })).toMatchObject([{ verified: true }]);
  await session.runToFirstStop();
  expect([await session.where(), await session.number('round')]).toEqual(['inline', 2]);
});

test('a condition that fails stops the run with its reason', async () => {
  const session = await debug(calls);
  await session.breakAt({ at: '[call]', condition: '1 / round == 5' });
  expect((await session.runToFirstStop()).description).toMatch(/The condition 1 \/ round == 5 failed.*zero/i);
});

test('function breakpoints, by name and by vector', async () => {
  const session = await debug(calls);
  const names = ['TIMER0_OVF_vect', 'blink', 'missing'];
  const { body } = await session.setFunctionBreakpointsRequest({ breakpoints: names.map((name) => ({ name })) });
  expect(body.breakpoints.map(({ verified }) => verified)).toEqual([true, true, false]);
  expect(await session.runToFirstStop()).toMatchObject({ reason: 'function breakpoint' });
  expect(await session.where()).toBe('tick');
  await session.setFunctionBreakpointsRequest({ breakpoints: [{ name: 'blink' }] });
  expect(await session.walk('continue')).toEqual(['blink 1']);
});

test('instruction breakpoints, the reset vector included', async () => {
  const session = await debug(calls);
  const breakpoints = [
    { instructionReference: '0x0' },
    { instructionReference: '0x3e', offset: 2 },
    { instructionReference: '0x1' },
  ];
  const { body } = await session.send('setInstructionBreakpoints', { breakpoints });
  expect(body.breakpoints).toMatchObject([{ verified: true }, { verified: true }, { verified: false }]);
  expect(await session.runToFirstStop()).toMatchObject({ reason: 'instruction breakpoint' });
  expect(await session.cycles()).toBe(0);
  await session.move('continue');
  expect(await session.address()).toBe(0x40);
});

test('a data breakpoint stops once for a wide variable, and names the line', async () => {
  const session = await (await debug(calls)).startAt('[first]');
  await session.watch('wide');
  const description = `wide is written at main.c:${session.line('[library]')}`;
  expect(await session.move('continue')).toMatchObject({ reason: 'data breakpoint', description });
  expect(await session.number('wide')).toBe(19_285);
  await session.move('continue');
  expect(await session.number('wide')).toBe(7755);

  await session.watch('total', { condition: 'total == 300' });
  await session.move('continue');
  expect(await session.number('round')).toBe(100);
});

test('data breakpoints on reads and on I/O registers', async () => {
  const session = await (await debug(calls)).startAt('[first]');
  await session.watch('action', { accessType: 'read' });
  expect((await session.move('continue')).description).toBe(`action is read at main.c:${session.line('[pointer]')}`);
  await session.watch('PORTB');
  await session.move('continue');
  expect(await session.number('PORTB')).toBe(1);
  expect((await session.dataBreakpointInfoRequest({ name: 'round' })).body).toMatchObject({ dataId: null });
});

test('the break instruction stops the run', async () => {
  const session = await debug('int main(void) {\n  asm("break");\n  asm("nop"); /* [after] */\n  for (;;);\n}\n');
  expect((await session.runToFirstStop()).description).toMatch(/break instruction/);
  expect(await session.where()).toBe('after');
});

test('stops on an interrupt, an SPI byte, a latch edge and a reset', async () => {
  const session = await debugTemplate();
  const stopOn = async (filter: string) => {
    await session.setExceptionBreakpointsRequest({ filters: [filter] });
    return (await session.move('continue')).description;
  };
  await session.setExceptionBreakpointsRequest({ filters: ['interrupt'] });
  expect(await session.runToFirstStop()).toMatchObject({ reason: 'exception', description: 'Entered TIMER0_OVF_vect' });
  expect(await session.stack()).toEqual(['TIMER0_OVF_vect', 'main']);
  expect(await stopOn('spi')).toBe('SPI sent 0x07 and received 0x00');
  expect(await stopOn('latch')).toMatch(/^Latch edge at /);
  expect(await session.register('red', 'latch')).toBe(0x07);
  expect((await session.exceptionInfoRequest({ threadId: 1 })).body.exceptionId).toBe('Latch edge');

  await session.setExceptionBreakpointsRequest({ filters: ['reset'] });
  await session.continueRequest({ threadId: 1 });
  expect((await session.stopAfter(session.ask('input', { kind: 'reset' }))).description).toMatch(/RESET pin/);
  expect(await session.address()).toBe(0);
});

test('stops on a finding, at the line that causes it', async () => {
  const session = await debugTemplate({}, hastySource);
  await session.setExceptionBreakpointsRequest({ filters: ['finding'] });
  expect((await session.runToFirstStop()).description).toMatch(/SPDR/);
  expect(await session.stack()).toEqual(['spi_send', 'TIMER0_OVF_vect', 'main']);
});

test('a stop on a latch edge or an LED is at the same cycle on both engines', async () => {
  const stopsOf = async (engine: 'fast' | 'interpreter') => {
    const session = await (
      await debugTemplate({ launch: { engine } })
    ).startAt({ at: 'spi_begin();', hitCondition: '400' });
    await session.setExceptionBreakpointsRequest({ filters: ['latch'] });
    await session.move('continue');
    const latch = await session.cycles();
    await session.setExceptionBreakpointsRequest({ filters: [] });
    const led = { display: 'display', color: 'red', row: 3, column: 7 };
    await session.ask('breakOnLed', { led, enabled: true });
    await session.move('continue');
    expect([await session.number('row'), (await session.ask('readLed', led)).conducting]).toEqual([3, true]);
    expect((await session.ask('describe', {})).ledBreakpoints).toEqual([led]);
    return [latch, await session.cycles()];
  };
  expect(await stopsOf('fast')).toEqual(await stopsOf('interpreter'));
});

test('stops on an interrupt with no handler', async () => {
  const session = await debug(calls.replace('ISR(TIMER0_OVF_vect)', 'ISR(TIMER2_OVF_vect)'));
  await session.setExceptionBreakpointsRequest({ filters: ['bad-interrupt'] });
  expect((await session.runToFirstStop()).description).toMatch(/TIMER0_OVF_vect is enabled but has no handler/);
  expect(await session.stack()).toContain('main');
});

test('stops where the stack overflows', async () => {
  const session = await debug(`volatile char data[100];
__attribute__((noinline)) void dive(void) { data[0]++; dive(); data[1]++; }
int main(void) { dive(); }
`);
  await session.setExceptionBreakpointsRequest({ filters: ['stack-overflow'] });
  expect((await session.runToFirstStop()).description).toMatch(/stack/i);
  expect(await session.number('SP')).toBeGreaterThan(0x100 + 100 - 4);
  const { body } = await session.stackTraceRequest({ threadId: 1, startFrame: 5, levels: 2 });
  expect(body.stackFrames).toMatchObject([{ name: 'dive' }, { name: 'dive' }]);
  expect(body.totalFrames).toBeGreaterThan(400);
});

test('a line whose constant is loaded before its loop still stops on each round', async () => {
  const source = `#include <avr/io.h>
#include <util/delay.h>
int main(void) {
  for (uint8_t row = 0; row < 40; row++) {
    PORTD = 0x55; /* [first] */
    _delay_us(100); /* [own loop] */
    PORTB = 0x21; /* [last] */
  }
  for (;;) PINB = 3; /* [endless] */
}
`;
  const session = await debug(source, { flags: ['-Os'] });
  await session.breakAt('[first]', '[own loop]', '[last]');
  await session.runToFirstStop();
  expect(await session.walk('continue', 'continue', 'continue')).toEqual(['own loop', 'last', 'first']);
  await session.breakAt('[endless]');
  expect(await session.walk('continue', 'continue')).toEqual(['endless', 'endless']);
});
