import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { observe, projectInRepository } from '../../test/support/observed-run';
import { streamVcd, writeRecordedVcd } from './vcd';

const folder = mkdtempSync(path.join(tmpdir(), 'scanline-vcd-'));
afterAll(() => rmSync(folder, { recursive: true }));
const reference = projectInRepository('firmware-templates/spi-595-bicolor');

function record(run: ReturnType<typeof observe>, seconds: number, nets?: number[]) {
  const chunks: string[] = [];
  const finish = streamVcd(run.simulation, (text) => chunks.push(text), nets);
  run.until(seconds);
  finish();
  return chunks.join('');
}

function decodedBySigrok(vcd: string, direction: 'mosi' | 'miso') {
  const file = path.join(folder, 'trace.vcd');
  writeFileSync(file, vcd);
  const decoder = 'spi:clk=PB5:mosi=PB3:miso=PB4:cs=PB2:cpol=1:cpha=1';
  const args = ['-I', 'vcd:downsample=500', '-i', file, '-P', decoder, '-A', `spi=${direction}-data`];
  return execFileSync('sigrok-cli', args, { encoding: 'utf8' })
    .match(/\b[0-9A-F]{2}$/gm)
    ?.join(' ');
}

test('sigrok decodes the bytes that were sent and received', () => {
  const run = observe(reference.code, { board: reference.board, flags: ['-Og'] });
  const vcd = record(run, 0.009);
  expect(vcd).toContain('$timescale 1 ns $end');
  expect(vcd.endsWith(`#${run.now() * 1000}\n`)).toBe(true);
  expect(decodedBySigrok(vcd, 'mosi')).toBe('07 67 FE 06 F6 FD 04 F4 FB 01 60 F7');

  let fromRing = '';
  writeRecordedVcd(run.simulation, (text) => (fromRing += text));
  expect(fromRing).toBe(vcd);
});

test('a run that is longer than the trace is streamed whole', () => {
  const run = observe('int main(void) { DDRB = 1; for (__uint24 i = 0; i < 1200000; i++) PINB = 1; for (;;); }');
  const vcd = record(run, 0.6, [run.net('PB0')]);
  expect(run.analysis.edges.oldest).toBeGreaterThan(0);
  expect(vcd.match(/^1A$/gm)).toHaveLength(600_000);
});

test("times follow the clock prescaler, and a part's name cannot break the file", () => {
  const code =
    '#include <avr/power.h>\nint main(void) { DDRB = 1; clock_prescale_set(clock_div_16); PINB = 1; PINB = 1; for (;;); }';
  const vcd = record(observe(code, { board: { parts: { '$end <b>': { type: '74hc595' } } } }), 0.0001);
  const [rise, fall] = vcd
    .match(/^#\d+/gm)!
    .slice(-3)
    .map((time) => Number(time.slice(1)));
  expect(fall - rise).toBe(1000);
  expect(vcd).toMatch(/^\$var wire 1 \w+ _end__b_.Q0 \$end$/m);
});
