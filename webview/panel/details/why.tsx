import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Cause } from '../../../protocol/analysis';
import type { DisplayLayout, LedAddress } from '../../../protocol/board';
import { Swatch } from '../display/led-tooltip';
import { isOn, isSameLed, nameLens } from '../display/leds';

import { useBoard } from '../host/board-context';
import { useStore } from '../host/store';
import { useQuery } from '../host/use-query';
import { RewindButton, SourceLinks, ToolButton } from '../widgets/buttons';
import { Prose, Unanswered } from './prose';

/** Why the chosen LED is lit or dark. */
export function Why(): VNode {
  const { layout, view } = useBoard();
  const { led } = view;
  const display = led && layout.displays.find((each) => isOn(each, led));
  if (!led || !display)
    return <p class="empty">Click an LED to see why it is lit or dark, back to the line of code.</p>;
  return <Explanation display={display} led={led} />;
}

function Explanation({ display, led }: { display: DisplayLayout; led: LedAddress }): VNode {
  const { connection, snapshot, changeView, isLive, ledBreakpoints } = useBoard();
  const breakpoints = useStore(ledBreakpoints);
  const [askings, setAskings] = useState(0);
  const isPaused = snapshot.state === 'paused';
  // While the firmware runs, the answer stays as it was when asked for, so that it can be read.
  const { answer, failure } = useQuery(
    () => connection.ask('explainLed', led),
    [led, askings, isPaused && snapshot.cycles],
  );

  function setBreakpoint(enabled: boolean): void {
    const others = breakpoints.filter((other) => !isSameLed(other, led));
    ledBreakpoints.set(enabled ? [...others, led] : others);
    connection.act('breakOnLed', { led, enabled }, undefined, () => ledBreakpoints.set(breakpoints));
  }

  return (
    <div class="why">
      <div class="page-tools">
        <b>{nameLens(display, led)}</b>
        {display.colors.length > 1 && (
          <span role="group" aria-label="Colour">
            {display.colors.map((color) => (
              <button
                class="tool"
                aria-pressed={color === led.color}
                onClick={() => changeView({ led: { ...led, color } })}
              >
                <Swatch color={color} />
                {color}
              </button>
            ))}
          </span>
        )}
        {!isPaused && isLive && (
          <ToolButton icon="refresh" label="Explain again" onClick={() => setAskings(askings + 1)} />
        )}
        <span class="spacer" />
        <label>
          <input
            type="checkbox"
            checked={breakpoints.some((other) => isSameLed(other, led))}
            disabled={!isLive}
            onChange={(event) => setBreakpoint(event.currentTarget.checked)}
          />
          Break when this LED turns on
        </label>
      </div>
      {answer && !failure ? <Causes causes={[answer]} /> : <Unanswered failure={failure} isLive={isLive} />}
    </div>
  );
}

function Causes({ causes }: { causes: readonly Cause[] }): VNode {
  const { snapshot } = useBoard();
  return (
    <ul class="causes">
      {causes.map(({ text, cycle, source, calledFrom, because }) => (
        <li>
          <p>
            <Prose text={text} />{' '}
            <span class="provenance">
              {source && <SourceLinks source={source} calledFrom={calledFrom} />}
              {cycle !== undefined && cycle < snapshot.cycles && <RewindButton cycle={cycle} />}
            </span>
          </p>
          {because.length > 0 && <Causes causes={because} />}
        </li>
      ))}
    </ul>
  );
}
