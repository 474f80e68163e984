import { execFileSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { calls } from './programs';
import { bareChip, debug, debugTemplate, makeFolder, Scenario } from './scenario';

describe.each(['-O0', '-Og', '-Os'])('at %s, with interrupts firing', (level) => {
  const flags = [level, '-Wno-cpp'];

  test('steps over each kind of call, and back again without its trail', async () => {
    const session = await (await debug(calls, { flags })).startAt('[store]');
    const lines = ['call', 'delay', 'inline', 'library', 'recursion', 'pointer', 'last'];
    const cycles = [await session.cycles()];
    for (const line of lines) {
      expect(await session.walk('next')).toEqual([line]);
      expect(await session.stack()).toEqual(['main']);
      cycles.push(await session.cycles());
    }
    expect(await session.number('ticks')).toBeGreaterThan(10);

    // A step by instruction and back leaves the debugger to search for each earlier line.
    await session.move('next', 'instruction');
    await session.move('stepBack');
    for (const line of ['store', ...lines].reverse()) {
      expect([await session.where(), await session.cycles()]).toEqual([line, cycles.pop()]);
      await session.move('stepBack');
    }
  });

  test('steps into functions, inlined code and pointers, but not into libraries', async () => {
    const session = await (await debug(calls, { flags })).startAt('[call]');
    expect(await session.walk('stepIn')).toEqual(['twice 1']);
    expect(await session.stack()).toEqual(['twice', 'main']);
    expect(await session.number('value')).toBe(0);
    await session.move('stepOut');
    expect(await session.stack()).toEqual(['main']);

    await session.breakAt('[delay]');
    if ((await session.where()) !== 'delay') await session.move('continue');
    expect(await session.walk('stepIn', 'stepIn')).toEqual(['inline', 'blink 1']);
    expect(await session.stack()).toEqual(['blink', 'main']);
    expect(await session.walk('next', 'stepOut', 'stepIn')).toEqual(['blink 2', 'library', 'recursion']);
    expect(await session.walk('next', 'stepIn')).toEqual(['pointer', 'act']);
  });
});

test('a step over a recursive call ends in the same call', async () => {
  const session = await (await debug(calls)).startAt('[countdown recurse]');
  expect(await session.walk('next')).toEqual(['countdown after']);
  expect(await session.stack()).toEqual(['countdown', 'main']);
});

test('a breakpoint in a call or an interrupt ends a step over it', async () => {
  const session = await (await debug(calls)).startAt('[delay]');
  await session.breakAt('[tick]');
  expect(await session.move('next')).toMatchObject({ reason: 'breakpoint' });
  expect(await session.stack()).toEqual(expect.arrayContaining(['TIMER0_OVF_vect', 'main']));
});

test('a step past the end of a handler ends in the interrupted code, and Step Back undoes it', async () => {
  const session = await (await debugTemplate()).startAt('  spi_end();');
  expect(await session.walk('next')).toEqual(['}']);
  await session.move('next');
  expect(await session.stack()).toEqual(['main']);
  expect(await session.walk('stepBack', 'stepBack')).toEqual(['}', 'spi_end();']);
});

test('instruction steps stay out of interrupts, and pass or enter a call', async () => {
  const session = await (await debug(calls)).startAt('[delay]');
  const ticks = await session.number('ticks');
  while ((await session.number('ticks')) === ticks) {
    await session.move('stepIn', 'instruction');
    expect(await session.stack()).not.toContain('TIMER0_OVF_vect');
  }

  await session.breakAt('[recursion]');
  await session.move('continue');
  await session.move('next', 'instruction');
  const call = await session.address();
  await session.move('stepIn', 'instruction');
  expect(await session.stack()).toEqual(['countdown', 'main']);
  await session.move('stepBack', 'instruction');
  await session.move('next', 'instruction');
  expect([await session.stack(), await session.address()]).toEqual([['main'], call + 4]);
});

test('the response to a step comes before its stop', async () => {
  const session = await (await debug(calls)).startAt('[store]');
  let wire = '';
  session.adapter.stdout.on('data', (data) => (wire += data));
  await session.move('next');
  expect(wire).toMatch(/"command":"next".*"event":"stopped"/s);
});

test('a step over a line that never ends can be paused', async () => {
  const session = await (
    await debug('int main(void) {\n  for (;;) asm("nop"); /* [forever] */\n}\n')
  ).startAt('[forever]');
  await session.nextRequest({ threadId: 1 });
  await session.snapshotWhere(({ seconds }) => seconds > 0.5);
  expect(await session.move('pause')).toMatchObject({ reason: 'pause' });
  expect(await session.where()).toBe('forever');
});

test.each([
  ['that the compiler gives no line of its own', 'for (;;) {}', 'main'],
  ['that follows the end of main', 'return 0;', undefined],
])('a step ends at an empty loop %s', async (_, ending, name) => {
  const source = `#include <avr/interrupt.h>\nint main(void) {\n  sei(); /* [last] */ ${ending} }\n`;
  const session = await (await debug(source)).startAt('[last]');
  expect(await session.move('next')).toMatchObject({ reason: 'step', description: expect.stringMatching(/endless/) });
  expect((await session.stack()).find((frame) => frame === 'main')).toBe(name);
});

test('a data breakpoint that stops at the start of a library’s inlined code shows the line that calls it', async () => {
  const source = `#include <util/delay.h>
volatile char count;
int main(void) {
  for (;;) { /* [loop] */
    count++;
    _delay_us(100);
  }
}`;
  const session = await (await debug(source)).startAt('[loop]');
  const { body } = await session.dataBreakpointInfoRequest({ name: 'count' });
  await session.setDataBreakpointsRequest({ breakpoints: [{ dataId: body.dataId! }] });
  expect(await session.move('continue')).toMatchObject({ reason: 'data breakpoint' });
  expect(await session.stack()).toEqual(['main']);
});

const unusual = `#include <avr/interrupt.h>
#include <avr/sleep.h>
#include <avr/wdt.h>
#include <setjmp.h>
jmp_buf place;
volatile uint8_t sink;
__attribute__((naked, used, section(".init3"))) void early(void) {
  MCUSR = 0; /* [early] */
}
EMPTY_INTERRUPT(TIMER1_OVF_vect);
__attribute__((noinline)) void fail(void) { longjmp(place, 1); }
__attribute__((noinline)) void last(void) {
  sink = 1; /* [callee] */
}
__attribute__((noinline)) void tail(void) {
  sink = 2;
  last(); /* [tail call] */
}
int main(void) {
  TCCR1B = _BV(CS10);
  TIMSK1 = _BV(TOIE1);
  sleep_enable();
  sei();
  sleep_cpu(); /* [sleep] */
  tail(); /* [woken] */
  if (setjmp(place) == 0) { /* [setjmp] */
    fail(); /* [longjmp] */
  }
  wdt_enable(WDTO_15MS); /* [landed] */
  while (sink); /* [hang] */
}
`;

test('steps pass sleep, tail calls and longjmp, and cross a reset in both directions', async () => {
  const session = await (await debug(unusual, { flags: ['-Os'] })).startAt('[sleep]');
  expect(await session.walk('next')).toEqual(['woken']);
  expect(await session.cycles()).toBeGreaterThan(65_536);
  expect(await session.walk('stepIn', 'next', 'stepIn', 'stepBack')).toEqual([
    'sink = 2;',
    'tail call',
    'callee',
    'tail call',
  ]);
  expect(await session.walk('next', 'next', 'next', 'next')).toEqual(['setjmp', 'longjmp', 'landed', 'hang']);
  expect(await session.move('next')).toMatchObject({ description: 'The chip was reset' });
  expect(await session.walk('stepBack')).toEqual(['hang']);
  await session.move('next');
  expect(await session.walk('next', 'next')).toEqual(['early', 'TCCR1B = _BV(CS10);']);
});

test('steps go by line through assembly', async () => {
  const source = `.global main
main:
  ldi r24, 2 /* [load] */
again:
  rcall nothing /* [call] */
  dec r24 /* [count] */
  brne again /* [branch] */
  rjmp main
nothing:
  ret /* [return] */
.data
.global __do_copy_data
row: .byte 7
frame: .byte 1, 2, 3
`;
  const session = await (await debug(source, { language: 'S' })).startAt('[load]');
  expect(await session.walk('next', 'next', 'next', 'next')).toEqual(['call', 'count', 'branch', 'call']);
  expect(await session.walk('stepIn')).toEqual(['return']);
  expect(await session.stack()).toEqual(['nothing', 'again']);
  expect(await session.walk('stepOut')).toEqual(['count']);
  expect(await session.values('Globals')).toEqual({ row: '7 (0x07)', frame: '{1, 2, 3}' });
});

test('a STABS build has breakpoints, steps and a stack, and says how to get variables', async () => {
  const folder = makeFolder({ 'main.c': calls, 'scanline.json': { ...bareChip, build: { elf: 'main.elf' } } });
  execFileSync('avr-gcc', ['-mmcu=atmega328p', '-DF_CPU=16000000', '-Og', '-gstabs', 'main.c', '-o', 'main.elf'], {
    cwd: folder,
  });
  const session = new Scenario(folder, path.join(folder, 'main.c'));
  await session.load({ project: folder });
  await session.startAt('[call]');
  expect(await session.walk('stepIn', 'next')).toEqual(['twice 1', 'twice 2']);
  expect(await session.stack()).toEqual(['twice', 'main']);
  expect(session.output('console')).toMatch(/-gdwarf/);
});

test('a step in a STABS build passes over the lines of a library’s header', async () => {
  const source = `#include <util/delay.h>
volatile char count;
int main(void) {
  count++; /* [before] */
  _delay_us(100);
  count++; /* [after] */
}`;
  const folder = makeFolder({ 'main.c': source, 'scanline.json': { ...bareChip, build: { elf: 'a.out' } } });
  execFileSync('avr-gcc', ['-mmcu=atmega328p', '-DF_CPU=16000000', '-Os', '-gstabs', 'main.c'], { cwd: folder });
  const session = new Scenario(folder, path.join(folder, 'main.c'));
  await session.load({ project: folder });
  await session.startAt('[before]');
  expect(await session.walk('next')).toEqual(['after']);
});

test('a step past the end of a function that a library called goes on to the next line of the user', async () => {
  const core = path.join(makeFolder(), 'cores');
  mkdirSync(core);
  writeFileSync(
    path.join(core, 'core.c'),
    'void setup(void), loop(void);\nint main(void) {\n  setup();\n  for (;;) {\n    loop();\n    asm("nop");\n  }\n}\n',
  );
  const source = `volatile char sink;
void setup(void) {
  sink = 1; /* [setup] */
}
void loop(void) {
  sink = 2; /* [loop] */
}
`;
  const session = await debug(source, { flags: ['-O0', path.join(core, 'core.c')], launch: { stopOnEntry: true } });
  await session.runToFirstStop();
  expect(await session.where()).toBe('setup');
  expect(await session.walk('next', 'next', 'next', 'next', 'stepOut')).toEqual(['}', 'loop', '}', 'loop', 'in main']);
});
