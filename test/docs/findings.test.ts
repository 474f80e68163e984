import { expect, test } from 'vitest';
import { debugTemplate } from '../adapter/scenario';
import { templateFile } from '../support/debug-target';
import { blocksOf } from './manual';

test('a fully lit row gives the finding that docs/findings.md shows', async () => {
  const source = templateFile('main.c').replace('0x06, 0x04', '0x06, 0xFF').replace('0xF6, 0xF4', '0xF6, 0xFF');
  const session = await debugTemplate({}, source);
  await session.configurationDoneRequest();
  const { findings } = await session.snapshotWhere(({ seconds }) => seconds > 0.1);
  expect(findings.map(({ message }) => message)).toContain(blocksOf('docs/findings.md', 'text')[0]);
});
