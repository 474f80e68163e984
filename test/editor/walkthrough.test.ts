import { Stk500Target } from '../support/stk500-target';
import { lines, TEMPLATE } from './first-template';
import { expect, folderWith, test } from './harness/fixtures';

test('each step of Get Started has a picture and a button that does it', async ({ open }) => {
  const editor = await open(folderWith({}));
  const { page, debug } = editor;
  const step = (id: string) => page.locator(`.getting-started-step[data-step-id$="#${id}"]`);
  const isDone = (id: string) => step(id).locator('.codicon.complete').waitFor();
  const press = async (id: string, button: string) => {
    await editor.command('Scanline: Get Started');
    await step(id).locator('.step-title').click();
    const picture = page.locator(`.getting-started-media img[srcset*="${id}-"]`);
    await expect.poll(() => picture.evaluate((image: HTMLImageElement) => image.naturalWidth)).toBeGreaterThan(0);
    await editor.showcase(`walkthrough ${id}`);
    await step(id).locator('.monaco-button', { hasText: button }).click();
  };

  await press('project', 'New Project…');
  await editor.pick(TEMPLATE);
  await editor.quickInput.getByText('no file is overwritten').waitFor();
  await page.keyboard.press('Enter');
  await step('run').and(page.locator('.expanded')).waitFor();
  await isDone('project');

  await page.keyboard.press('F5');
  await isDone('run');

  await press('interrupt', 'Stop in the Scan Interrupt');
  await debug.stoppedAt('main.c', lines.nextRow);
  await debug.stop();
  await editor.tab('Board').click({ button: 'middle' });

  await press('draw', 'New Frames File…');
  await editor.quickInput.getByText('8x8, red and green').waitFor();
  await page.keyboard.press('Enter');
  await editor.webview.getByRole('application').click();
  await editor.tab('animation.frames.json').and(page.locator('.dirty')).waitFor();
  await editor.command('Scanline: Show Frames on the Board');
  await editor.notifications.filter({ hasText: 'Add #include "animation.frames.h"' }).waitFor();
  await debug.stoppedAt('main.c', lines.nextRow);
  await editor.showcase('frames unused');
  await debug.stop();
  await editor.tab('Board').click({ button: 'middle' });
  await editor.command('Notifications: Clear All Notifications');

  const target = await Stk500Target.start();
  await press('flash', 'Flash to Board');
  await editor.pick('Arduino as ISP');
  await editor.quickInput.filter({ hasText: /which port|No serial port/ }).waitFor();
  await editor.pick('Other…');
  await editor.quickInput.locator('.quick-input-message:visible').waitFor();
  await editor.enter(target.port);
  await editor.dialog.waitFor();
  expect(await step('flash').locator('.codicon.complete').count()).toBe(0);
  await editor.dialog.getByRole('button', { name: 'Flash', exact: true }).click();
  for (const id of ['interrupt', 'draw', 'flash']) await isDone(id);
});
