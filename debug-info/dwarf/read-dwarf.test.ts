// avr-gcc 5.4 cannot write DWARF 5, so the host's gcc does, and the host's binutils are the judge.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { lineOf } from '../../test/support/firmware';
import { plainType, typeName } from '../c-type';
import type { CodeBlock } from '../debug-info';
import { readDebugInfo } from '../read-debug-info';

const source = `
  #define ROWS 8
  struct status { unsigned ready : 1; int level : 12; struct status *next; } status;
  volatile int sink;
  static inline int mix(int a) { if (a > 3) sink = a; return a * sink; }
  __attribute__((noinline)) int scan(int row, int count) {
    int sum = 0;
    for (int i = 0; i < count; i++) sum += mix(row + i);
    return sum;
  }
  void start(void) { for (;;) status.level = scan(sink, ROWS) + scan(2, sink); }`;

const folder = mkdtempSync(path.join(tmpdir(), 'scanline-dwarf-'));
afterAll(() => rmSync(folder, { recursive: true }));
const run = (tool: string, args: string[], input?: string) =>
  execFileSync(tool, args, { cwd: folder, input, encoding: 'utf8', stdio: 'pipe' });

function build(...flags: string[]) {
  writeFileSync(path.join(folder, 'host.c'), source);
  run('cc', ['-O2', '-g3', ...flags, '-nostdlib', '-static', '-Wl,-e,start,-Ttext=0x1000', 'host.c', '-o', 'host']);
  const bytes = readFileSync(path.join(folder, 'host'));
  const table = run('readelf', ['-SW', 'host']).matchAll(/(\.debug_\w+) +\w+ +\w+ (\w+) (\w+)/g);
  const sections = new Map(
    [...table].map(([, name, start, size]) => [
      name,
      bytes.subarray(Number(`0x${start}`)).subarray(0, Number(`0x${size}`)),
    ]),
  );
  const info = readDebugInfo({ sections, flash: new Uint8Array(0x8000), symbols: [], damage: [] }, []);
  return { info, sections };
}

function outline({ ranges, variables, blocks, inlined }: CodeBlock): unknown {
  const places = variables.map(({ name, type, location }) => [
    name,
    typeName(type),
    location.map(({ start, end }) => [start, end]),
  ]);
  return { ranges, places, inlined, blocks: blocks.map(outline) };
}

test.each(['-gdwarf32', '-gdwarf64'])('DWARF 5 says what DWARF 4 says of the same code: %s', (format) => {
  const old = build('-gdwarf-4').info;
  const { info, sections } = build('-gdwarf-5', format);
  expect([...sections.keys()]).toEqual(
    expect.arrayContaining(['.debug_loclists', '.debug_rnglists', '.debug_line_str']),
  );
  expect(info.rows).toEqual(old.rows);
  expect(info.functions.map(outline)).toEqual(old.functions.map(outline));
  expect(info.functions.map(({ name }) => name)).toEqual(['scan', 'start']);
  expect(info.functions[0].variables.find(({ name }) => name === 'sum')!.location.length).toBeGreaterThan(1);
  expect(info.functions[1].callSites.flatMap((site) => site.arguments).length).toBeGreaterThan(0);
  for (const each of [info, old]) {
    const status = plainType(each.typeNamed('struct status')!);
    expect(status).toMatchObject({
      members: [{ bits: { first: 0, count: 1 } }, { offset: 0, bits: { first: 1, count: 12 } }, { offset: 8 }],
    });
    expect(each.macros(each.units[0]).get('ROWS')).toEqual({ body: '8' });
    expect(each.damage).toEqual([]);
  }
});

test.each(['-fno-lto', '-flto'])('the lines and inlined calls of DWARF 5 agree with binutils: %s', (flag) => {
  const { info } = build('-gdwarf-5', flag);
  const marks = [...run('readelf', ['--debug-dump=decodedline', 'host']).matchAll(/^host\.c +(\d+) +(0x\w+)/gm)];
  const linesAt = (address: number) =>
    marks.filter((mark) => Number(mark[2]) === address).map((mark) => Number(mark[1]));
  expect(new Set(info.rows.map(({ start }) => start))).toEqual(new Set(marks.map((mark) => Number(mark[2]))));
  for (const { start, line } of info.rows) expect(linesAt(start)).toContain(line);

  const rows = info.rows.filter(({ start }) => info.functionAt(start));
  const input = rows.map(({ start }) => start.toString(16)).join('\n');
  const chains = run('addr2line', ['-a', '-f', '-i', '-p', '-e', 'host'], input)
    .split(/^0x\w+: /m)
    .slice(1);
  const ours = rows.map(({ start }) => info.levelsAt(start).map(({ name }) => name));
  expect(ours).toEqual(chains.map((chain) => chain.match(/\w+(?=(\.\S+)? at )/g)));
  expect(ours).toContainEqual(['mix', 'scan']);
});

test("a function's closing brace takes a breakpoint, though gcc 8 and later give it no statement", () => {
  const { info } = build('-Og');
  const brace = lineOf(source, 'return sum') + 1;
  const marks = run('readelf', ['--debug-dump=decodedline', 'host']).match(new RegExp(`^host\\.c +${brace} .*`, 'gm'));
  expect(marks!.filter((mark) => mark.endsWith(' x'))).toEqual([]);
  const { line, addresses } = info.bindLine(info.files, brace)!;
  expect([line, info.functionAt(addresses[0])!.name]).toEqual([brace, 'scan']);
});
