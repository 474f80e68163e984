import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { parseQuantity } from '../../project/quantities';
import { bareMcu } from '../../test/support/bare-mcu';
import { compileFirmware, repositoryRoot } from '../../test/support/firmware';

const probes = path.join(repositoryRoot, 'test/fixtures/probes');
const folders = readdirSync(probes, { withFileTypes: true }).filter((entry) => entry.isDirectory());

test.each(folders.map((folder) => folder.name))('the probe %s prints what it expects', (name) => {
  const read = (file: string) => readFileSync(path.join(probes, name, file), 'utf8');
  const { mcu, clock } = JSON.parse(read('scanline.json'));
  const clockHz = parseQuantity(clock, 'hertz')!;
  const source = read('main.c').replace('#include "../report.h"', () => read('../report.h'));
  const chip = bareMcu({ mcu, clockHz, ...compileFirmware(source, { mcu, clockHz }) });
  const expected = read('expected.txt');
  while (chip.serial().length < expected.length && chip.core.cycles < clockHz / 10) chip.run(10_000);
  expect(chip.serial()).toBe(expected);
  expect(chip.unmodelled).toEqual([]);
});
