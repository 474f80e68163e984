import { readdirSync } from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import { prebuildTemplates } from '../../toolchain/prebuild-templates';
import { bareMachine, scanline } from '../cli/scanline';
import { copyTemplate, templatesFolder } from './template';

beforeAll(() => prebuildTemplates());

test.each(readdirSync(templatesFolder))('the scenarios of %s pass on a machine with no compiler', async (name) => {
  const { status, stdout, stderr } = await scanline(copyTemplate(name), ['test'], bareMachine());
  expect(stdout).toMatch(/\n[2-9] passed, 0 failed\n$/);
  expect(status).toBe(0);
  expect(stderr).toContain('ready-made build');
});
