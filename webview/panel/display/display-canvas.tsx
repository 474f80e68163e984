import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { textArt } from '../../../pictures/text-art';
import type { Snapshot } from '../../../protocol/snapshot';
import { useBoard } from '../host/board-context';
import { showsInstant } from '../host/changed-bits';
import { DisplayPainter } from './display-painter';
import { conductingNow, instantOverLastScan, notableColors } from './shown-light';

/** The LEDs. They follow every snapshot, without the rest of the panel being rendered. `pitch` is in device pixels. */
export function DisplayCanvas({ index, pitch }: { index: number; pitch: number }): VNode {
  const { layout, live, view, isLive } = useBoard();
  const canvas = useRef<HTMLCanvasElement>(null);
  const display = layout.displays[index];

  useLayoutEffect(() => {
    if (!canvas.current) return undefined;
    const lenses = display.rows * display.columns;
    const painter = new DisplayPainter(canvas.current, display, pitch);
    const paint = (snapshot: Snapshot): void => {
      const light = snapshot.displays[index];
      const isInstant = isLive && showsInstant(snapshot);
      const marked = (): number[] => (isInstant ? conductingNow(light) : notableColors(light.brightness, lenses));
      const marks = view.marksColors ? textArt(display, { brightness: marked() }) : [];
      painter.paint(isInstant ? instantOverLastScan(light, lenses) : light.brightness, marks);
    };
    paint(live.value);
    return live.watch(paint);
  }, [display, pitch, view.marksColors, isLive]);

  return <canvas ref={canvas} aria-hidden="true" />;
}
