import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import manifest from '../package.json';
import { formatProblem } from '../project/problem';

const { commands, configuration, debuggers, menus, keybindings, problemMatchers } = manifest.contributes;
const manual = readFileSync(path.join(__dirname, '../docs/editor.md'), 'utf8');

test('menus and keys name only commands that exist', () => {
  const named = [...Object.values(menus).flat(), ...keybindings].map((entry) => entry.command);
  expect(commands.map((entry) => entry.command)).toEqual(expect.arrayContaining(named));
});

test('every setting and launch option is described', () => {
  const all = { ...configuration.properties, ...debuggers[0].configurationAttributes.launch.properties };
  const bare = Object.entries(all).filter(([, entry]) => !('description' in entry || 'markdownDescription' in entry));
  expect(bare).toEqual([]);
});

test('docs/editor.md names every command, setting and launch option', () => {
  const names = [
    ...commands.map((entry) => entry.command),
    ...Object.keys(configuration.properties),
    ...Object.keys(debuggers[0].configurationAttributes.launch.properties),
  ];
  expect(names.filter((name) => !manual.includes(`\`${name}\``))).toEqual([]);
});

describe('the problem matcher', () => {
  const { regexp, file, line, column, severity, message } = problemMatchers[0].pattern;
  const match = (output: string) =>
    output.split('\n').flatMap((text) => {
      const groups = new RegExp(regexp).exec(text);
      return groups ? [[file, line, column, severity, message].map((group) => groups[group])] : [];
    });

  test("reads avr-gcc's errors and warnings, and nothing around them", () => {
    const folder = mkdtempSync(path.join(tmpdir(), 'scanline-matcher-'));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    writeFileSync(path.join(folder, 'my leds.h'), '#warning old\n');
    writeFileSync(path.join(folder, 'main.c'), '#include "my leds.h"\nint main(void) {\n  return missing;\n}\n');
    writeFileSync(path.join(folder, 'lost.c'), '#include "lost.h"\n');
    writeFileSync(path.join(folder, 'fast.S'), 'nop\nlift r1\n');
    const args = ['-mmcu=atmega88', '-c', 'main.c', 'lost.c', 'fast.S'];
    const { stderr } = spawnSync('avr-gcc', args, {
      cwd: folder,
      encoding: 'utf8',
      env: { ...process.env, LC_ALL: 'C' },
    });
    expect(match(stderr)).toEqual([
      ['my leds.h', '1', '2', 'warning', expect.stringContaining('old')],
      ['main.c', '3', '10', 'error', expect.stringContaining("'missing' undeclared")],
      ['lost.c', '1', expect.any(String), 'error', expect.stringContaining('lost.h')],
      ['fast.S', '2', undefined, 'Error', expect.stringContaining('unknown opcode')],
    ]);
  });

  test("reads Scanline's own problems, also with a Windows path", () => {
    const place = { file: 'C:\\My Board\\scanline.json', line: 8, column: 21 };
    expect(match(formatProblem({ severity: 'error', message: 'No pin "PB9": try PB0.', ...place }))).toEqual([
      [place.file, '8', '21', undefined, 'No pin "PB9": try PB0.'],
    ]);
  });
});
