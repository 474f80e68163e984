import fc from 'fast-check';
import { beforeAll, describe, expect, test } from 'vitest';
import { debuggingSource, inspectSource, templateFile } from '../../../test/support/debug-target';
import { InspectionError } from '../inspection';

type Target = ReturnType<typeof inspectSource>;

test('arithmetic gives what avr-gcc computes, in value, size and sign', () => {
  const declarations =
    'int8_t a = -100; uint8_t b = 200; int16_t c = -30000; uint16_t d = 60000; int32_t e = -2000000; uint32_t f = 4000000000; int64_t g = -5000000000;';
  const types = ['char', 'uint8_t', 'int', 'unsigned', 'long', 'unsigned long', 'long long', 'uint64_t', '_Bool'];
  const leaves = [
    ...'abcdefg',
    '1',
    '7',
    '255',
    '32767',
    '40000',
    '0x9C40',
    '0b101',
    '017',
    '3u',
    '5L',
    '9UL',
    '70000',
    "'A'",
    '4294967296',
  ];
  const { tree } = fc.letrec<{ tree: string }>((again) => {
    const operand = again('tree');
    const join = (...parts: fc.Arbitrary<string>[]) => fc.tuple(...parts).map((each) => each.join(' '));
    const word = (text: string) => fc.constantFrom(...text.split(' '));
    const bracketed = operand.map((text) => `(${text})`);
    return {
      tree: fc.oneof(
        { maxDepth: 3 },
        fc.constantFrom(...leaves),
        join(operand, word('+ - * & | ^ < <= > >= == != && ||'), operand),
        join(operand, word('+ - * & | ^'), bracketed),
        join(operand, word('/ %'), word('7 3u 5L b d')),
        join(bracketed, word('<< >>'), word('1 7 15')).map((text) => `(${text})`),
        join(word('- ~ !'), bracketed),
        join(fc.constantFrom(...types.map((type) => `(${type})`)), operand),
      ),
    };
  });
  const expressions = [...new Set(fc.sample(tree, { seed: 5, numRuns: 220 }))].map((text) => `+(${text})`);
  const rows = expressions.map((text) => `{(int64_t)${text}, sizeof(${text}), (__typeof__(${text}))-1 < 0}`);
  // C++ takes the variables as constants, so the compiler's own arithmetic fills the table.
  const source = `
    #include <stdint.h>
    #define _Bool bool
    ${declarations.replace(/(u?int\d+_t)/g, 'extern const $1')}
    struct { int64_t value; uint8_t size; uint8_t is_signed; } extern const results[] __attribute__((progmem)) = {${rows.join(',\n')}};
    int main() { for (;;); }`;
  const target = inspectSource(source, { language: 'cpp', flags: ['-O0', '-fwrapv', '-w'] });
  target.runTo(target.debugInfo.bindFunction('main'));
  for (const [index, text] of expressions.entries()) {
    const ours = [`(int64_t)${text}`, `sizeof(${text})`, `${text} * 0 - 1 < 0`];
    const theirs = ['value', 'size', 'is_signed'].map((member) => `results[${index}].${member}`);
    expect(
      ours.map((each) => target.text(`${each},d`)),
      text,
    ).toEqual(theirs.map((each) => target.text(`${each},d`)));
  }
  expect(expressions.length).toBeGreaterThan(150);
});

describe('in the first template, between two bytes of a row', () => {
  let target: Target;
  const start = () => {
    const options = { mcu: 'atmega88', clockHz: 1e6, flags: ['-Og', '-g3'] };
    const started = inspectSource(templateFile('main.c'), options, templateFile('scanline.json'));
    started.runToLine('spi_end();');
    started.runToLine('spi_send(green[row]);');
    return started;
  };
  beforeAll(() => void (target = start()));

  test.each([
    ['red[row]', '6 (0x06)'],
    ['sizeof red', '8 (0x0008)'],
    ['red.latch', '7 (0x07)'],
    ['rows.shift == red[row]', '1'],
    ['$red.Q0', '1 (high)'],
    ['red.Q[3]', '0 (low)'],
    ['PB2', '0 (low)'],
    ['!PB2 && PB5', '1'],
    ['SCK', '1 (high)'],
    ['PD0', '0 (floating)'],
    ['_BV(PB2)', '4'],
    ['1 << PB2', '4'],
    ['(PORTB >> PB5) & 1', '1'],
    ['bit_is_clear(PORTB, PB2) && PB1 == 0', '1'],
    ['LATCH_PIN', '2'],
    ['SPSR & _BV(SPIF)', '128'],
    ['SPCR', '92 (0x5c: SPE MSTR CPOL CPHA)'],
    ['SPCR.MSTR', '1'],
    ['SREG.I', '0'],
    ['cathodes,b', '0b11111101'],
    ['F_CPU / 8', '125000 (0x0001e848)'],
    ['RAMEND,x', '0x04ff'],
    ['r1', '0 (0x00)'],
    ['$sp == SP', '1'],
    ['(row) - 1', '0'],
    ['(uint8_t) - 1', '255 (0xff)'],
    ['*(uint8_t (*)[2])&red[6]', '{15, 17}'],
    ['&red[5] - red', '5'],
    ['row ? 1.5f * 3 : 1 / 0', '4.5'],
    ['0 && 1 / 0', '0'],
    ['1 << 15', '-32768'],
    ['300 * 300', '24464'],
  ])('%s is %s', (expression, text) => expect(target.text(expression)).toBe(text));

  test('cycles and PC are those of the simulator', () => {
    expect([target.text('cycles'), target.text('PC,d')]).toEqual([
      `${target.core.cycles}`,
      `${target.core.cpu.pc * 2}`,
    ]);
  });

  test.each([
    ['', 'empty'],
    ['row +', 'A value is missing at the end'],
    ['red[1', 'A "]" is missing'],
    ['row row', 'Is an operator missing?'],
    ['row @ 1', 'Unexpected "@" at character 5'],
    ['cathode', '"cathode" is not known here. Did you mean "cathodes"?'],
    ['value', '"value" is not known here'],
    ['rows.lach', 'Did you mean "latch"?'],
    ['row.x', 'uint8_t has no members'],
    ['*row', 'not a pointer or an array'],
    ['1 / (row - 1)', 'Division by zero'],
    ['1.5 & 1', 'needs whole numbers'],
    ['09', 'is not a number'],
    ['99999999999999999999', 'does not fit in 64 bits'],
    ['*(char *)0x900', 'Address 0x0900 is past the end of SRAM, at 0x04ff'],
    ['spi_send(1)', 'never runs'],
    ['_BV(1, 2)', '_BV takes 1 argument'],
    ['sei()', 'The macro sei is not an expression'],
    ['(struct nothing *)0', 'The program has no struct nothing'],
    ['row++', 'Write += 1'],
    ['red.latch = 1', 'cannot be set'],
    ['sizeof(row = 5)', 'Only the Debug Console can assign'],
    [`${'('.repeat(60)}1${')'.repeat(60)}`, 'nested more than 50 deep'],
    ['1+'.repeat(600) + '1', 'the limit is 1000'],
  ])('%s fails with its reason', (expression, reason) => {
    expect(() => target.text(expression)).toThrow(InspectionError);
    expect(() => target.text(expression)).toThrow(reason);
  });

  test('the longest expressions work', () => {
    expect(target.text('1+'.repeat(499) + '1')).toBe('500');
    expect(target.text('0?0:'.repeat(249) + '7')).toBe('7');
  });

  test('only the console assigns', () => {
    const own = start();
    expect(() => own.inspector.evaluate('row = 5')).toThrow('To compare, write ==');
    expect(() => own.inspector.compile('row = 5')).toThrow('To compare, write ==');
    expect(own.text('row = red[0] = row ? 0x105 : 0')).toBe('5 (0x05)');
    own.text('PORTB |= 1 << PB2');
    expect(['PB2', 'rows.latch,d', 'red[0],d'].map(own.text)).toEqual(['1 (high)', '6', '5']);
  });

  test('a condition is parsed once and follows the program', () => {
    const own = start();
    const [address] = own.addressesOf('spi_send(cathodes)');
    expect(() => own.inspector.compile('value == 1', address)).toThrow('"value" is not known here');
    const condition = own.inspector.compile('row == 3 && cathodes', address);
    const message = own.inspector.compile('red[row]', address);
    const seen = Array.from({ length: 4 }, () => (own.runTo([address]), [condition.isTrue(), message.text()]));
    expect(seen).toEqual([
      [false, '6'],
      [false, '4'],
      [true, '1'],
      [false, '3'],
    ]);
  });

  test('completion offers names, members and pins', () => {
    const labels = (text: string) => target.inspector.complete(text, text.length).map(({ label }) => label);
    expect(labels('ca')).toEqual(['cathodes']);
    expect(labels('1 + spi_se')).toEqual(['spi_send']);
    expect(labels('SPSR & _BV(SPI')).toContain('SPIF');
    expect(labels('2 * red.')).toEqual(expect.arrayContaining(['shift', 'latch', 'Q7S']));
    expect(labels('SPCR.CP')).toEqual(['CPOL', 'CPHA']);
    expect(labels('$cy')).toEqual(['$cycles']);
    expect(labels('nothing.')).toEqual([]);
    expect(target.inspector.complete('red.la + 1', 6)).toMatchObject([{ label: 'latch', start: 4, length: 2 }]);
  });
});

test('a part can share its name with a function, or have one that is no identifier', () => {
  const parts = { rows: { type: '74hc595' }, '2nd row-driver': { type: '74hc595' } };
  const source = 'void rows(void) {}\nint main(void) { for (;;) rows(); }';
  const target = inspectSource(
    source,
    { flags: ['-O0'] },
    JSON.stringify({ version: 1, mcu: 'atmega328p', clock: '16MHz', parts }),
  );
  expect(target.text('_2nd_row_driver.shift,d')).toBe('0');
  expect([target.text('rows'), target.text('rows.latch,d')]).toEqual([expect.stringContaining('<rows>'), '0']);
});

test("the program's macros expand, but not without end", () => {
  const source = `
    #include <avr/io.h>
    #define WIDTH (2 * 4)
    #define IS_SET(port, pin) ((port) & (1 << (pin)))
    #define LOOP (LOOP + 1)
    ${Array.from({ length: 30 }, (_, index) => `#define BIG${index + 1} (BIG${index} + BIG${index})`).join('\n')}
    #define BIG0 1
    #define GONE 1
    #undef GONE
    int main(void) { PORTB = 8; for (;;) PORTC++; /* loop */ }`;
  for (const version of ['-gdwarf-4', '-gdwarf-2 -gstrict-dwarf']) {
    const target = inspectSource(source, { flags: ['-Og', '-g3', ...version.split(' ')] });
    target.simulation.run(1000);
    expect(['WIDTH', 'IS_SET(PORTB, PB3)', 'BIG5'].map(target.text)).toEqual(['8', '8', '32']);
    for (const endless of ['LOOP', 'BIG30']) expect(() => target.text(endless)).toThrow('expands without end');
    expect(() => target.text('GONE')).toThrow('not known');
  }
});

describe('on a program with every kind of value', () => {
  let target: Target;
  beforeAll(() => {
    target = inspectSource(debuggingSource('values.c'), { flags: ['-Og'] });
    target.runToLine('/* finished */');
  });

  test.each([
    ['head.next->at.y', '-700'],
    ['((struct node *)&tail)->letters', '"abc"'],
    ['sizeof(point) + sizeof(union word) + sizeof(long[2]),d', '13'],
    ['mode == BLINK', '1'],
    ['(enum mode)5', 'SCROLL'],
    ['note::total > 1000', '1'],
    ['handler == note', '1'],
    ['pgm_read_byte(flash_text + 1),x', '0x6e'],
    ['*(const __flash char *)flash_text', "105 'i'"],
    ['eeprom_read_word(2),d', '42'],
    ['*(uint16_t *)0x810000,x', '0xbeef'],
    ['status.count - 2000', '-497'],
  ])('%s is %s', (expression, text) => expect(target.text(expression)).toBe(text));

  test('mutated expressions give a value or a reason', () => {
    const tokens =
      `head tail grid status title handler note font saved anywhere huge ratio SP PC SREG PB2 $r1 cycles . -> next at
      [ ] ( ) ( ) * & - ! ~ + / % << >> == && ? : , = += sizeof _BV pgm_read_ptr (char*) (point) (void) (float) (void*)
      (long[99999]) (char(*)[0]) 0 1 -1 65535 1e39 0x7fffffffffffffff "a" 'a' ' " \\ :: ; é`.split(/\s+/);
    let values = 0;
    const attempt = (text: string) => {
      if (/[.>]/.test(text)) target.inspector.complete(text, text.search(/[.>]/) + 1);
      try {
        target.inspector.evaluate(text, { mayAssign: true }).children?.list(0, 3);
        values++;
      } catch (error) {
        if (!(error instanceof InspectionError)) throw error;
      }
    };
    const soup = fc.array(fc.constantFrom(...tokens), { maxLength: 5 }).map((each) => each.join(' '));
    const sound = [
      'head.next->at.y + grid[1][2]',
      '*(char*)&huge << sizeof(point)',
      'status.count = ratio ? *anywhere : title[1]',
    ];
    const mutated = fc
      .tuple(fc.constantFrom(...sound), fc.nat(40), fc.nat(8), fc.constantFrom(...tokens))
      .map(([text, at, removed, token]) => text.slice(0, at) + token + text.slice(at + removed));
    fc.assert(fc.property(fc.oneof(soup, mutated, fc.string()), attempt), { seed: 11, numRuns: 1500 });
    expect(values).toBeGreaterThan(50);
  });
});
