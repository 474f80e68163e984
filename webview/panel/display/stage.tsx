import './display.css';
import type { VNode } from 'preact';
import { useBoard } from '../host/board-context';
import { BoardButtons } from './board-buttons';
import { Caption } from './caption';
import { DisplayView } from './display-view';
import { isSingleLed, signModules } from './leds';

const MOST_MODULES_ABREAST = 8;

/** What a person sees and touches on the real board: displays, single LEDs and buttons. */
export function Stage(): VNode {
  const { layout } = useBoard();
  const buttons = layout.parts.filter((part) => part.button);
  const modules = signModules(layout);
  const views = (single: boolean): VNode[] =>
    layout.displays.flatMap((display, index) =>
      isSingleLed(display) === single ? [<DisplayView index={index} isModule={modules.length > 0} />] : [],
    );
  const singles = views(true);
  return (
    <section class="stage" aria-label="Display">
      {modules.length === 0 ? (
        views(false)
      ) : (
        <figure class="display sign" style={{ '--abreast': Math.min(modules.length, MOST_MODULES_ABREAST) }}>
          <div class="modules">{views(false)}</div>
          <figcaption>
            <Caption title="sign" displays={modules} />
          </figcaption>
        </figure>
      )}
      {singles.length + buttons.length > 0 && (
        <div class="small-parts">
          {singles}
          {buttons.length > 0 && <BoardButtons buttons={buttons} />}
        </div>
      )}
    </section>
  );
}
