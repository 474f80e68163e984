import { execFileSync } from 'node:child_process';
import path from 'node:path';
import { expect, test } from 'vitest';
import { compileFirmware } from '../support/firmware';
import { calls } from './programs';
import { bareChip, debug, debugTemplate, makeFolder, Scenario } from './scenario';

test('the scopes show variables, peripherals in words, the board and the stopwatch', async () => {
  const session = await (await debugTemplate()).startAt('spi_send(red[row])');
  const before = await session.cycles();
  await session.move('next');
  expect((await session.scopes()).map(({ name }) => name)).toEqual(
    expect.arrayContaining(['Locals', 'Globals', 'Registers', 'Peripherals', 'Board', 'Stopwatch']),
  );
  expect((await session.values('Locals')).cathodes).toMatch(/^254/);
  expect(await session.values('Peripherals')).toMatchObject({
    SPI: 'SPI master, mode 3, 250 kHz, MSB first',
    'Timer 0': expect.stringContaining('overflows every 2.048 ms'),
  });
  expect(await session.values('Peripherals', 'SPI', 'SPCR')).toMatchObject({ MSTR: '1', DORD: '0' });
  expect(await session.values('Board', 'rows')).toMatchObject({ shift: '0x07 (0b00000111)', RCLK: 'low (latch)' });

  const elapsed = (await session.cycles()) - before;
  expect(elapsed).toBeGreaterThan(32);
  expect(await session.values('Stopwatch')).toMatchObject({
    'Cycles since last stop': `${elapsed}`,
    'Time since last stop': `${elapsed} µs`,
  });
});

test.each(['atmega8', 'atmega328p'])('every peripheral of the %s opens, and looking changes nothing', async (mcu) => {
  const session = await debug('int main(void) { for (;;); }', {
    mcu,
    board: { ...bareChip, mcu },
    launch: { stopOnEntry: true },
  });
  await session.runToFirstStop();
  const dataSpace = async () =>
    (await session.send('readMemory', { memoryReference: '0x800000', count: 256 })).body.data;
  const before = await dataSpace();
  for (const name of Object.keys(await session.values('Peripherals'))) {
    expect(Object.values(await session.values('Peripherals', name))).toContainEqual(expect.stringMatching(/^(0x|\d)/));
  }
  expect(await dataSpace()).toBe(before);
});

test('variables, elements, registers and bits can be set', async () => {
  const session = await (await debugTemplate()).startAt('spi_send(red[row])');
  const set = async (name: string, value: string, ...place: [string, ...string[]]) =>
    (await session.setVariableRequest({ variablesReference: await session.open(...place), name, value })).body.value;
  const [first] = Object.keys(await session.values('Globals', 'red'));
  expect(await set(first, '0x80 | 1', 'Globals', 'red')).toMatch(/^129/);
  await set('SPR0', '1', 'Peripherals', 'SPI', 'SPCR');
  await session.evaluateRequest({ expression: 'green[0] = 3', context: 'repl' });
  await session.walk('next', 'next');
  expect([await session.register('green', 'shift'), await session.register('rows', 'shift')]).toEqual([0x81, 3]);
  expect((await session.values('Peripherals')).SPI).toContain('62.5 kHz');
});

test('a bad expression fails alone, a hover never assigns, and a stale reference shows and sets nothing', async () => {
  const session = await (await debug(calls)).startAt('[call]');
  await expect(session.number('missing + {1}')).rejects.toThrow();
  await expect(session.number('missing')).rejects.toThrow(/missing/);
  await expect(session.evaluateRequest({ expression: 'total = 5', context: 'hover' })).rejects.toThrow();
  expect(await session.number('total')).toBe(0);
  const variablesReference = await session.open('Globals');
  const [{ id: frameId }] = (await session.stackTraceRequest({ threadId: 1 })).body.stackFrames;
  await session.move('next');
  expect((await session.scopesRequest({ frameId })).body.scopes).toEqual([]);
  expect((await session.variablesRequest({ variablesReference })).body.variables).toEqual([]);
  const setting = session.setVariableRequest({ variablesReference, name: 'total', value: '5' });
  await expect(setting).rejects.toThrow(/moved on/);
});

test('watches can be read while it runs', async () => {
  const session = await debug(calls);
  await session.configurationDoneRequest();
  await session.snapshotWhere(({ seconds }) => seconds > 0.1);
  expect(await session.number('wide')).toBeLessThan(6000);
  expect((await session.snapshot()).state).toBe('running');
});

test('completions and number formats', async () => {
  const session = await (await debug(calls, { abilities: { supportsInvalidatedEvent: true } })).startAt('[call]');
  const { body } = await session.completionsRequest({ text: '1 + tot', column: 8 });
  expect(body.targets).toContainEqual(expect.objectContaining({ label: 'total', start: 5, length: 3 }));
  await Promise.all([session.event('invalidated'), session.send('scanline/setNumberFormat', { format: 'hex' })]);
  expect((await session.values('Globals')).wide).toBe('0x000186a0');
});

test('flash, SRAM and EEPROM can be read and written, and going back undoes it', async () => {
  const session = await (await debug(calls)).startAt('[call]');
  const read = async (memoryReference: string, count: number, offset = 0) =>
    (await session.send('readMemory', { memoryReference, count, offset })).body;
  const { memoryReference } = (await session.evaluateRequest({ expression: 'wide' })).body;
  expect(Buffer.from((await read(memoryReference!, 4)).data, 'base64').readUInt32LE()).toBe(100_000);
  expect(await read('0x8008fe', 6)).toMatchObject({ unreadableBytes: 4 });
  expect(await read('0x810000', 6, -2)).toMatchObject({ unreadableBytes: 2 });

  const places = ['0x7000', '0x800400', '0x810010'];
  const readAll = () => Promise.all(places.map(async (place) => (await read(place, 3)).data));
  const before = await readAll();
  for (const place of places) await session.send('writeMemory', { memoryReference: place, data: 'AQID' });
  expect(await readAll()).toEqual(['AQID', 'AQID', 'AQID']);
  await expect(session.send('writeMemory', { memoryReference: '0x8103ff', data: 'AQID' })).rejects.toThrow(
    /past the end/,
  );
  await session.move('stepBack');
  expect(await readAll()).toEqual(before);
});

test('disassembly has exactly the count asked for, with lines and symbols', async () => {
  const session = await (await debug(calls)).startAt('[twice 1]');
  const list = async (memoryReference: string, instructionOffset: number, instructionCount: number) =>
    (await session.disassembleRequest({ memoryReference, instructionOffset, instructionCount })).body!.instructions;
  const [{ instructionPointerReference }] = await session.frames();
  expect((await list(instructionPointerReference!, -2, 5))[2]).toMatchObject({
    address: instructionPointerReference,
    instruction: expect.stringMatching(/^sts .*sink/),
    symbol: 'twice',
    location: { path: session.file },
    line: session.line('[twice 1]'),
  });
  const start = await list('0x0', -200, 400);
  expect(start).toHaveLength(400);
  expect([start[199].presentationHint, start[200].instructionBytes]).toEqual(['invalid', '0c 94 34 00']);
});

test('compact disassembly has the label and the bytes in its text', async () => {
  const session = await (await debug(calls, { launch: { compactDisassembly: true } })).startAt('[twice 1]');
  const [{ instructionPointerReference }] = await session.frames();
  const { body } = await session.disassembleRequest({
    memoryReference: instructionPointerReference!,
    instructionCount: 1,
  });
  expect(body!.instructions[0].instruction).toMatch(/^twice: sts .*sink.* 80 93 \w\w 01$/);
  expect(body!.instructions[0].instructionBytes).toBeUndefined();
});

test('a HEX file alone is stepped by instruction, and says why it has no line breakpoints', async () => {
  const { elf, sourceFile } = compileFirmware(calls, { flags: ['-Og'] });
  const folder = makeFolder({ 'scanline.json': { ...bareChip, build: { hex: 'firmware.hex' } } });
  execFileSync('avr-objcopy', ['-O', 'ihex', elf, path.join(folder, 'firmware.hex')]);
  const session = new Scenario(folder, sourceFile);
  await session.load({ project: folder, stopOnEntry: true });
  expect((await session.breakAt('[call]'))[0].message).toMatch(/no line information/);
  expect(await session.runToFirstStop()).toMatchObject({ reason: 'entry' });
  await expect(session.stepOutRequest({ threadId: 1 })).rejects.toThrow(/nothing to step out to/);
  await session.move('next');
  expect(await session.address()).toBe(0x68);
  await session.move('stepBack');
  expect(await session.address()).toBe(0);
});
