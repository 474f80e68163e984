import { cpSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { repositoryRoot } from '../support/firmware';
import { folderWith } from '../support/projects';
import { runJson } from './scanline';

const probes = path.join(repositoryRoot, 'test/fixtures/probes');
const names = readdirSync(probes, { withFileTypes: true }).flatMap((entry) => (entry.isDirectory() ? entry.name : []));

test.each(names)('the probe %s reports what the datasheet says', async (name) => {
  const copy = folderWith();
  cpSync(probes, copy, { recursive: true });
  const { serial } = await runJson(copy, [name, '--for', '2s']);
  expect(serial).toBe(readFileSync(path.join(probes, name, 'expected.txt'), 'utf8'));
});
