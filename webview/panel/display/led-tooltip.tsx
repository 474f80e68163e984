import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { ledColor } from '../../../pictures/led-colors';
import type { DisplayLayout } from '../../../protocol/board';
import { formatMilliamps, formatPercent } from '../format';
import { useBoard } from '../host/board-context';
import { useQuery, useSlowPulse } from '../host/use-query';
import type { LedPosition } from '../host/view-state';
import { place } from '../widgets/popup';
import { nameLens } from './leds';

const REFRESH_MILLISECONDS = 300;

export function Swatch({ color }: { color: string }): VNode {
  return <i class="swatch" style={{ background: `rgb(${ledColor(color).join()})` }} />;
}

interface TooltipProps {
  display: DisplayLayout;
  position: LedPosition;
  surface: HTMLElement;
  pitch: number;
}

/** Each colour of one lens: its duty, its current and the pins that drive it. */
export function LedTooltip({ display, position, surface, pitch }: TooltipProps): VNode | null {
  const { connection } = useBoard();
  const box = useRef<HTMLDivElement>(null);
  const { answer } = useQuery(async () => {
    const readings = await Promise.all(
      display.colors.map((color) => connection.ask('readLed', { ...position, color })),
    );
    return { title: nameLens(display, position), readings };
  }, [position, useSlowPulse(REFRESH_MILLISECONDS)]);

  useLayoutEffect(() => {
    const { left, top, right } = surface.getBoundingClientRect();
    const lensTop = top + (position.row + 0.5) * pitch;
    if (!box.current) return;
    // Kept off the chain, where the pins that it names are marked.
    const boxLeft = Math.min(left + (position.column + 1) * pitch, right - box.current.offsetWidth);
    place(box.current, { left: boxLeft, top: lensTop - 4, bottom: lensTop + pitch + 4 });
  }, [position, answer]);

  if (!answer) return null;
  return (
    <div ref={box} class="popup tooltip" role="tooltip">
      <b>{answer.title}</b>
      {answer.readings.map((reading, die) => (
        <p data-color={display.colors[die]}>
          <Swatch color={display.colors[die]} />
          {display.colors[die]}: {formatPercent(reading.duty)} duty
          {reading.duty > 0 &&
            `, ${formatMilliamps(reading.milliamps)}, mean ${formatMilliamps(reading.meanMilliamps)}`}
          <small>
            anode <code>{reading.anode}</code>, cathode <code>{reading.cathode}</code>
          </small>
        </p>
      ))}
    </div>
  );
}
