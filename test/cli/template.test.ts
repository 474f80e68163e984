import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { PNG } from 'pngjs';
import { beforeAll, describe, expect, test } from 'vitest';
import { prebuildTemplates } from '../../toolchain/prebuild-templates';
import { createProject } from '../../toolchain/templates';
import { lineOf } from '../support/firmware';
import { folderWith, writeFiles } from '../support/projects';
import { bareMachine, runJson, scanline } from './scanline';

const RED = [0x07, 0x06, 0x04, 0x01, 0x03, 0x05, 0x0f, 0x11];
const GREEN = [0x67, 0xf6, 0xf4, 0x60, 0x00, 0x00, 0x00, 0x00];

const rowsOf = (duty: number[][]) => duty.map((row) => row.reduce((byte, share) => byte * 2 + +(share > 0.1), 0));

describe('spi-595-bicolor', () => {
  let folder: string;
  let result: Awaited<ReturnType<typeof runJson>>;

  beforeAll(async () => {
    const parent = folderWith();
    expect((await scanline(parent, ['new', 'spi-595-bicolor'])).status).toBe(0);
    folder = path.join(parent, 'spi-595-bicolor');
    result = await runJson(folder, ['--vcd', 'trace.vcd', '--png', 'display.png', '--gif', 'display.gif']);
  });

  /** sigrok's annotations of the transfers, with their times in µs. */
  function decodeSpi(annotation: string) {
    const decoder = 'spi:clk=PB5:mosi=PB3:cs=PB2:cpol=1:cpha=1';
    const args = ['-I', 'vcd:downsample=1000', '-i', 'trace.vcd', '-P', decoder, '-A', `spi=${annotation}`];
    const text = execFileSync('sigrok-cli', [...args, '--protocol-decoder-samplenum'], { cwd: folder }).toString();
    return [...text.matchAll(/^(\d+)-(\d+) spi-1: (.+)$/gm)].map(([, from, to, value]) => ({
      microseconds: +to - +from,
      bytes: value.split(' ').map((byte) => parseInt(byte, 16)),
    }));
  }

  test('prints the one object of the contract', () => {
    const { stderr, ...object } = result;
    expect(stderr).toBe('');
    expect(Object.keys(object)).toEqual(['cycles', 'seconds', 'wallSeconds', 'serial', 'displays', 'findings']);
    expect(object.cycles - 200_000).toBeOneOf([0, 1]);
    expect(object.seconds).toBeCloseTo(0.2, 5);
    expect(object.wallSeconds).toBeGreaterThan(0);
    expect(Object.keys(object.displays.display)).toEqual(['refreshHz', 'duty']);
  });

  test('shows the published picture at about 60 Hz, each row for an eighth of the time', () => {
    const { refreshHz, duty } = result.displays.display;
    expect(rowsOf(duty.red)).toEqual(RED);
    expect(rowsOf(duty.green)).toEqual(GREEN);
    expect(refreshHz).toBeCloseTo(1e6 / 2048 / 8, 1);
    expect(duty.red[0][7]).toBeCloseTo(1 / 8, 2);
  });

  test('sigrok decodes the waveform to the bytes that were sent, for the whole run', () => {
    const transfers = decodeSpi('mosi-transfer').filter(({ bytes }) => bytes.length === 3);
    const rows = Math.floor(200_000 / 2048);
    const expected = Array.from({ length: rows }, (_, n) => [RED[n % 8], GREEN[n % 8], 0xff ^ (1 << (n % 8))]);
    expect(transfers.map(({ bytes }) => bytes)).toEqual(expected);
    // A logic analyser on the real board gave about 120 µs, from other code.
    for (const { microseconds } of transfers) expect(microseconds / 120).toSatisfy((ratio) => ratio > 1 && ratio < 1.4);
  });

  test('SCK runs at 250 kHz, so a byte takes 32 µs', () => {
    expect(new Set(decodeSpi('mosi-bits').map(({ microseconds }) => microseconds))).toEqual(new Set([4]));
    expect(new Set(decodeSpi('mosi-data').map(({ microseconds }) => microseconds))).toEqual(new Set([32]));
  });

  test('saves the display as pictures', () => {
    const { width, height, data } = PNG.sync.read(readFileSync(path.join(folder, 'display.png')));
    const colorAt = (row: number, column: number) => {
      const at = 4 * (Math.round(((row + 0.5) * height) / 8) * width + Math.round(((column + 0.5) * width) / 8));
      return { red: data[at], green: data[at + 1] };
    };
    expect(colorAt(2, 2).green).toBeGreaterThan(colorAt(2, 2).red + 50);
    expect(colorAt(5, 5).red).toBeGreaterThan(colorAt(5, 5).green + 50);
    expect(readFileSync(path.join(folder, 'display.gif')).subarray(0, 6).toString()).toBe('GIF89a');
  });

  test('the interpreter gives the same results', async () => {
    const { cycles, displays, findings } = await runJson(folder, ['--engine', 'interpreter']);
    expect(result).toMatchObject({ cycles, displays, findings });
  });

  test('--window measures just that stretch', async () => {
    // The third row is lit from about 6.3 ms to 8.3 ms.
    const { duty } = (await runJson(folder, ['--for', '8ms', '--window', '1ms'])).displays.display;
    expect(rowsOf(duty.red)).toEqual([0, 0, RED[2], 0, 0, 0, 0, 0]);
    expect(duty.red[2][5]).toBeCloseTo(1, 3);
  });

  test('draws the display on stdout', async () => {
    const { status, stdout, stderr } = await scanline(folder, ['run']);
    expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
    expect(stdout).toContain('display, refreshed at 61 Hz');
    expect(stdout.replaceAll(' ', '')).toContain('.GG..YYY\nGGGG.YY.\n');
  });

  test('a finding names its file and line, and does not fail the run', async () => {
    const { folder: edited, mainFile } = await createProject('spi-595-bicolor', folderWith());
    const source = readFileSync(mainFile, 'utf8').replace('  loop_until_bit_is_set(SPSR, SPIF);\n', '');
    const { findings } = await runJson(writeFiles(edited, { 'main.c': source }));
    const place = { file: 'main.c', line: lineOf(source, 'SPDR = value') };
    expect(findings).toContainEqual(expect.objectContaining({ rule: 'spi-collision', ...place }));
  });
});

test('with no compiler an unedited template runs, whatever its line ends; an edited one says how to get one', async () => {
  await prebuildTemplates(['spi-595-bicolor']);
  const { folder, mainFile } = await createProject('spi-595-bicolor', folderWith({}, 'my first 表'));
  const source = readFileSync(mainFile, 'utf8');
  writeFiles(folder, { 'main.c': source.replaceAll('\n', '\r\n') });
  const { displays, stderr } = await runJson(folder, [], bareMachine());
  expect(rowsOf(displays.display.duty.red)).toEqual(RED);
  expect(stderr).toContain('ready-made build');

  writeFiles(folder, { 'main.c': source.replace('0x07', '0x08') });
  const edited = await scanline(folder, ['run'], bareMachine());
  expect(edited).toMatchObject({ status: 1, stdout: '' });
  expect(edited.stderr).toMatch(
    /^Building needs the compiler avr-gcc, which was not found\. To get it, install Arduino/,
  );
});

test('with no compiler a template with frames runs too, and a new drawing is never passed over', async () => {
  await prebuildTemplates(['164-animation']);
  const { folder } = await createProject('164-animation', folderWith());
  expect((await runJson(folder, [], bareMachine())).serial).toBe('frame 0\r\n');

  const frames = readFileSync(path.join(folder, 'animation.frames.json'), 'utf8');
  writeFiles(folder, { 'animation.frames.json': frames.replace('..RRRR..', 'G.RRRR..') });
  expect((await scanline(folder, ['run'], bareMachine())).stderr).toContain('Building needs the compiler avr-gcc');
});
