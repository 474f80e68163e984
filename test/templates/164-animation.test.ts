import { expect, it } from 'vitest';
import { withFrames } from '../../project/frames/edit-frames';
import { framesFromC } from '../../project/frames/paste-frames';
import { animationOf, DARK_8X8, DIAMOND, DIAMOND_IN_C, framesText, picturesOf } from '../support/frames';
import { boardOf, readTemplateFile, startTemplate } from './template';

const NAME = '164-animation';
const FRAMES = 'animation.frames.json';
const showing = (picture: string) => ({ [FRAMES]: framesText([picture], { header: { packing: 'pixels' } }) });

it('shows the reference frame, pasted as C, with rows of 2 ms and a faint ghost', async () => {
  const dark = showing(DARK_8X8)[FRAMES];
  const pasted = withFrames(dark, animationOf(dark), framesFromC(DIAMOND_IN_C, animationOf(dark)).frames);
  const run = await startTemplate(NAME, { [FRAMES]: pasted });
  run.runTo(0.3);
  expect(run.picture().join('/')).toBe(DIAMOND);

  const { refreshHz, duty } = run.report();
  expect(1 / refreshHz / 8).toBeCloseTo(0.002, 5);
  const [lit, ghost] = [duty.green[4][3], duty.red[4][3]];
  expect(lit).toBeCloseTo(1 / 8, 2);
  expect(ghost / lit).toBeGreaterThan(0.001);
  expect(ghost / lit).toBeLessThan(0.01);
  expect(run.simulation.analysis.findings()).toMatchObject([{ rule: 'ghosting', severity: 'info' }]);
});

it('plays each frame for its time, and reports it on the serial port', async () => {
  const animation = animationOf(readTemplateFile(NAME, FRAMES));
  const pictures = picturesOf(animation);
  const run = await startTemplate(NAME);
  const order = [...pictures.keys(), 0];
  let seconds = 0;
  for (const index of order) {
    run.runTo(seconds + 0.06);
    expect(run.picture().join('/')).toBe(pictures[index]);
    seconds += animation.frames[index].milliseconds / 1000;
  }
  const serial = Buffer.from(run.simulation.analysis.serial(0).bytes).toString();
  expect(serial).toBe(order.map((index) => `frame ${index}\r\n`).join(''));
});

it('steers a dot by the serial port', async () => {
  const run = await startTemplate(NAME, showing(DARK_8X8));
  run.runTo(0.01);
  run.simulation.apply({ kind: 'serial', text: 'wwwwsaaaa\r\n' });
  run.runTo(0.1);
  expect(run.picture().join('/')).toBe(`.......R${DARK_8X8.slice(8)}`);
});

it('draws at run time', async () => {
  const main = `#include <avr/interrupt.h>
    #include "display.h"
    int main(void) {
      draw_box(0, 0, 8, 8, ORANGE);
      draw_clear();
      draw_box(5, -2, 100, 4, GREEN);
      draw_line(9, 9, -3, -3, RED);
      draw_line(0, 7, 1, 4, ORANGE);
      draw_pixel(7, 4, pixel_at(6, 0));
      draw_pixel(3, 3, pixel_at(-1, 0));
      display_show();
      draw_clear();
      display_init();
      sei();
      for (;;) {}
    }`;
  const run = await startTemplate(NAME, { 'main.c': main });
  run.runTo(0.1);
  expect(run.picture().join('/')).toBe('R....GGG/.R...GGG/..R...../......../.Y..R..G/.Y...R../Y.....R./Y......R');
});

it('draws the 41 mA of its README with every LED lit, and stays within all ratings', async () => {
  const allLit = showing(DARK_8X8.replaceAll('.', 'Y'));
  const board = boardOf(NAME);
  board.parts.left.packageMilliamps = 42;
  board.parts.right.packageMilliamps = 40;
  const run = await startTemplate(NAME, { ...allLit, 'scanline.json': board });
  run.runTo(0.2);
  expect(run.warnings()).toMatchObject([
    { rule: 'package-current', part: 'right', message: expect.stringMatching(/41(\.\d)?\smA/) },
  ]);
});
