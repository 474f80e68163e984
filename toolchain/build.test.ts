import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, statSync, utimesSync } from 'node:fs';
import path from 'node:path';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { writeIntelHex } from '../debug-info/intel-hex';
import { UserError } from '../project/problem';
import { readProject } from '../project/read-project';
import { copyOfFixture, folderWith, projectFile, writeFiles, type Files } from '../test/support/projects';
import { buildProject } from './build';
import type { BuildOptions } from './build-result';
import { readHexFile } from './firmware-file';

const projectWith = (files: Files, settings?: object) =>
  folderWith({ 'scanline.json': projectFile(settings), ...files });

async function build(folder: string, options: BuildOptions = {}) {
  const compiled: string[] = [];
  const log = (line: string) => compiled.push(...(/^Compiling (.*)/.exec(line)?.slice(1) ?? []));
  const result = await buildProject(readProject(folder), { log, ...options });
  return { ...result, compiled: compiled.sort(), image: Buffer.from(readHexFile(result.hex).flash) };
}

async function failure(folder: string, options?: BuildOptions) {
  const error = await build(folder, options).catch((thrown: unknown) => thrown);
  expect(error).toBeInstanceOf(UserError);
  return (error as UserError).problems.map((problem) => ({
    ...problem,
    file: problem.file && path.relative(folder, problem.file),
  }));
}

describe('our own build', () => {
  test('compiles only what a changed source, header or flag touches', async () => {
    const folder = projectWith({
      'main.c': '#include "a $ b.h"\nint other(void);\nint main(void) { int unused; return other() + VALUE; }',
      'other.c': 'int other(void) { return 1; }',
      'a $ b.h': '#define VALUE 1',
    });
    const first = await build(folder);
    expect(first).toMatchObject({ compiled: ['main.c', 'other.c'], upToDate: false });
    expect(first.problems).toMatchObject([{ severity: 'warning', line: 3, column: 22 }]);
    expect(await build(folder)).toMatchObject({ compiled: [], upToDate: true, problems: first.problems });

    // The same size and date, as when a file is restored from an archive.
    const header = path.join(folder, 'a $ b.h');
    const { atime, mtime } = statSync(header);
    writeFiles(folder, { 'a $ b.h': '#define VALUE 2' });
    utimesSync(header, atime, mtime);
    const second = await build(folder);
    expect(second).toMatchObject({ compiled: ['main.c'], upToDate: false });
    expect(second.image).not.toEqual(first.image);

    writeFiles(folder, { 'scanline.json': projectFile({ clock: '1MHz' }) });
    expect((await build(folder)).compiled).toEqual(['main.c', 'other.c']);
  });

  test('agrees with binutils on the HEX file and the sizes', async () => {
    const folder = copyOfFixture('mixed-languages');
    const { elf, image, flash, ram } = await build(folder);
    execFileSync('avr-objcopy', ['-O', 'binary', '-j', '.text', '-j', '.data', elf!, 'flash.bin'], { cwd: folder });
    expect(image).toEqual(readFileSync(path.join(folder, 'flash.bin')));
    const [text, data, bss] = execFileSync('avr-size', [elf!]).toString().split('\n')[1].split('\t').map(Number);
    expect(flash).toEqual({ usedBytes: text + data, totalBytes: 16384 });
    expect(ram).toEqual({ usedBytes: data + bss, totalBytes: 1024 });
  });

  test('writes commands that compile each file', async () => {
    const folder = copyOfFixture('mixed-languages');
    await build(folder);
    const entries = JSON.parse(readFileSync(path.join(folder, '.scanline/compile_commands.json'), 'utf8'));
    expect(entries).toHaveLength(3);
    for (const { directory, file, arguments: words } of entries) {
      // With -nostdinc, avr-libc is only found if the entry itself says where it is.
      execFileSync(words[0], [...words.slice(1), '-nostdinc', '-fsyntax-only'], { cwd: directory });
      expect(path.resolve(directory, words.at(-1))).toBe(file);
    }
  });

  test('a failed build leaves no image, and puts a linker error at its line', async () => {
    const folder = projectWith({ 'main.c': 'int main(void) {}' });
    const { elf, hex } = await build(folder);
    writeFiles(folder, { 'main.c': 'void blink(void);\nint main(void) {\n  blink();\n}' });
    expect(await failure(folder)).toMatchObject([
      { file: 'main.c', line: 3, message: expect.stringMatching(/undefined reference to .blink.*Check the spelling/) },
    ]);
    expect([elf!, hex].filter((file) => existsSync(file))).toEqual([]);
  });

  test('too much flash or RAM is refused with both figures', async () => {
    const table =
      '#include <avr/pgmspace.h>\nconst char t[9000] PROGMEM = {1};\nint main(void) { return pgm_read_byte(t + PINB); }';
    const [flash] = await failure(projectWith({ 'main.c': table }));
    expect(flash.message).toMatch(/needs 9\d\d\d bytes of flash, but the ATmega88 has 8192\..*ATmega168/);
    const [ram] = await failure(projectWith({ 'main.c': 'volatile char b[1500];\nint main(void) { return b[1]; }' }));
    expect(ram.message).toMatch(/needs 1500 bytes of RAM, but the ATmega88 has 1024\./);
  });

  test('what only fits at -Os is built so, and that is said', async () => {
    // At -Og the function is not inlined, so its table is kept.
    const main = `#include <avr/pgmspace.h>
      static const char t[5000] PROGMEM = {1};
      static int pick(int wanted) { return wanted ? pgm_read_byte(t + PINB) : 0; }
      int main(void) { return pick(0) + pick(0); }`;
    const folder = projectWith({ 'main.c': main }, { mcu: 'atmega48' });
    const { problems } = await build(folder);
    expect(problems).toMatchObject([{ severity: 'info', message: expect.stringContaining('Built with -Os') }]);
    expect(await build(folder)).toMatchObject({ compiled: [], problems });
  });

  test('an inline function with no external definition links as it used to', async () => {
    const main = 'inline __attribute__((noinline)) int one(void) { return 1; }\nint main(void) { return one(); }';
    const { problems } = await build(projectWith({ 'main.c': main }));
    expect(problems.at(-1)?.message).toContain('-fgnu89-inline');
  });

  test('headers are found under the names that Windows would take', async () => {
    const main = '#include <avr\\IO.h>\n#include "../INC/Font.h"\nint main(void) { return WIDTH + PINB; }';
    const folder = projectWith({ 'src/main.c': main, 'inc/font.h': '#define WIDTH 1' });
    const { image, problems } = await build(folder);
    expect(problems.map(({ message }) => message).join()).toMatch(/avr\/io\.h for .* inc\/font\.h for "\.\.\/INC/);
    expect((await build(writeFiles(folder, { 'inc/font.h': '#define WIDTH 2' }))).image).not.toEqual(image);
  });

  test("a source's own F_CPU gives no warning, unless it disagrees", async () => {
    const folder = projectWith({ 'main.c': '#include "clock.h"\nint main(void) {}', 'clock.h': '#define F_CPU 8E6' });
    expect((await build(folder)).problems).toEqual([]);
    writeFiles(folder, { 'clock.h': '#define F_CPU 1000000UL' });
    expect((await build(folder)).problems).toMatchObject([
      { line: 1, message: expect.stringContaining('another clock') },
    ]);
  });

  test('"sources" takes globs, exclusions and another letter case; an included .c is not compiled alone', async () => {
    const files = { 'Src/Main.c': '#include "font.c"\nint main(void) {}', 'Src/font.c': 'int font = 1;', 'x/-a.c': '' };
    expect((await build(projectWith(files))).compiled).toEqual(['Src/Main.c', 'x/-a.c']);
    const named = projectWith(files, { build: { sources: ['src/*.c', '!**/font.c'] } });
    expect((await build(named)).compiled).toEqual(['Src/Main.c']);
    const [problem] = await failure(projectWith(files, { build: { sources: ['lib/*.c'] } }));
    expect(problem).toMatchObject({ file: 'scanline.json', message: expect.stringContaining('"lib/*.c"') });
  });

  test('builds of one folder at once take turns, and a claim of a dead process is ignored', async () => {
    const deadProcess = execFileSync('sh', ['-c', 'echo $$']).toString().trim();
    const folder = projectWith({ 'main.c': 'int main(void) {}', [`.scanline/locks/${deadProcess}-x`]: '' });
    const builds = await Promise.all([1, 2, 3].map(() => build(folder)));
    expect(builds.flatMap(({ compiled }) => compiled)).toEqual(['main.c']);
  });
});

describe('encodings', () => {
  const source = (comment: string, text: string) =>
    `int main(void) {\r\n  // ${comment}\r\n  return (int)"${text}";\r\n}\r\n`;

  test.each([
    ['shift_jis', '文字の表', 'ソフト表示'],
    ['latin1', 'größer', 'café'],
  ])('%s keeps its bytes, and its comments end with their line', async (encoding, comment, text) => {
    const { image, problems } = await build(projectWith({ 'main.c': iconv.encode(source(comment, text), encoding) }));
    expect(problems).toEqual([]);
    expect(image.includes(iconv.encode(`${text}\0`, encoding))).toBe(true);
  });

  test('UTF-16 is named as the cause', async () => {
    const folder = projectWith({ 'main.c': iconv.encode(source('', ''), 'utf-16le', { addBOM: true }) });
    expect(await failure(folder)).toMatchObject([{ file: 'main.c', message: expect.stringContaining('UTF-16') }]);
  });
});

describe('other recipes', () => {
  test("a command's errors are placed; one that says nothing useful is quoted", async () => {
    const command = ['avr-gcc', '-mmcu=atmega88', 'src/main.c', '-o', 'fw.elf'];
    const folder = projectWith({ 'src/main.c': '\nint x = y;' }, { build: { command, elf: 'fw.elf' } });
    expect(await failure(folder)).toMatchObject([{ file: 'src/main.c', line: 2, column: 9 }]);
    const [quoted] = await failure(projectWith({}, { build: { command: 'echo no luck; exit 3', elf: 'fw.elf' } }));
    expect(quoted.message).toMatch(/ended with exit status 3\. It said:\n {2}no luck/);
    const [missing] = await failure(projectWith({}, { build: { command: 'true', elf: 'fw.elf' } }));
    expect(missing.message).toContain('fw.elf is not there');
    for (const program of ['./absent', './scanline.json/below-a-file']) {
      const [unstarted] = await failure(projectWith({}, { build: { command: [program], elf: 'fw.elf' } }));
      expect(unstarted.message).toContain(`Cannot run "${program}": there is no such program`);
    }
  });

  test('a HEX file that is damaged or too large, and a file that is no ELF', async () => {
    const hex = { build: { hex: 'fw.hex' } };
    const [large] = await failure(projectWith({ 'fw.hex': writeIntelHex(new Uint8Array(8200)) }, hex));
    expect(large).toMatchObject({ file: 'fw.hex', message: expect.stringMatching(/8200 .* 8192/) });
    expect(await failure(projectWith({ 'fw.hex': ':0100000000FF\n:01000100000\n' }, hex))).toMatchObject([{ line: 2 }]);
    const [elf] = await failure(projectWith({ 'fw.elf': 'text' }, { build: { elf: 'fw.elf' } }));
    expect(elf.message).toContain('not an ELF file');
  });

  test("an error in a sketch is placed in the user's file, not in the builder's copy", async () => {
    const files = { 'Blink.ino': 'void setup() {}\n\nvoid loop() {\n  blink();\n}\n' };
    const problems = await failure(projectWith(files, { build: { sketch: 'Blink.ino' } }));
    expect(problems).toMatchObject([{ file: 'Blink.ino', line: 4, message: expect.stringContaining('blink') }]);
  });

  test('older Arduino code with no .ino file gets its subfolders, includes, defines and remedies', async () => {
    const files = {
      'src/main.cpp': '#include <Arduino.h>\nint draw();\nvoid setup() { PORTB = draw(); }\nvoid loop() {}',
      'src/parts/draw.cpp': `#include <avr/pgmspace.h>\n#include "font.inl"
        int draw() { return pgm_read_byte(font + PINB); }`,
      'include/font.inl': 'prog_uchar font[] PROGMEM = TEXT;',
    };
    const settings = { build: { sketch: 'src', includes: ['include'], defines: ['TEXT="a font"'] } };
    const { image, problems } = await build(projectWith(files, settings));
    expect(image.includes('a font')).toBe(true);
    expect(problems.map(({ message }) => message).join()).toMatch(/__PROG_TYPES_COMPAT__.*lenient PROGMEM.*as const/);
  });

  test('arduino-cli gets a folder that is named after the sketch, the chip and the clock', async () => {
    // It notes its arguments, and makes an ELF where arduino-cli would.
    const script = `#!/bin/sh
      printf '%s\\n' "$@" > "$0.arguments"
      while [ "$1" != --build-path ]; do shift; done
      echo 'int main(void) {}' | avr-gcc -mmcu=atmega88 -x c - -o "$2/Blink.ino.elf"`;
    const arduinoCli = path.join(folderWith({ 'arduino-cli': script }), 'arduino-cli');
    const folder = projectWith({ 'Blink.ino': 'void setup() {}' }, { build: { sketch: '.' } });
    await build(folder, { tools: { arduinoCli } });
    const args = readFileSync(`${arduinoCli}.arguments`, 'utf8').trim().split('\n');
    expect(args.slice(0, 3)).toEqual(['compile', '--fqbn', 'arduino:avr:uno']);
    expect(args).toEqual(expect.arrayContaining(['build.mcu=atmega88', 'build.f_cpu=8000000L']));
    expect(path.basename(args.at(-1)!)).toBe('Blink');
    expect(readFileSync(path.join(args.at(-1)!, 'Blink.ino'), 'utf8')).toBe('void setup() {}');
  });
});
