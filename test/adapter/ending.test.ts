import { expect, test } from 'vitest';
import { AdapterClient } from './adapter-client';
import { makeFolder } from './scenario';

test('after a launch is terminated, the process ends though no disconnect comes', async () => {
  const build = { command: 'echo started; sleep 987', elf: 'none.elf' };
  const project = makeFolder({ 'scanline.json': { mcu: 'atmega88', clock: '1MHz', build } });
  const client = new AdapterClient();
  await client.initializeRequest({ adapterID: 'scanline', pathFormat: 'path' });
  const launched = client.send('launch', { project }).catch((error: Error) => error.message);
  await client.event('output');
  await client.send('terminate', {});
  expect(await launched).toContain('The build was stopped');
  expect(await client.adapter.exited).toEqual([0, null]);
});
