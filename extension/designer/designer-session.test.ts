import { expect, test } from 'vitest';
import type { FromDesigner, ToDesigner } from '../../protocol/designer-messages';
import { framesText } from '../../test/support/frames';
import { DesignerSession } from './designer-session';

const paint: FromDesigner = { type: 'frames', revision: 1, changes: [{ source: 0, pixels: [2] }] };

async function open(text: string, isWritable = true) {
  const document = { text };
  const posted: ToDesigner[] = [];
  const session = new DesignerSession({
    file: 'a.frames.json',
    getText: () => document.text,
    setText: async (text) => isWritable && Boolean((document.text = text)),
    post: (message) => posted.push(message),
    readClipboard: async () => '',
    writeClipboard: async () => undefined,
    act: async () => undefined,
  });
  const send = async (message: FromDesigner) => {
    session.receive(message);
    await session.settled;
    return posted.splice(0);
  };
  await send({ type: 'ready' });
  return { document, send };
}

test('a stroke that crosses an outside edit is dropped, and the edit is shown', async () => {
  const { document, send } = await open(framesText(['R']));
  document.text = framesText(['RR']);
  expect(await send(paint)).toMatchObject([{ type: 'design', revision: 2, design: { columns: 2 } }]);
  expect(document.text).toBe(framesText(['RR']));
});

test.each([
  ['past a limit', true, { ...paint, changes: Array(1025).fill({ source: 0 }) }, 'at most 1024'],
  ['to a read-only file', false, paint, 'read-only'],
])('a change %s is taken back in the designer', async (_, isWritable, message, reason) => {
  const { document, send } = await open(framesText(['R']), isWritable);
  expect(await send(message)).toMatchObject([
    { type: 'design', design: { frames: [{ pixels: [1] }] } },
    { type: 'notice', isFailure: true, text: expect.stringContaining(reason) },
  ]);
  expect(document.text).toBe(framesText(['R']));
});

test('a file of a newer version is never written', async () => {
  const newer = framesText(['R'], { version: 2 });
  const { document, send } = await open(newer);
  await send(paint);
  await send({ type: 'settings', change: { rows: 2 } });
  expect(document.text).toBe(newer);
});
