import { beforeAll, describe, expect, test } from 'vitest';
import { debuggingSource, inspectSource } from '../../test/support/debug-target';
import type { Frame, NumberFormat } from './inspection';

type Target = ReturnType<typeof inspectSource>;
const values = (...flags: string[]) => inspectSource(debuggingSource('values.c'), { flags });

function scope(frame: Frame, kind: string, format?: NumberFormat) {
  const variables = frame
    .scopes()
    .find((each) => each.kind === kind)!
    .variables(format);
  return Object.fromEntries(variables.map((variable) => [variable.name, variable]));
}
const top = (target: Target, kind: string, format?: NumberFormat) => scope(target.inspector.frames()[0], kind, format);

describe.each(['-gdwarf-2', '-gdwarf-3', '-gdwarf-4'])('globals with %s', (version) => {
  test('read as the source has them', () => {
    const target = values('-Og', version, '-gstrict-dwarf');
    target.runTo(target.debugInfo.bindFunction('main'));
    const shown = Object.values(top(target, 'globals')).map(({ name, type, text }) => [name, `${type}: ${text}`]);
    expect(Object.fromEntries(shown)).toMatchObject({
      small: 'int8_t: -5',
      medium: 'uint16_t: 50000 (0xc350)',
      large: 'int32_t: -123456789',
      huge: 'uint64_t: 18364758544493064720 (0xfedcba9876543210)',
      ratio: 'float: 0.1',
      is_on: '_Bool: true',
      letter: "char: 65 'A'",
      mode: 'enum mode: BLINK',
      options: 'enum flags: WRAP | INVERT',
      status: 'struct status: {ready = 1, level = -3, count = 1500}',
      word: 'union word: {whole = 4660, halves = {52, 18}}',
      grid: 'int16_t [2][3]: {{1, -2, 3}, {400, 500, -600}}',
      title: 'char [8]: "Hi\\n"',
      message: expect.stringMatching(/^const char \*: 0x0\w+ "scan"$/),
      tail: 'struct node: {next = 0x0000, at = {x = 7, y = -700}, wide = 6513249, letters = "abc"}',
      handler: expect.stringMatching(/^void \(\*\)\(uint8_t\): 0x\w+ <note>$/),
      font: 'const uint8_t [4]: {126, 17, 18, 127}',
      greeting: 'const char [9]: "in flash"',
      flash_text: expect.stringContaining('(in flash: "in flash")'),
      curve: 'const uint16_t [3]: {10, 300, 9000}',
      curve_cursor: expect.stringContaining('<curve+2>'),
      saved: 'uint16_t [2]: {48879, 42}',
    });
    expect(Object.keys(top(target, 'statics'))).toEqual(['calls']);
    expect(Object.keys(top(target, 'globals'))).not.toContain('PORTB');
  });
});

describe('a stopped program', () => {
  let target: Target;
  beforeAll(() => {
    target = values('-Og');
    target.runToLine('/* finished */');
  });

  test('pointers lead into their own memory', () => {
    expect(
      ['*curve_cursor', 'curve_cursor[1]', '*anywhere', '*&saved[1]', '*(font + 3)'].map((each) =>
        target.text(`${each},d`),
      ),
    ).toEqual(['300', '9000', '9000', '42', '127']);
  });

  test('hex and binary', () => {
    expect(top(target, 'globals', 'hex').grid.text).toBe('{{0x0001, 0xfffe, 0x0003}, {0x0190, 0x01f4, 0xfda8}}');
    expect(
      top(target, 'globals', 'binary')
        .font.children!.list(1, 2)
        .map(({ text }) => text),
    ).toEqual(['0b00010001', '0b00010010']);
    expect(target.text('status.level,b')).toBe('0b1101');
  });

  test('addresses carry their memory', () => {
    const { head, font, saved, message } = top(target, 'globals');
    const addressOf = (name: string) => target.debugInfo.symbolNamed(name)!.address;
    expect(head.storage).toEqual({ address: addressOf('head'), bytes: 9 });
    expect(head.storage!.address >> 16).toBe(0x80);
    expect(font.memoryReference).toBe(addressOf('font'));
    expect(saved.children!.list()[1].storage).toEqual({ address: 0x810002, bytes: 2 });
    expect(message.memoryReference).toBe(0x800000 + Number(target.text('(int)message')));
    expect(target.inspector.evaluate('SPDR').storage).toEqual({ address: 0x80004e, bytes: 1 });
    expect(top(target, 'registers').r24.storage).toBeUndefined();
  });

  test("every child's expression gives that child again", () => {
    let checked = 0;
    const pending = [...Object.values(top(target, 'globals')), ...Object.values(top(target, 'registers'))];
    for (const { expression, text, children } of pending) {
      pending.push(...(children?.list() ?? []));
      if (expression === undefined) continue;
      expect(target.inspector.evaluate(expression).text, expression).toBe(text);
      checked++;
    }
    expect(checked).toBeGreaterThan(120);
  });

  test('looking changes nothing', () => {
    const before = target.simulation.saveState();
    for (const { name } of target.simulation.mcu.chip.registers) target.text(name);
    for (const frame of target.inspector.frames()) for (const each of frame.scopes()) each.variables();
    expect(target.simulation.saveState()).toEqual(before);
  });
});

test.each(['-O0', '-Og', '-Os'])('values that avr-gdb gets wrong are right or gone: %s', (level) => {
  const target = values(level);
  target.runToLine('/* shadowed */');
  const locals = top(target, 'locals', 'decimal');
  expect(['7', '<optimized out>']).toContain(locals.sum.text);
  expect(Object.keys(locals).filter((name) => name.startsWith('sum'))).toEqual([
    expect.stringMatching(/^sum \(line \d+\)$/),
    'sum',
  ]);
  for (let steps = 0; steps < 12; steps++, target.step()) {
    const frame = target.inspector.frames().find(({ name }) => name === 'buffered')!;
    const all = scope(frame, 'locals', 'decimal');
    if (Object.keys(all).some((name) => name.startsWith('sum (')))
      expect(['7', '<optimized out>']).toContain(all.sum.text);
  }

  target.runTo(target.debugInfo.bindFunction('many'));
  target.runToLine('/* in note */');
  const many = scope(target.inspector.frames()[1], 'locals', 'decimal');
  expect([many.a.text, many.e.text, many.on_stack.text]).toEqual(['1', '-7532', '3']);
});

test('a value that is gone says so, and cannot be used or set', () => {
  const target = values('-Os');
  target.runToLine('/* deepest */');
  const frame = target.inspector.frames()[1];
  expect(scope(frame, 'locals').below).toMatchObject({ text: '<optimized out>', set: undefined, storage: undefined });
  expect(target.inspector.evaluate('below', { frame }).text).toBe('<optimized out>');
  expect(target.inspector.evaluate('sizeof below,d', { frame }).text).toBe('2');
  expect(() => target.inspector.evaluate('below + 1', { frame })).toThrow('optimized out');
  expect(() => target.inspector.evaluate('below = 1', { frame, mayAssign: true })).toThrow('optimized out');
});

test('an argument whose register is reused comes from what the caller passed', () => {
  const source = `
    volatile unsigned char sink;
    __attribute__((noinline, noclone)) void take(unsigned char first) {
      sink = first + 1;
      sink = 3;
      sink = 4; /* late */
    }
    int main(void) { take(41); for (;;); }`;
  const target = inspectSource(source, { flags: ['-Os'] });
  target.runToLine('/* late */');
  expect([target.text('first,d'), target.text('r24,d')]).toEqual(['41', '3']);
});

test.each(['-Og', '-Os'])(
  'pointers to locals are right where Y is not saved, as in main from gcc 8 on: %s',
  (level) => {
    const source = `
    volatile int sink;
    __attribute__((noinline, noclone)) void use(int *item) {
      sink = *item;
      asm volatile("" ::: "r24", "r25", "r26", "r27", "r30", "r31", "memory");
      sink = 1; /* late */
    }
    __attribute__((OS_main)) int main(void) { int items[] = {1, 2, 3}, *last = &items[2]; use(last); sink = *last; }`;
    const target = inspectSource(source, { flags: [level] });
    target.runToLine('/* late */');
    const frame = target.inspector.frames()[1];
    expect([target.text('*item,d'), target.inspector.evaluate('*last,d', { frame }).text]).toEqual(['3', '3']);
  },
);

test("setting a caller's variable changes what it goes on to compute", () => {
  for (const level of ['-O0', '-Og']) {
    const target = values(level);
    target.runToLine('/* deepest */');
    const outermost = target.inspector.frames().findLast(({ name }) => name === 'factorial')!;
    expect(scope(outermost, 'locals').n.set!('2 * 5').text).toBe('10 (0x0a)');
    target.runToLine('/* finished */');
    expect(target.text('medium,d')).toBe('60');
  }
});

test('every kind of value can be set', () => {
  const target = values('-Og');
  target.runToLine('/* finished */');
  const globals = top(target, 'globals');
  expect(globals.status.children!.list()[1].set!('-8').text).toBe('-8');
  expect(target.text('status')).toBe('{ready = 1, level = -8, count = 1503}');
  expect(globals.ratio.set!('1 / 4.0').text).toBe('0.25');
  expect(globals.mode.set!('SCROLL').text).toBe('SCROLL');
  expect(globals.title.set!('"seven\\x21!"').text).toBe('"seven!!"');
  expect(() => globals.title.set!('"too long!"')).toThrow('char [10] does not fit in char [8]');
  expect(globals.handler.set!('forward').text).toContain('<forward>');
  expect(globals.medium.set!('9 (0x0018)').text).toBe('9 (0x0009)');
  expect(target.text('tail.at = head.at')).toBe('{x = -1, y = 1000}');
  target.text('saved[1] = 0x1234');
  expect([...target.simulation.mcu.eeprom.subarray(2, 4)]).toEqual([0x34, 0x12]);
  target.text('font[0] = 1');
  expect(target.core.cpu.progBytes[globals.font.storage!.address]).toBe(1);
  target.text('TCNT1 = 0x1234');
  expect(target.text('TCNT1,x')).toBe('0x1234');

  const registers = top(target, 'registers');
  registers.Z.set!('0x0123');
  expect([...target.core.cpu.data.subarray(30, 32)]).toEqual([0x23, 0x01]);
  expect(() => registers.PC.set!('3')).toThrow('must be even');
  expect(registers.PC.set!('0x68').text).toBe('104 (0x0068)');
  expect(target.core.cpu.pc).toBe(0x34);
  expect(registers.cycles.set).toBeUndefined();
});

test.each(['-Og', '-Os -flto'])('C++ has readable names, members and references: %s', (flags) => {
  const target = inspectSource(debuggingSource('classes.cpp'), {
    language: 'cpp',
    flags: ['-std=gnu++14', ...flags.split(' ')],
  });
  target.runToLine('// in draw');
  expect(target.inspector.frames().map(({ name }) => name)).toEqual(['led::Display::draw', 'main']);
  const expressions = [
    'size',
    'this->pin,d',
    'colour',
    'colour == Colour::green',
    'led::Part::count,d',
    'count,d',
    'display.count,d',
    'sizeof(Size),d',
  ];
  expect(expressions.map(target.text)).toEqual(['{rows = 8, columns = 4}', '10', 'green', '1', '2', '2', '2', '2']);
  expect(
    target.inspector
      .evaluate('display')
      .children!.list()
      .map(({ name }) => name),
  ).toEqual(['led::Part', 'size', 'colour', 'frames']);
  target.runToLine('// in operator');
  expect(top(target, 'locals').more).toMatchObject({ type: 'const led::Size &', text: '{rows = 12, columns = 1}' });
});

test.each(['-O0', '-Os'])('an array of variable length has the length of its frame at %s', (level) => {
  const source = `volatile char sink = 3;
    int main(void) {
      int count = sink;
      volatile int squares[count];
      for (int each = 0; each < count; each++) squares[each] = each * each;
      sink = squares[0]; /* filled */
      return count;
    }`;
  const target = inspectSource(source, { flags: [level] });
  target.runToLine('/* filled */');
  expect(target.text('squares')).toBe('{0, 1, 4}');
});

test('a value is gone once one of its registers is reused, though the compiler says otherwise', () => {
  const source = `volatile long sink;
    __attribute__((noinline, noclone)) long scale(char first, long value, float factor) {
      sink = first; /* whole */
      value *= factor;
      sink = value; /* reused */
      return sink + first;
    }
    int main(void) { return scale(1, 70000, 3.5); }`;
  const target = inspectSource(source, { flags: ['-Os'] });
  const seen = ['/* whole */', '/* reused */'].map((marker) => (target.runToLine(marker), target.text('factor')));
  expect(seen).toEqual(['3.5', '<optimized out>']);
});

test('a pointer to a base class leads to the whole object', () => {
  const source = `struct Effect { int frame = 7; virtual void draw() {} };
    struct Named { char letter = 'r'; virtual void print() {} };
    struct Rain : Effect, Named { int drops = 40; } rain;
    Named *volatile named = &rain;
    int main() {
      named->print(); /* made */
    }`;
  const target = inspectSource(source, { language: 'cpp', flags: ['-Og', '-std=gnu++11'] });
  target.runToLine('/* made */');
  const [whole] = top(target, 'globals').named.children!.list();
  expect(whole).toMatchObject({ name: '[Rain]', text: '{drops = 40, frame = 7, letter = 114}' });
  expect(['((Rain *)named)->drops', '(Named *)&rain == named'].map((each) => target.text(each))).toEqual(['40', '1']);
});

test('with STABS, a global can still be read as bytes', () => {
  const target = values('-Og', '-gstabs');
  target.runToLine('/* finished */');
  expect(target.inspector.evaluate('font')).toMatchObject({
    text: '{126, 17, 18, 127}',
    type: 'byte of unknown type [4]',
  });
  expect(target.text('*(float *)&ratio')).toBe('-0.1');
  expect(top(target, 'globals').font.text).toBe('{126, 17, 18, 127}');
});
