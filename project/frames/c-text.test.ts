import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { compileFirmware } from '../../test/support/firmware';
import { animationOf, DIAMOND, framesText } from '../../test/support/frames';
import { frameAsC, headerBody } from './c-text';

const red = { colors: ['red'] };
const rgb = { colors: 'rgb' };

/** A picture, the file's settings, the header's, a frame's dimensions, and its bytes as the chip holds them. */
const cases: [string, object, object, string, string][] = [
  ['RR....../.......R', red, {}, '[2]', 'c0 01'],
  ['RR....../.......R', red, { bitOrder: 'lsb-left' }, '[2]', '03 80'],
  ['RR....../.......R', red, { rowOrder: 'bottom-first', progmem: false }, '[2]', '01 c0'],
  ['RR....../.......R', red, { invert: true }, '[2]', '3f fe'],
  ['RR..R', red, {}, '[1]', 'c8'],
  ['RR..R', red, { padding: 'left' }, '[1]', '19'],
  ['RR..R', red, { bitOrder: 'lsb-left' }, '[1]', '13'],
  ['RR.......R', red, {}, '[1]', '40 c0'],
  ['RR.......R', red, { wordBits: 8 }, '[1][2]', 'c0 40'],
  [`R${'.'.repeat(29)}RR`, red, { invert: true }, '[1]', 'fc ff ff 7f'],
  [`R${'.'.repeat(37)}RR`, red, {}, '[1][5]', '80 00 00 00 03'],
  ['RG.Y/G...', {}, {}, '[2][2]', '90 50 00 80'],
  ['RG.Y/G...', {}, { packing: 'planes' }, '[2][2]', '90 00 50 80'],
  ['RG.Y/G...', {}, { packing: 'pixels' }, '[2]', '63 80'],
  ['RG.Y/G...', {}, { packing: 'pixels', bitOrder: 'lsb-left' }, '[2]', 'c9 02'],
  ['RG.Y/G...', { colors: ['green', 'red'] }, { packing: 'pixels' }, '[2]', '93 40'],
  ['R.......G', {}, { packing: 'planes', wordBits: 8 }, '[2][1][2]', '80 00 00 80'],
  [DIAMOND, {}, { packing: 'pixels' }, '[8]', '50 05 fd 7f bf fe af fa ab ea af fa bf fe fd 7f'],
  ['BW', { colors: ['red', 'green', 'blue'] }, { packing: 'pixels' }, '[1]', '47'],
  ['ff0000 00ff00/0000ff 808080', rgb, {}, '[2][2]', '00 f8 e0 07 1f 00 10 84'],
  ['ff7f00 0080ff', rgb, { packing: 'planes' }, '[3][1]', '80 40 40'],
];

const strictFlags = ['-Os', '-Wall', '-Wextra', '-Werror', '-pedantic', '-trigraphs'];

test.each(['c', 'cpp'] as const)('every packing compiles as %s with no warning, to the right bytes', (language) => {
  const animations = cases.map(([picture, settings, header], index) =>
    animationOf(framesText([picture], { ...settings, header: { ...header, name: `case${index}` } })),
  );
  const table = cases.map((_, index) => `case${index}_frames`).join(', ');
  const source = `${animations.map(headerBody).join('')}
    const void *const table[] __attribute__((used, section(".vectors"))) = {${table}};
    int main(void) { return 0; }\n`;
  const { flash, elf } = compileFirmware(source, { language, flags: strictFlags });
  const symbols = execFileSync('avr-nm', ['-C', '-S', elf], { encoding: 'utf8' });
  const field = (pattern: string, group: number) => parseInt(new RegExp(pattern, 'm').exec(symbols)![group], 16);

  cases.forEach(([, , , dimensions, bytes], index) => {
    const [address, size] = [1, 2].map((group) => field(`^(\\w+) (\\w+) \\w case${index}_frames$`, group));
    const isInRam = address >= 0x800000;
    const start = isInRam
      ? address - field('^(\\w+) \\w __data_start$', 1) + field('^(\\w+) \\w __data_load_start$', 1)
      : address;
    expect(isInRam).toBe(!animations[index].header.progmem);
    expect(Buffer.from(flash.subarray(start, start + size)).toString('hex'), `case ${index}`).toBe(
      bytes.replaceAll(' ', ''),
    );
    expect(frameAsC(animations[index], 0)).toContain(`case${index}_frame_0${dimensions} `);
  });
});

test("a frame's name stays a comment", () => {
  const names = [
    '*/ int main; /*',
    '*\\\n/ oops',
    '*??/\n/ oops',
    '**//**/',
    'a\r#error b',
    '/*/',
    '\u202E行列 "x" \\',
  ];
  const text = framesText(['*'], {
    colors: ['amber', 'blue'],
    frames: names.map((name) => ({ name, picture: ['*'] })),
  });
  const source = `${headerBody(animationOf(text))}
    typedef char has_all_frames[sizeof walk_frames == 2 * WALK_FRAME_COUNT && sizeof walk_ms == 14 ? 1 : -1];
    int main(void) { return 0; }\n`;
  expect(() => compileFirmware(source, { flags: strictFlags })).not.toThrow();
  expect(source).not.toContain('\u202E');
});
