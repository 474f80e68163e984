import './display.css';
import type { VNode } from 'preact';
import { useBoard } from '../host/board-context';
import { BoardButtons } from './board-buttons';
import { DisplayView } from './display-view';
import { isSingleLed } from './leds';

/** What a person sees and touches on the real board: displays, single LEDs and buttons. */
export function Stage(): VNode {
  const { layout } = useBoard();
  const buttons = layout.parts.filter((part) => part.button);
  const views = (single: boolean): VNode[] =>
    layout.displays.flatMap((display, index) =>
      isSingleLed(display) === single ? [<DisplayView index={index} />] : [],
    );
  const singles = views(true);
  return (
    <section class="stage" aria-label="Display">
      {views(false)}
      {singles.length + buttons.length > 0 && (
        <div class="small-parts">
          {singles}
          {buttons.length > 0 && <BoardButtons buttons={buttons} />}
        </div>
      )}
    </section>
  );
}
