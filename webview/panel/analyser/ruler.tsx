import type { TargetedKeyboardEvent, TargetedPointerEvent, VNode } from 'preact';
import { formatDuration } from '../format';
import { useBoard } from '../host/board-context';
import type { Lane } from './lanes';
import { eventsOn, nearest, neighbour } from './picking';
import type { Scope } from './scope';

/** In CSS pixels. */
const SNAP_DISTANCE = 6;
const DIGIT_WIDTH = 5.5;
const ARROW_STEPS_ACROSS = 100;

interface RulerProps {
  scope: Scope;
  /** In seconds from the anchor. */
  ticks: readonly number[];
  lanes: readonly Lane[];
  width: number;
}

/** The time scale, with the handles of the two cursors. */
export function Ruler({ scope, ticks, lanes, width }: RulerProps): VNode {
  const { snapshot, view } = useBoard();
  const { cursors, trigger } = view;
  return (
    <div class="ruler">
      {ticks.map((seconds) => {
        const position = scope.positionOf(scope.anchor + seconds * snapshot.clockHz);
        const label = seconds === 0 ? (trigger ? 'T' : '0') : formatDuration(seconds, 9);
        return (
          <span class="tick" aria-hidden="true" style={{ '--at': position }}>
            {(1 - position) * width >= label.length * DIGIT_WIDTH && label}
          </span>
        );
      })}
      {cursors && ([0, 1] as const).map((index) => <Cursor {...{ scope, lanes, cursors, index }} />)}
    </div>
  );
}

interface CursorProps extends Omit<RulerProps, 'ticks' | 'width'> {
  cursors: readonly [number, number];
  index: 0 | 1;
}

function Cursor({ scope, lanes, cursors, index }: CursorProps): VNode {
  const { snapshot, changeView } = useBoard();
  const { anchor, frame } = scope;
  const cycle = anchor + cursors[index];
  const edges = (): number[] =>
    lanes.flatMap((lane) => eventsOn(lane, scope.trace)).sort((first, second) => first - second);

  function moveTo(target: number): void {
    const offset = Math.round(Math.max(scope.cycleAt(0), Math.min(scope.cycleAt(1), target)) - anchor);
    changeView({ cursors: index === 0 ? [offset, cursors[1]] : [cursors[0], offset] });
  }

  function onPointerMove({ currentTarget, pointerId, clientX }: TargetedPointerEvent<HTMLElement>): void {
    if (!currentTarget.hasPointerCapture(pointerId) || !currentTarget.parentElement) return;
    const { left, width } = currentTarget.parentElement.getBoundingClientRect();
    const pointed = scope.cycleAt((clientX - left) / width);
    const edge = nearest(edges(), pointed) ?? pointed;
    moveTo(Math.abs(edge - pointed) <= (SNAP_DISTANCE / width) * frame.span ? edge : pointed);
  }

  function onKeyDown(event: TargetedKeyboardEvent<HTMLElement>): void {
    const direction = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (!direction) return;
    event.preventDefault();
    const step = Math.max(1, Math.round(frame.span / ARROW_STEPS_ACROSS));
    moveTo(event.shiftKey ? (neighbour(edges(), cycle, direction) ?? cycle) : cycle + direction * step);
  }

  return (
    <span
      class="cursor-handle"
      style={{ '--at': Math.max(0, Math.min(1, scope.positionOf(cycle))) }}
      role="slider"
      tabIndex={0}
      title="Drag, or use the arrow keys. With Shift, they go from edge to edge."
      aria-label={`Cursor ${'AB'[index]}`}
      aria-valuemin={Math.floor(frame.offset)}
      aria-valuemax={Math.ceil(frame.offset + frame.span)}
      aria-valuenow={cursors[index]}
      aria-valuetext={formatDuration(cursors[index] / snapshot.clockHz)}
      onPointerDown={(event) => event.currentTarget.setPointerCapture(event.pointerId)}
      onPointerMove={onPointerMove}
      onKeyDown={onKeyDown}
    >
      {'AB'[index]}
    </span>
  );
}
