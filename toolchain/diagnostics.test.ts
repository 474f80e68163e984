import { expect, test } from 'vitest';
import { parseDiagnostics } from './diagnostics';

const placesIn = (output: string) =>
  parseDiagnostics(output.split('\n'), '/p').map(({ severity, file, line, column }) =>
    [severity, file, line, column].filter(Boolean).join(' '),
  );

test.each([
  ['gcc', 'src/a b.c:3:11: error: expected x\n int y\n ^', ['error /p/src/a b.c 3 11']],
  ['no column', 'a.c:2:0: warning: "X" redefined\n<command-line>:0:0: note: here', ['warning /p/a.c 2']],
  ['the assembler', "s.S: Assembler messages:\ns.S:2: Error: unknown opcode `foo'", ['error /p/s.S 2']],
  ['the driver', "avr-gcc: error: unrecognized command line option '-q'", ['error']],
  [
    'ld 2.26',
    "b.o: In function `main':\n/p/b.c:6: undefined reference to `f'\ncollect2: error: ld returned 1 exit status",
    ['error /p/b.c 6'],
  ],
  ['ld 2.40', "/usr/bin/avr-ld: /p/b.c:6:(.text.main+0x2): undefined reference to `f'", ['error /p/b.c 6']],
  ['ld with no lines', "b.c:(.text+0x4): undefined reference to `f'", ['error /p/b.c']],
  ['the start-up code', "/usr/lib/avr/lib/crt.o:(.init9+0x0): undefined reference to `main'", ['error']],
  ['make in a subfolder', "make[1]: Entering directory '/p/fw'\na.c:1:2: error: x", ['error /p/fw/a.c 1 2']],
  ['a warning twice', 'a.h:1:2: warning: x\na.h:1:2: warning: x', ['warning /p/a.h 1 2']],
  [
    "avr-libc's header",
    'In file included from b.c:2:0:\n/usr/lib/avr/include/util/delay.h:187:2: error: expects a constant',
    ['error /p/b.c 2'],
  ],
  [
    "avr-libc's macro",
    "/usr/lib/avr/include/avr/sfr_defs.h:208:25: error: x\nb.c:7:3: note: in expansion of macro '_BV'",
    ['error /p/b.c 7 3'],
  ],
  [
    "avr-libc's macro, after the chain of includes",
    "In file included from /usr/lib/avr/include/avr/io.h:99:0,\n                 from b.c:1:\n/usr/lib/avr/include/avr/sfr_defs.h:208:25: error: x\nb.c:7:3: note: in expansion of macro '_BV'",
    ['error /p/b.c 7 3'],
  ],
])('%s', (_, output, places) => {
  expect(placesIn(output)).toEqual(places);
});

test('of a flood of warnings, the error is kept', () => {
  const warnings = Array.from({ length: 5000 }, (_, line) => `a.c:${line + 1}:1: warning: x`);
  const places = placesIn([...warnings, 'a.c:9:9: error: y'].join('\n'));
  expect(places).toHaveLength(201);
  expect(places[0]).toBe('error /p/a.c 9 9');
});

test.each([
  ['a.c:4:9: warning: ‘F_CPU’ redefined', 'another clock'],
  ['a.c:4:5: warning: ‘T_vect’ appears to be a misspelled ‘signal’ handler, missing ‘__vector’ prefix', 'never runs'],
  ["ld: a.c:4: multiple definition of `__vector_1'; b.o:/p/b.c:2: first defined here", "`__vector_1'. Two files"],
])('the wording of avr-gcc 16 gets its remedy: %s', (line, remedy) => {
  expect(parseDiagnostics([line], '/p')).toMatchObject([{ message: expect.stringContaining(remedy) }]);
});
