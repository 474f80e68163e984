import { readFileSync } from 'node:fs';
import path from 'node:path';
import Ajv from 'ajv';
import fc from 'fast-check';
import { parse } from 'jsonc-parser';
import { expect, test } from 'vitest';
import { colorLetter } from '../../pictures/text-art';
import { repositoryRoot } from '../../test/support/firmware';
import { animationOf, DIAMOND, framesText, picturesOf } from '../../test/support/frames';
import { folderWith } from '../../test/support/projects';
import { framesJsonSchema } from '../json-schema';
import { formatProblem } from '../problem';
import { RGB } from './animation';
import { headerBody } from './c-text';
import { cNameOf } from './file-names';
import { lettersOf } from './picture-text';
import { parseFrames, readFrames } from './read-frames';

const template = readFileSync(
  path.join(repositoryRoot, 'firmware-templates/164-animation/animation.frames.json'),
  'utf8',
);
const problemsOf = (text: string) => parseFrames(text, 'a.frames.json').problems.map((each) => formatProblem(each));
const timed = (time: unknown) => framesText(['R'], { frames: [{ time, picture: ['R'] }] });

test('reads pictures, names and times, and fills in the defaults', () => {
  const animation = animationOf(template);
  expect(picturesOf(animation)[0]).toBe(DIAMOND);
  expect(animation.frames[0]).toMatchObject({ name: 'diamond', milliseconds: 1000 });
  expect(animationOf(timed('1.001s')).frames[0].milliseconds).toBe(1001);
  expect(animationOf(framesText(['.RGY']))).toMatchObject({
    frames: [{ name: '', milliseconds: 100, pixels: [0, 1, 2, 3] }],
    header: { name: 'walk', packing: 'rows', bitOrder: 'msb-left', rowOrder: 'top-first', progmem: true },
  });
  expect(animationOf(framesText(['FF8000 ...... #0000ff'], { colors: 'rgb' }))).toMatchObject({
    frames: [{ pixels: [0xff8000, 0, 0xff] }],
    header: { packing: 'rgb565' },
  });
});

test.each([[RGB], [['blue', 'green', 'red']], [['amber']], [['yellow', 'blue']]] as const)(
  'the letters of %j are those that the command line prints',
  (colors) => {
    const printed = lettersOf(colors).map((_, pixel) => colorLetter(colors.filter((_, led) => pixel & (1 << led))));
    expect(lettersOf(colors)).toEqual(printed);
    expect(new Set(printed).size).toBe(2 ** colors.length);
  },
);

test.each([
  ['Walk left.frames.json', 'walk_left'],
  ['C:\\art\\Café.FRAMES.JSON', 'cafe'],
  ['8x8.frames.json', 'animation_8x8'],
  ['行列.frames.json', 'animation'],
])('%s is %s in C', (file, name) => expect(cNameOf(file)).toBe(name));

test.each([
  ['a byte-order mark', Buffer.from(`\uFEFF${template}`)],
  ['UTF-16', Buffer.from(`\uFEFF${template}`, 'utf16le')],
  ['UTF-16BE with no mark', Buffer.from(template, 'utf16le').swap16()],
  ['CRLF', template.replaceAll('\n', '\r\n')],
  ['capitals', template.toUpperCase().replace('DIAMOND', 'diamond').replace('SPARK', 'spark')],
  ['small letters', template.toLowerCase()],
])('reads alike with %s', (_, contents) => {
  const folder = folderWith({ 'Walk.Frames.JSON': contents });
  expect(readFrames(path.join(folder, 'Walk.Frames.JSON'))).toEqual(animationOf(template));
});

test.each([
  [framesText(['RG', 'R']), /^a.frames.json:17:9: This row is 1 wide, but "columns" is 2. Add 1\.$/],
  [framesText(['RB']), /:12:9: "B", in column 1 of this row, is not a pixel.* "\.", "R", "G", "Y"\.$/],
  [framesText(['R', 'R/G']), /:16:7: This picture is 2 high, but "rows" is 1. Remove 1\./],
  [framesText(['ff00 ......'], { colors: 'rgb' }), /"ff00", in column 0 .* six hexadecimal digits/],
  [framesText(['R'], { version: 2, layers: [] }), /:2:14: This file is version 2, .* Update Scanline\./],
  [framesText(['R'], { version: undefined }), /"version" is missing/],
  [framesText(['R'], { rows: 257 }), /"rows" must be at most 256/],
  [framesText(Array(1025).fill('R')), /"frames" must have at most 1024 entries/],
  [framesText(['R'], { frames: [] }), /"frames" must not be empty/],
  [framesText(['R'], { colors: ['red', 'red'] }), /must name each colour once/],
  [framesText(['R'], { colors: ['red', 'gren'] }), /Did you mean "green"/],
  [framesText(['R'], { colors: ['red', 'green', 'amber'] }), /must be red, green and blue/],
  [framesText(['R'], { header: { packing: 'rgb565' } }), /Set "colors" to "rgb"/],
  [framesText(['R'], { header: { wordBits: 12 } }), /"wordBits" must be 8, 16, 32 or "auto"/],
  [framesText(['R'], { header: { name: 'a; int b' } }), /"name" must be a name for C/],
  [timed(100), /"time" must be a time with its unit/],
  [timed('1.5ms'), /whole number of milliseconds/],
  [timed('61s'), /must be from 1 ms to 60 s/],
  [' '.repeat(2 ** 20 + 1), /the limit is 1024 KiB/],
  ['['.repeat(100), /nested more than 32 deep/],
])('refuses mistake %#, with its place and remedy', (text, message) => {
  expect(problemsOf(text)).toEqual([expect.stringMatching(message)]);
});

test('a damaged file gives frames that can be written as C, or problems with a place', () => {
  const insert = fc.constantFrom('', '"', ',', '[', '}', '0', '-1', '1e9', 'null', '//', '\\', '\n', 'R', '😀');
  const damage = fc.array(fc.tuple(fc.nat(700), fc.nat(6), insert), { minLength: 1, maxLength: 3 });
  const property = fc.property(damage, (edits) => {
    const text = edits.reduce((text, [at, cut, put]) => text.slice(0, at) + put + text.slice(at + cut), template);
    const { animation, problems } = parseFrames(text, 'a.frames.json');
    if (animation) expect(headerBody(animation)).not.toMatch(/undefined|NaN/);
    else expect(problems[0]).toMatchObject({ line: expect.any(Number), column: expect.any(Number) });
  });
  fc.assert(property, { seed: 164, numRuns: 600 });
});

test('the JSON Schema takes the template and refuses what is plainly wrong', () => {
  const isValid = new Ajv({ strict: false }).compile(framesJsonSchema());
  expect(isValid(parse(template))).toBe(true);
  expect(isValid({ ...parse(template), colors: 'RGB' })).toBe(true);
  for (const wrong of [{ rows: 0 }, { colours: [] }, { header: { packing: 'zip' } }, { frames: [{}] }]) {
    expect(isValid({ ...parse(template), ...wrong })).toBe(false);
  }
});

test('the example in docs/frames.md gives the C that is shown there', () => {
  const manual = readFileSync(path.join(repositoryRoot, 'docs/frames.md'), 'utf8');
  const [, example] = /```jsonc\n([^`]+)```/.exec(manual)!;
  const [, generated] = /```c\n([^`]+)```/.exec(manual)!;
  expect(headerBody(animationOf(example))).toContain(generated);
});
